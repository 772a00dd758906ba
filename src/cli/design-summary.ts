// A controller, its γ and its check, as text for a person to read.
import { figure } from '../base/phrases.ts';
import type { PidSettings } from '../specify/pid-settings.ts';
import { describeLimit, type LimitReport } from '../verify/hard-limits.ts';
import type { LoopCheck } from '../verify/loop-check.ts';
import type { DesignResult, SynthResult } from '../workflow/results.ts';
import { weightSummary } from './weight-summary.ts';
import { chainSummary } from './chain-summary.ts';
import { exportSummary } from './export-summary.ts';
import { describeModel, row, section, withUnit } from './summary-rows.ts';

/** Enough that a PID typed in from the summary is the one that was checked. */
const SETTING_DIGITS = 6;
/** The bound itself is known no better. */
const LEAST_GAP_PERCENT = 1e-4;

function gammaRows({
  gamma,
  lowerBound,
  objective,
  hinfGamma,
}: DesignResult | SynthResult): string[] {
  if (gamma === null || gamma === Infinity) return [row('γ', 'infinite: the loop is unstable')];
  const bound =
    lowerBound === null
      ? 'none known'
      : `${figure(lowerBound, 6)}: no controller of any order does better; this one is within ${figure(Math.max(LEAST_GAP_PERCENT, 100 * (gamma / lowerBound - 1)), 2)} %`;
  if (objective !== 'h2') return [row('γ', figure(gamma, 6)), row('Lower bound', bound)];
  return [
    row('H2 norm', figure(gamma, 6)),
    row('Lower bound', bound),
    row('H∞ norm γ', `${withUnit(hinfGamma ?? null, '')}, which was not minimized`),
  ];
}

const directRows = ({ gamma, lowerBound }: DesignResult): string[] => [
  row(
    'γ on the lines',
    gamma === null || gamma === Infinity ? 'infinite: the loop is unstable' : figure(gamma, 6),
  ),
  row(
    'Lower bound',
    lowerBound === null
      ? 'none known'
      : `${figure(lowerBound, 6)} for the fitted model; on noisy lines that is only a guide`,
  ),
];

function pidRows(pid: PidSettings): string[] {
  const typed = (value: number): string => figure(value, SETTING_DIGITS);
  const pair = (hz: number, damping: number): string =>
    `${typed(hz)} Hz, damping ${typed(damping)}`;
  return [
    ...(['kp', 'ki', 'kd'] as const).map((name) => row(name, typed(pid[name]))),
    ...(pid.derivativeFilterHz === null
      ? []
      : [row('Derivative filter', `${typed(pid.derivativeFilterHz)} Hz`)]),
    row('Low-pass', pair(pid.lowPassHz, pid.lowPassDamping)),
    ...pid.notches.map((notch, k) =>
      row(
        `Notch ${k + 1}`,
        `zeros ${pair(notch.zeroHz, notch.zeroDamping)}; poles ${pair(notch.poleHz, notch.poleDamping)}`,
      ),
    ),
  ];
}

export function checkRows({
  stable,
  axes,
  sensitivityPeakDb,
  sensitivityPeakHz,
}: LoopCheck): string[] {
  const perAxis = (text: (axis: LoopCheck['axes'][number]) => string): string =>
    axes.map(text).join('; ');
  return [
    row('Stable', stable ? 'yes' : 'NO'),
    row(
      'Crossover',
      perAxis((axis) => withUnit(axis.crossoverHz, ' Hz')),
    ),
    row(
      'Phase margin',
      perAxis((axis) => withUnit(axis.phaseMarginDegrees, '°')),
    ),
    row(
      'Gain margin',
      perAxis(
        (axis) =>
          `${withUnit(axis.gainMarginDb, ' dB')} up, ${withUnit(axis.gainReductionMarginDb, ' dB')} down`,
      ),
    ),
    row(
      'Sensitivity peak',
      `${withUnit(sensitivityPeakDb, ' dB')} at ${withUnit(sensitivityPeakHz, ' Hz')}`,
    ),
  ];
}

const limitRows = (reports: readonly LimitReport[] = []): string[] =>
  reports.map((report) => `  ${report.met ? 'met    ' : 'NOT MET'}  ${describeLimit(report)}`);

export function designSummary(result: DesignResult): string[] {
  const pids = result.pid ?? [];
  return [
    `Controller for u = K (r − y): ${describeModel(result.discrete)}`,
    ...(result.direct ? directRows(result) : gammaRows(result)),
    ...pids.flatMap((pid, axis) =>
      section(
        `${pids.length > 1 ? `Axis ${axis + 1}` : 'PID'}: K = (kp + ki/s + kd·s${pid.derivativeFilterHz === null ? '' : ' × derivative filter'}) × filters with unit gain at 0 Hz`,
        pidRows(pid),
      ),
    ),
    ...chainSummary(result.chain),
    ...weightSummary(result),
    ...result.cases.flatMap(({ name, margins }) =>
      section(
        `The sampled loop on the ${margins.basis === 'model' ? 'model' : 'measured response'} of ${name}`,
        checkRows(margins),
      ),
    ),
    ...section('Hard limits, on the worst case', limitRows(result.limits)),
    ...exportSummary(result.export),
  ];
}

export const synthSummary = (result: SynthResult): string[] => [
  `Controller for u = K y: ${describeModel(result.controller)}`,
  ...gammaRows(result),
  ...section(
    'By plant',
    (result.cases ?? []).map(({ name, gamma }) => row(name, figure(gamma, 6))),
  ),
  ...section('Hard limits', limitRows(result.limits)),
  ...chainSummary(result.chain),
];
