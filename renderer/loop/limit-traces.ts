// Hard limits as curves on the plots of the responses that they bound.
import { complex } from '../../src/linalg/complex.ts';
import { buildResponse } from '../../src/lti/frequency-response.ts';
import type { HardLimits, ResponseBound } from '../../src/specify/hard-limits.ts';
import type { ResponseTrace } from '../plots/index.ts';
import type { Band } from './curves.ts';
import { closedLoopBlocks, type Block } from './loop-plots.tsx';

const [BOUND_COLOR, PEAK_COLOR] = [3, 4];
/** A bound at one frequency is drawn as a dash, this factor to either side. */
const DASH = 1.08;

/** With one axis, T and KSG are the same. */
const blockOf = ({ response }: ResponseBound, axes: number): Block =>
  response === 'T' && axes === 1 ? 'KSG' : response;

/** The four blocks, and any other response that has a bound. */
export const blocksFor = ({ bounds = [] }: HardLimits, axes: number): Block[] => [
  ...new Set([...closedLoopBlocks, ...bounds.map((bound) => blockOf(bound, axes))]),
];

/** A bound on the largest singular value holds for every entry too. `axis` is as for `BlockPlot`. */
export function limitTraces(
  { bounds = [], maxSensitivityDb }: HardLimits,
  block: Block,
  { axes, axis, band }: { axes: number; axis: number | null; band: Band },
): ResponseTrace[] {
  const named = bounds.map((bound, k) => ({
    ...bound,
    label: `Bound ${k + 1}`,
    color: BOUND_COLOR,
  }));
  if (maxSensitivityDb !== undefined) {
    const points = band.map((hz) => ({ hz, db: maxSensitivityDb }));
    named.unshift({ response: 'S', points, label: 'Peak limit', color: PEAK_COLOR });
  }
  const size = axis === null ? axes : 1;
  return named
    .filter((bound) => blockOf(bound, axes) === block)
    .filter(({ entry = [] }) => axis === null || entry.every((index) => index === axis + 1))
    .map(({ label, color, entry, points }) => {
      const corners =
        points.length > 1
          ? points
          : [1 / DASH, DASH].map((factor) => ({ ...points[0], hz: factor * points[0].hz }));
      const holds = (output: number, input: number): boolean =>
        axis !== null || !entry || (entry[0] === output + 1 && entry[1] === input + 1);
      return {
        id: label,
        label,
        role: 'bound',
        color,
        response: buildResponse(
          corners.map(({ hz }) => hz),
          size,
          size,
          (point, output, input) =>
            complex(holds(output, input) ? 10 ** (corners[point].db / 20) : NaN),
        ),
      };
    });
}
