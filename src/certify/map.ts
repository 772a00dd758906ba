import { range } from '../base/numbers.ts';
import { scaledPoint } from '../sos/domain.ts';
import { along, type Subject } from './subject.ts';

/** γ at the centres of a grid of cells over two parameters. */
export interface GammaMap {
  readonly x: number[];
  readonly y: number[];
  /** By y, then x. It is `null` for an unstable loop, and outside a ball. */
  readonly gamma: (number | null)[][];
  readonly isInside: boolean[][];
}

const CELLS = 25;

export function gammaMap({ problem: { region }, rate }: Subject): GammaMap {
  const [x, y] = region.parameters.map(({ low, high }) =>
    range(CELLS).map((k) => along(low, high, (k + 0.5) / CELLS)),
  );
  const isInside = y.map((second) =>
    x.map(
      (first) =>
        region.shape === 'box' ||
        Math.hypot(...scaledPoint(region.parameters, [first, second])) <= 1,
    ),
  );
  const gamma = y.map((second, i) =>
    x.map((first, j) => {
      const value = isInside[i][j] ? rate([first, second]).gamma : Infinity;
      return value < Infinity ? value : null;
    }),
  );
  return { x, y, gamma, isInside };
}
