// Outputs in unlike units, such as metres and microradians. The entries of S off its diagonal carry the
// ratio of those units, so its peak says little until the axes' scales are applied.
import { range, toHz } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs, scale } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { buildResponse, responseEntry } from '../lti/frequency-response.ts';
import { withGains, type DiscreteSystem } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import type { FourBlockProblem } from '../specify/four-block.ts';
import { checkLoop, type KnownPlant, type LoopCheck } from '../verify/loop-check.ts';

/** An output that another axis moves this many times more than its own is hardly on the same scale. */
const LOPSIDED = 10;

/** The check of the same loop with each output multiplied by its scale. */
export function checkScaledLoop(
  { model, measured }: KnownPlant,
  controller: DiscreteSystem,
  scales: readonly number[],
): LoopCheck {
  const I = Matrix.identity(scales.length);
  return checkLoop(
    {
      model: { ...model, system: withGains(Matrix.diagonal(scales), model.system, I) },
      measured:
        measured &&
        buildResponse(measured.frequencyHz, measured.outputs, measured.inputs, (point, i, j) =>
          scale(responseEntry(measured, point, i, j), scales[i]),
        ),
    },
    withGains(I, controller, Matrix.diagonal(scales.map((d) => 1 / d))),
  );
}

/** Advice where one axis moves another's output far more than its own, and not the other way round. */
export function scaleAdvice({ models: [G], axes }: FourBlockProblem): string | undefined {
  const response = systemResponse(
    G,
    axes.map(({ bandwidth }) => toHz(bandwidth)),
  );
  // At its bandwidth, each axis moves its own output by 1.
  const coupling = (i: number, j: number): number => abs(responseEntry(response, j, i, j));
  const [i, j] = range(axes.length)
    .flatMap((row) => range(axes.length).map((column) => [row, column]))
    .reduce((a, b) => (coupling(b[0], b[1]) > coupling(a[0], a[1]) ? b : a));
  return coupling(i, j) > LOPSIDED && coupling(j, i) < 1
    ? `Input ${j + 1} moves output ${i + 1} ${figure(coupling(i, j), 2)} times as far as its own: if the outputs are in different units, make them comparable with --scale.`
    : undefined;
}
