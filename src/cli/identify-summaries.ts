// An excitation, an estimate and a fit, as text for a person to read.
import { counted, figure } from '../base/phrases.ts';
import { describeSampleTime } from '../lti/sample-time.ts';
import type { EstimateResult } from '../workflow/estimate.ts';
import type { ExciteResult } from '../workflow/excite.ts';
import type { FitResult } from '../workflow/results.ts';
import { describeModel, figureRows, hankelRows, row, section, withUnit } from './summary-rows.ts';

export function fitSummary(fit: FitResult): string[] {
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

export const estimateSummary = ({
  real,
  frequencyHz,
  sampleRateHz,
  value,
}: EstimateResult): string[] => [
  `A ${real.length}×${real[0].length} frequency response with ${counted(frequencyHz.length, 'line')}, ${describeSampleTime(1 / sampleRateHz)}`,
  row('Band', `${figure(frequencyHz[0])} to ${figure(frequencyHz[frequencyHz.length - 1])} Hz`),
  row('Median coherence', withUnit(value, '')),
];

export const exciteSummary = (result: ExciteResult): string[] => [
  `Excitation: ${result.signal} on ${counted(result.gains[0].length, 'channel')}, ${describeSampleTime(1 / result.sampleRateHz)}`,
  row(
    'Duration',
    `${figure(result.duration)} s: ${result.periods} × ${result.waveforms[0].length} samples`,
  ),
  row('Crest factor', figure(result.crestFactor, 3)),
];
