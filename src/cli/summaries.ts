// Results as text for a person to read.
import { counted, figure, toDecibels, toDegrees } from '../base/numbers.ts';
import type { TableLayout } from '../formats/response-table.ts';
import type { PidSettings } from '../specify/pid-settings.ts';
import type { LoopCheck } from '../verify/loop-check.ts';
import type { EstimateResult } from '../workflow/estimate.ts';
import type { ExciteResult } from '../workflow/excite.ts';
import type { Inspection } from '../workflow/inspect.ts';
import type {
  AnalyzeResult,
  DesignResult,
  FitResult,
  RunResult,
  SynthResult,
} from '../workflow/results.ts';
import { timeSummary } from './time-summary.ts';
import { weightSummary } from './weight-summary.ts';
import { chainSummary } from './chain-summary.ts';
import { certifySummary, checkSummary, polynomialSummary } from './certify-summary.ts';
import { compareSummary } from './compare-summary.ts';
import { errorSpectraSummary } from './error-spectra-summary.ts';
import { exportSummary } from './export-summary.ts';
import { limitRows } from './limits.ts';
import { marginSummary } from './margin-summary.ts';
import { optimalitySummary } from './optimality-summary.ts';
import { reduceSummary, sweepSummary } from './order-summaries.ts';
import { purifiedSummary } from './purified-summary.ts';
import { robustLqSummary, robustSdpSummary, robustSummary } from './robust-summaries.ts';
import { sdpSummary } from './sdp-summary.ts';
import {
  bullets,
  describeModel,
  figureRows,
  hankelRows,
  row,
  section,
  timeBase,
  withUnit,
} from './summary-rows.ts';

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

