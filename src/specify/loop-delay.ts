// Delay is counted once: a response measured through the target holds its hold and computing delay
// already, whereas a bare model gets them added.
import { largest, toDegrees, toHz, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs, arg } from '../linalg/complex.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { pade, withPadeDelay } from '../lti/pade.ts';
import { isDiscrete, poles, type ContinuousSystem, type Model } from '../lti/state-space.ts';
import { delayed, systemResponse } from '../lti/sweep.ts';
import type { AxisGoals } from './goals.ts';

/** Half a sample for the hold, and one for the computation. */
export const TARGET_DELAY_SAMPLES = 1.5;
const HOLD_SAMPLES = 0.5;
/** An added delay with less lag than this at the bandwidth is checked, but not designed for. */
const NEGLIGIBLE_LAG_DEGREES = 1;
/** The Padé approximant's phase errors allowed where the loop acts, and at the highest resonance. */
const [LOOP_ERROR_DEGREES, RESONANCE_ERROR_DEGREES] = [1, 10];
const [LEAST_PADE_ORDER, MOST_PADE_ORDER] = [2, 8];
/** A delay with less lag than this where the loop acts would only add poles too fast to compute with. */
const IMPERCEPTIBLE_DEGREES = 1e-4;
const RESONANT_DAMPING = 0.1;
/** A resonance this far above the gain at the bandwidth alone gives γ = 2, so the loop must damp it. */
const TALL_RESONANCE = 4;

export interface LoopDelay {
  /** Seconds added to the plant's own delay when the loop is checked. */
  readonly added: number;
  /** The part of that which the synthesis sees. */
  readonly designedFor: number;
  readonly remarks: string[];
  readonly warnings: string[];
}

const microseconds = (seconds: number): string => `${figure(seconds * 1e6)} µs`;

/** The delay of a loop that is only checked. */
export function checkedDelay(model: Model, sampleRateHz: number, extraDelay?: number): LoopDelay {
  const none = { added: 0, designedFor: 0, remarks: [], warnings: [] };
  if (extraDelay !== undefined) {
    return {
      ...none,
      added: extraDelay,
      designedFor: extraDelay,
      remarks: [`Added ${microseconds(extraDelay)} to the plant's delay, as asked.`],
    };
  }
  const added = TARGET_DELAY_SAMPLES / sampleRateHz;
  if (isDiscrete(model.system))
    return {
      ...none,
      remarks: ['The model is sampled, so it is taken to hold the hold and computing delay.'],
    };
  if (model.delay !== null) {
    // A fitted delay scatters, and a hold is not quite a delay.
    if (model.delay >= (0.8 * HOLD_SAMPLES) / sampleRateHz) {
      return {
        ...none,
        remarks: [
          `The plant's delay of ${microseconds(model.delay)} is taken to include the hold and the computation.`,
        ],
      };
    }
    const warning = `The plant's delay of ${microseconds(model.delay)} is less than a hold alone gives at this sample rate. If it was not measured through the target, give an extra delay (--extra-delay ${figure(added)}).`;
    return { ...none, warnings: [warning] };
  }
  const remark = `The model states no delay, so ${microseconds(added)} (${TARGET_DELAY_SAMPLES} samples) was added for the hold and the computation.`;
  return { ...none, added, designedFor: added, remarks: [remark] };
}

export function loopDelay(
  model: Model,
  sampleRateHz: number,
  goals: readonly AxisGoals[],
  extraDelay?: number,
): LoopDelay {
  const checked = checkedDelay(model, sampleRateHz, extraDelay);
  const { added } = checked;
  if (extraDelay !== undefined || added === 0) return checked;
  const lag = toDegrees(added * toRadPerSecond(largest(goals.map((axis) => axis.bandwidthHz))));
  const negligible = lag < NEGLIGIBLE_LAG_DEGREES;
  const use = negligible
    ? `That is only ${figure(lag, 2)}° at the bandwidth, so it counts in the margins but not in γ.`
    : `That is ${figure(lag, 2)}° at the bandwidth.`;
  const remarks = checked.remarks.map((remark) => `${remark} ${use}`);
  return { ...checked, designedFor: negligible ? 0 : added, remarks };
}

/** Whether the loop acts at this frequency, so that γ depends on the phase there. */
const isTall = (system: ContinuousSystem, hz: number, goals: readonly AxisGoals[]): boolean =>
  goals.some(({ bandwidthHz }, axis) => {
    // Just beside the resonance, since the gain of an undamped one is infinite.
    const response = systemResponse(system, [hz * (1 + 1e-6), bandwidthHz]);
    const [peak, reference] = [0, 1].map((point) =>
      abs(responseEntry(response, point, axis, axis)),
    );
    return peak > TALL_RESONANCE * reference;
  });

function padeOrder(system: ContinuousSystem, delay: number, goals: readonly AxisGoals[]): number {
  const resonancesHz = poles(system)
    .filter((pole) => pole.im > 0 && Math.abs(pole.re) < RESONANT_DAMPING * abs(pole))
    .map((pole) => toHz(abs(pole)));
  const tallHz = resonancesHz.filter((hz) => isTall(system, hz, goals));
  const peaksHz = goals.flatMap(({ peaks = [] }) => peaks.map((peak) => peak.hz));
  const hz = [
    largest([...goals.map((axis) => axis.rollOffHz), ...tallHz, ...peaksHz]),
    largest([0, ...resonancesHz]),
  ];
  if (toDegrees(toRadPerSecond(largest(hz)) * delay) < IMPERCEPTIBLE_DEGREES) return 0;
  for (let order = LEAST_PADE_ORDER; order < MOST_PADE_ORDER; order++) {
    const ratio = delayed(systemResponse(pade(delay, order), hz), -delay);
    const [loop, resonance] = [0, 1].map((point) =>
      Math.abs(toDegrees(arg(responseEntry(ratio, point)))),
    );
    // Beyond order·π the approximant's phase has run out, and the error may have wrapped.
    const wrapped = toRadPerSecond(largest(hz)) * delay > order * Math.PI;
    if (!wrapped && loop < LOOP_ERROR_DEGREES && resonance < RESONANCE_ERROR_DEGREES) return order;
  }
  return MOST_PADE_ORDER;
}

/**
 * The rational, continuous plant that the synthesis sees: the delay as a Padé approximant, and a sampled
 * model through the bilinear map, which Tustin's method undoes exactly.
 */
export function rationalPlant(
  { system, delay }: Model,
  goals: readonly AxisGoals[],
): ContinuousSystem {
  const continuous = inContinuousTime(system);
  const order = delay ? padeOrder(continuous, delay, goals) : 0;
  return order > 0 ? withPadeDelay({ system: continuous, delay }, order) : continuous;
}
