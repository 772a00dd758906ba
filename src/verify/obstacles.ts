// What stands in the way of a design, in the engineer's terms.
import { largest, smallest, toDegrees, toHz, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs, type Complex } from '../linalg/complex.ts';
import { isContinuous, isSiso, poles, type Model, type StateSpace } from '../lti/state-space.ts';
import { toZeroPoleGain } from '../lti/zero-pole-gain.ts';
import type { AxisGoals } from '../specify/goals.ts';
import type { ServoStructure } from '../synthesize/servo-controller.ts';
import { gammaScale } from './gamma-scale.ts';

/** A delay or right-half-plane zero that costs more phase than this at the bandwidth limits the loop. */
const COSTLY_LAG_DEGREES = 20;

function plantLimits({ system, delay }: Model, bandwidthHz: number): string[] {
  const bandwidth = toRadPerSecond(bandwidthHz);
  const limits: string[] = [];
  const lag = toDegrees((delay ?? 0) * bandwidth);
  if (delay && lag > COSTLY_LAG_DEGREES) {
    const affordableHz = (bandwidthHz * COSTLY_LAG_DEGREES) / lag;
    limits.push(
      `the delay of ${figure(delay * 1e3, 3)} ms costs ${figure(lag, 3)}° at ${figure(bandwidthHz)} Hz (shorten it, or aim for about ${figure(affordableHz, 2)} Hz)`,
    );
  }
  if (!isContinuous(system)) return limits;
  const unstable = (roots: readonly Complex[]): number[] =>
    roots.filter((root) => root.re > 1e-6 * bandwidth).map(abs);
  const zero = smallest(unstable(isSiso(system) ? toZeroPoleGain(system).zeros : []));
  if (toDegrees(2 * Math.atan(bandwidth / zero)) > COSTLY_LAG_DEGREES) {
    limits.push(
      `a right-half-plane zero at ${figure(toHz(zero), 3)} Hz caps the bandwidth (aim for a fifth of that)`,
    );
  }
  const pole = largest(unstable(poles(system)));
  if (pole > bandwidth / 3)
    limits.push(
      `an unstable pole at ${figure(toHz(pole), 3)} Hz needs a faster loop (aim for five times that)`,
    );
  return limits;
}

export interface Shortfall {
  readonly model: Model;
  readonly goals: readonly AxisGoals[];
  readonly structure: ServoStructure;
  readonly lowerBound: number | null;
  /** Absent where no stabilizing controller was found. */
  readonly reached?: {
    readonly gamma: number;
    readonly peakHz: number;
    readonly controller?: StateSpace;
  };
}

function structureCure(structure: ServoStructure, reached: Shortfall['reached']): string {
  if (structure.kind === 'fixed-order') return 'raise the order';
  if (structure.kind === 'full-order') return 'try a fixed order';
  const { bounds = {}, locked = [] } = structure;
  const held = [...new Set([...Object.keys(bounds), ...locked])];
  const loosen = held.length > 0 ? `loosen the bounds or locks on ${held.join(', ')}, or ` : '';
  if (structure.kind === 'pid') return `${loosen}add a notch or choose a fixed order`;
  return reached?.controller?.D.maxAbs()
    ? `${loosen}add a low-pass, since the chain does not roll off and the weight on the control asks for that`
    : `${loosen}add a block, or free a parameter`;
}

/** Whether the plant or the structure is the limit, and the cure. */
export function describeObstacles({
  model,
  goals,
  structure,
  lowerBound,
  reached,
}: Shortfall): string {
  const sentences: string[] = [];
  const { sound, demanding } = gammaScale(goals, lowerBound);
  const hasPeaks = goals.some(({ peaks }) => peaks);
  if (sound !== null && lowerBound !== null && lowerBound > demanding) {
    const limits = plantLimits(model, largest(goals.map((axis) => axis.bandwidthHz)));
    if (hasPeaks)
      limits.push(
        'a peak may ask too much of it (make the peaks lower or narrower, above all near the bandwidth)',
      );
    if (goals.some(({ problem, integratorHz }) => problem === 'mixed-sensitivity' && !integratorHz))
      limits.push(
        'S/KS/T asks for a small error at 0 Hz (without a steady-state gain, use the four-block problem or --weight-s)',
      );
    const cause =
      limits.join('; ') ||
      'it has too much lag, or a resonance too near the bandwidth (lower the bandwidth or the integrator, or raise the roll-off)';
    sentences.push(
      `No controller of any order gets γ below ${figure(lowerBound, 3)}, where about ${sound} is sound. The plant stands in the way: ${cause}.`,
    );
  }
  if (sentences.length === 0 || !reached || reached.gamma > 1.5 * (lowerBound ?? 0)) {
    const cure = structureCure(structure, reached);
    const room = hasPeaks ? ' Each peak needs two states of its own, or a notch.' : '';
    const where =
      reached && reached.peakHz < Infinity ? `, worst at ${figure(reached.peakHz, 3)} Hz` : '';
    const possible =
      lowerBound === null
        ? ''
        : ` (an unrestricted controller reaches γ = ${figure(lowerBound, 3)})`;
    sentences.push(
      `The controller's structure stands in the way${where}${possible}: ${cure}, or lower the bandwidth.${room}`,
    );
  }
  return sentences.join(' ');
}
