// What an engineer reads off a simulated trace.
import { largest } from '../../base/numbers.ts';
import type { Experiment } from './experiments.ts';
import type { Signals } from './stepping.ts';

/** The band that nobody chose: a share of the step, of a disturbance's peak error, of the distance. */
const BAND_SHARES = { step: 0.02, disturbance: 0.02, move: 1e-4 };
/** The error must stay in the band for this last share of the time at rest to count as settled. */
const QUIET_SHARE = 0.25;

export interface TimeFigures {
  readonly band: number;
  /** From when the reference rests until the error stays in the band; `null` if it is not seen to. */
  readonly settlingTime: number | null;
  /** Beyond the target, in per cent of the step or distance; `null` for a disturbance. */
  readonly overshootPercent: number | null;
  /** Of the judged output. */
  readonly peakError: number;
  readonly finalError: number;
  /** For each output, and for each command. */
  readonly peakErrors: number[];
  readonly peakCommands: number[];
  /** How long a command, or the controller's part of it, was at its limit. */
  readonly saturatedTime: number;
  readonly duration: number;
}

const peakOf = (values: Float64Array): number => Math.max(0, largest(values.map(Math.abs)));

export function timeFigures(
  { kind, judged, size, restsAt }: Experiment,
  signals: Signals,
  Ts: number,
  givenBand?: number,
): TimeFigures {
  const [error, reference] = [signals.error[judged], signals.reference[judged]];
  const peakErrors = signals.error.map(peakOf);
  const scale = kind === 'disturbance' ? peakErrors[judged] : Math.abs(size);
  const band = givenBand ?? BAND_SHARES[kind] * scale;
  const duration = Math.max(0, error.length - 1) * Ts;
  const enters = (error.findLastIndex((value) => Math.abs(value) > band) + 1) * Ts;
  const settling = Math.max(0, enters - restsAt);
  const isSettled = !signals.ranAway && settling < (1 - QUIET_SHARE) * (duration - restsAt);
  const beyond = largest(error.map((value, k) => (reference[k] - value - size) / size));
  return {
    band,
    settlingTime: isSettled ? settling : null,
    overshootPercent: kind === 'disturbance' ? null : 100 * Math.max(0, beyond),
    peakError: peakErrors[judged],
    finalError: error.at(-1) ?? 0,
    peakErrors,
    peakCommands: signals.command.map(peakOf),
    saturatedTime: signals.saturatedSamples * Ts,
    duration,
  };
}