function checkRows({ stable, axes, sensitivityPeakDb, sensitivityPeakHz }: LoopCheck): string[] {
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

function designSummary(result: DesignResult): string[] {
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

const synthSummary = (result: SynthResult): string[] => [
  `Controller for u = K y: ${describeModel(result.controller)}`,
  ...gammaRows(result),
  ...section(
    'By plant',
    (result.cases ?? []).map(({ name, gamma }) => row(name, figure(gamma, 6))),
  ),
  ...section('Hard limits', limitRows(result.limits)),
  ...chainSummary(result.chain),
];

function fitSummary(fit: FitResult): string[] {
  const { model, bandHz, modes, errorByOrder, hankelSingularValues: hankel } = fit;
  const percent = (share: number): string => `${figure(100 * share, 3)} %`;
  return [
    `Model: ${describeModel(model)}`,
    row(
      'Relative error',
      `${percent(fit.relativeError)} rms from ${figure(bandHz[0])} to ${figure(bandHz[1])} Hz`,
    ),
    row('Overall error', `${percent(fit.overallError)} of the response's rms`),
    ...section(
      'Modes',
      modes.map(({ hz, damping }) => row(`${figure(hz, 5)} Hz`, `damping ${percent(damping)}`)),
    ),
    ...(fit.rigidBody
      ? []
      : [
          ...section('Rigid-body gain', figureRows(fit.rigidBodyGain)),
          ...section('Input matrix that decouples it', figureRows(fit.decoupling)),
        ]),
    ...section(
      'Relative error by order',
      errorByOrder.map(({ order, relativeError }) =>
        row(counted(order, 'state'), percent(relativeError)),
      ),
    ),
    ...section('Hankel singular values of the stable part', hankelRows(hankel)),
  ];
}

function analysisSummary({
  stable,
  hinfNorm,
  peakHz,
  h2Norm,
  gainMargins,
  phaseMargins,
}: AnalyzeResult): string[] {
  const norm = (value: number | null): string =>
    value !== null && value < Infinity ? figure(value, 8) : 'infinite';
  const where =
    peakHz === null
      ? ''
      : peakHz < Infinity
        ? ` at ${figure(peakHz, 6)} Hz`
        : ' at infinite frequency';
  const listed = (title: string, lines: string[]): string[] =>
    section(title, lines.length > 0 ? lines : ['  none']);
  return [
    ...(stable === null
      ? ['A response: it has margins, but no poles to judge']
      : [
          `The model is ${stable ? 'stable' : 'not stable'}`,
          row('H∞ norm', norm(hinfNorm) + where),
          row('H2 norm', norm(h2Norm)),
        ]),
    ...listed(
      'Gain margins, as a loop gain',
      gainMargins.map(({ factor, hz }) =>
        row(`${figure(hz, 6)} Hz`, `× ${figure(factor, 6)} (${figure(toDecibels(factor))} dB)`),
      ),
    ),
    ...listed(
      'Phase margins',
      phaseMargins.map(({ degrees, hz }) => row(`${figure(hz, 6)} Hz`, `${figure(degrees, 5)}°`)),
    ),
  ];
}

const estimateSummary = ({ real, frequencyHz, sampleRateHz, value }: EstimateResult): string[] => [
  `A ${real.length}×${real[0].length} frequency response with ${counted(frequencyHz.length, 'line')}, ${timeBase(1 / sampleRateHz)}`,
  row('Band', `${figure(frequencyHz[0])} to ${figure(frequencyHz[frequencyHz.length - 1])} Hz`),
  row('Median coherence', withUnit(value, '')),
];

const exciteSummary = (result: ExciteResult): string[] => [
  `Excitation: ${result.signal} on ${counted(result.gains[0].length, 'channel')}, ${timeBase(1 / result.sampleRateHz)}`,
  row(
    'Duration',
    `${figure(result.duration)} s: ${result.periods} × ${result.waveforms[0].length} samples`,
  ),
  row('Crest factor', figure(result.crestFactor, 3)),
];

function headline(result: RunResult): string[] {
  switch (result.kind) {
    case 'design':
      return designSummary(result);
    case 'synth':
      return synthSummary(result);
    case 'fit':
      return fitSummary(result);
    case 'analyze':
      return analysisSummary(result);
    case 'estimate':
      return estimateSummary(result);
    case 'optimality':
      return optimalitySummary(result);
    case 'excite':
      return exciteSummary(result);
    case 'compare':
      return compareSummary(result);
    case 'sweep':
      return sweepSummary(result);
    case 'export':
      return exportSummary(result.export).slice(1);
    case 'certify':
      return certifySummary(result);
    case 'check':
      return checkSummary(result);
    case 'polynomial':
      return polynomialSummary(result);
    case 'robust':
      return robustSummary(result);
    case 'robust-sdp':
      return robustSdpSummary(result);
    case 'robust-lq':
      return robustLqSummary(result);
    case 'purified':
      return purifiedSummary(result);
    case 'sdp':
      return sdpSummary(result);
    case 'reduce':
      return reduceSummary(result);
    case 'verify':
      return [
        ...section('The sampled loop, on the worst case', checkRows(result.margins)),
        ...marginSummary(result.frequency),
        ...timeSummary(result.time),
      ];
  }
}

export const runSummary = (result: RunResult): string[] => [
  ...headline(result),
  ...errorSpectraSummary(result.kind === 'verify' ? result.errorSpectra : undefined),
  ...bullets('Remarks', 'remarks' in result ? result.remarks : []),
  ...bullets('Warnings', result.warnings),
];

function layoutRows(layout: TableLayout): string[] {
  const {
    headerLine,
    firstDataLine,
    separator,
    decimalMark,
    frequencyUnit,
    magnitudeUnit,
    phaseUnit,
  } = layout;
  const pair =
    layout.form === 'real-imag'
      ? 'real and imaginary parts'
      : `magnitude (${magnitudeUnit ?? ''}) and phase (${phaseUnit ?? ''})`;
  return [
    row(
      'Layout',
      `${headerLine === null ? 'no header' : `header on line ${headerLine}`}, data from line ${firstDataLine}`,
    ),
    row('Cells', `separator ${JSON.stringify(separator)}, decimal mark "${decimalMark}"`),
    row('Read as', `frequency (${frequencyUnit}), ${pair}`),
    ...layout.columns.map(({ name, role }, k) =>
      row(`Column ${k + 1}`, name ? `${role}: ${name}` : role),
    ),
  ];
}

function contents(found: Inspection): string[] {
  if (found.kind === 'variables') {
    return [
      `${counted(found.variables.length, 'variable')} (${found.format}). "loopwright estimate" takes time records by these names`,
      ...found.variables.map(({ name, kind, shape, description }) =>
        row(name, [shape?.join('×') ?? kind, description ?? ''].join('  ').trim()),
      ),
    ];
  }
  if (found.kind === 'model')
    return [
      `A model with ${counted(found.outputs, 'output')} and ${counted(found.inputs, 'input')}: ${describeModel(found.model)}`,
    ];
  if (found.kind === 'plant') {
    const signals = {
      'Disturbances w': found.disturbances,
      'Controls u': found.controls,
      'Errors z': found.errors,
      'Measurements y': found.measurements,
    };
    return [
      `A generalized plant: ${counted(found.states, 'state')}, ${timeBase(found.Ts)}`,
      ...Object.entries(signals).map(([name, size]) => row(name, String(size))),
    ];
  }
  const { frequencyHz, real, imag, layout } = found;
  const last = frequencyHz.length - 1;
  const line = (k: number): string => {
    const [re, im] = [real[0][0][k], imag[0][0][k]];
    return `${figure(frequencyHz[k], 6)} Hz: ${figure(toDecibels(Math.hypot(re, im)))} dB, ${figure(toDegrees(Math.atan2(im, re)))}°`;
  };
  return [
    `A ${real.length}×${real[0].length} frequency response with ${counted(frequencyHz.length, 'line')}`,
    row('First line', line(0)),
    row('Last line', line(last)),
    ...(layout ? layoutRows(layout) : []),
  ];
}

export const inspectionSummary = (found: Inspection): string[] => [
  ...contents(found),
  ...bullets('Warnings', found.warnings),
];
