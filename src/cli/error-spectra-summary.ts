import { figure } from '../base/phrases.ts';
import type { ErrorFigures } from '../verify/spectra/error-spectrum.ts';
import type { DecibelsAt, OverlayFigures } from '../verify/spectra/sensitivity-overlay.ts';
import { disturbanceText, type ErrorSpectraFigures } from '../workflow/error-spectra/outputs.ts';
import { row, section } from './summary-rows.ts';

const errorText = ({ rms, peak, medianHz }: ErrorFigures): string =>
  [
    `rms ${figure(rms)}`,
    ...(peak === null ? [] : [`peak ${figure(peak)}`]),
    ...(medianHz === null ? [] : [`half the variance below ${figure(medianHz, 3)} Hz`]),
  ].join(', ');

const decibelsAt = ({ db, hz }: DecibelsAt): string => `${db.toFixed(2)} dB at ${figure(hz)} Hz`;

const overlayRows = (one: OverlayFigures): string[] => [
  row(
    one.axis === null ? '  All axes' : `  Axis ${one.axis}`,
    `peak ${decibelsAt(one.measuredPeak)}, predicted ${decibelsAt(one.predictedPeak)}`,
  ),
  row('', `largest difference ${decibelsAt(one.largestDifference)}`),
];

export function errorSpectraSummary(found: ErrorSpectraFigures | undefined): string[] {
  if (!found) return [];
  const { disturbance, measuredError, measuredSensitivity, cases } = found;
  const under = (name: string, rows: string[]): string[] =>
    rows.length > 0 ? [`  ${name}`, ...rows] : [];
  const ratioText = ({ axis, rms }: ErrorFigures): string => {
    const measured = measuredError?.axes.find((one) => one.axis === axis);
    return disturbance && measured && measured.rms > 0
      ? `; ${figure(rms / measured.rms, 3)} × the measured rms`
      : '';
  };
  return [
    ...section(
      `Predicted error, from ${disturbanceText(found)}`,
      cases.flatMap(({ name, predicted }) =>
        under(
          name,
          predicted.map((one) => row(`  Axis ${one.axis}`, errorText(one) + ratioText(one))),
        ),
      ),
    ),
    ...section(
      `Measured error, in ${measuredError?.file ?? ''}`,
      (measuredError?.axes ?? []).map((one) =>
        row(`Axis ${one.axis}`, `${errorText(one)}; about a mean of ${figure(one.mean)}`),
      ),
    ),
    ...section(
      `Measured ${measuredSensitivity?.side ?? ''} sensitivity, in ${measuredSensitivity?.file ?? ''}`,
      cases.flatMap(({ name, sensitivity }) => under(name, sensitivity.flatMap(overlayRows))),
    ),
  ];
}
