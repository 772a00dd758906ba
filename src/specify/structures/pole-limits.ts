// Keeps a controller's poles where a machine and a sampled implementation can live with them.
import { sum } from '../../base/numbers.ts';
import { blockDiagonalize } from '../../linalg/block-diagonal.ts';
import { abs, type Complex } from '../../linalg/complex.ts';
import { inverse } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { diagonalEigenvalues, eigenvalues } from '../../linalg/schur.ts';

export interface PoleLimits {
  readonly stable: boolean;
  /** The least decay rate of a stable controller's poles. */
  readonly slowest: number;
  /** Their least damping ratio. */
  readonly leastDamping: number;
  /** The highest frequency at which a pole may ring. A real pole may be `REAL_POLE_REACH` times faster. */
  readonly fastest: number;
}

const REAL_POLE_REACH = 10;

/** The logarithm of a limit's ratio, positive beyond it, with its slopes in a pole's real part and log size. */
interface Excess {
  readonly value: number;
  readonly byRe: number;
  readonly byLogSize: number;
}

function excesses(pole: Complex, { stable, slowest, leastDamping, fastest }: PoleLimits): Excess[] {
  const size = abs(pole);
  const discount = 1 - REAL_POLE_REACH ** -2;
  const reach = size ** 2 - discount * pole.re ** 2;
  const tooFast = {
    value: Math.log(reach / fastest ** 2) / 2,
    byRe: (-discount * pole.re) / reach,
    byLogSize: size ** 2 / reach,
  };
  const decay = slowest + leastDamping * size;
  const tooSlow = {
    value: Math.log(decay / Math.abs(pole.re)),
    byRe: -1 / pole.re,
    byLogSize: (leastDamping * size) / decay,
  };
  return (stable ? [tooFast, tooSlow] : [tooFast]).filter(({ value }) => value > 0);
}

/** The sum of the poles' squared excesses, with its gradient in A; nothing while all are within the limits. */
export function polePenalty(
  A: Matrix,
  limits: PoleLimits,
): { value: number; gradient: () => Matrix } | undefined {
  const beyond = eigenvalues(A).flatMap((pole) => excesses(pole, limits));
  if (beyond.length === 0) return undefined;
  const gradient = (): Matrix =>
    blockDiagonalize(A).reduce((total, { T, left, right }) => {
      // Over a block, the real parts add up to tr T and the log sizes to log det T.
      const own = excesses(diagonalEigenvalues(T)[0], limits);
      if (own.length === 0) return total;
      const [byTrace, byLogDet] = (['byRe', 'byLogSize'] as const).map((slope) =>
        sum(own.map((excess) => 2 * excess.value * excess[slope])),
      );
      return total.plus(right.times(inverse(T).scaled(byLogDet).shifted(byTrace), left).T);
    }, Matrix.zeros(A.rows));
  return { value: sum(beyond.map(({ value }) => value ** 2)), gradient };
}
