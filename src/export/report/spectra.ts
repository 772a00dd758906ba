// Predicted and measured errors, and a measured sensitivity.
import { figure } from '../../base/phrases.ts';
import type { ErrorSpectrum } from '../../verify/spectra/error-spectrum.ts';
import type { Overlay } from '../../verify/spectra/sensitivity-overlay.ts';
import { chart, type Curve } from './chart.ts';
import { FREQUENCY, GAIN } from './frequency.ts';
import { markup, section, sideBySide, table, type Content } from './html.ts';

export interface ReportedSpectra {
  /** `null` stands for white forces. */
  readonly disturbance: { readonly file: string } | null;
  readonly measuredError: { readonly axes: readonly ErrorSpectrum[] } | null;
  readonly cases: readonly {
    readonly name: string;
    readonly predicted: readonly ErrorSpectrum[];
    readonly sensitivity: readonly Overlay[];
  }[];
}

function overlayCharts({ cases }: ReportedSpectra): Content {
  return cases.flatMap(({ name, sensitivity }) =>
    sensitivity.map(({ axis, curve, measuredPeak, predictedPeak }) =>
      chart({
        title: `Sensitivity${axis === null ? '' : ` of axis ${axis}`}, ${name}`,
        ...{ x: FREQUENCY, y: GAIN },
        curves: [
          {
            ...{ x: curve.frequencyHz, y: curve.measuredDb, colour: 1 },
            label: `Measured, peak ${figure(measuredPeak.db, 3)} dB`,
          },
          {
            ...{ x: curve.frequencyHz, y: curve.predictedDb, colour: 0, style: 'dashed' },
            label: `Predicted, peak ${figure(predictedPeak.db, 3)} dB`,
          },
        ],
      }),
    ),
  );
}

export function spectraSection(spectra: ReportedSpectra): Content {
  const { disturbance, measuredError, cases } = spectra;
  const sources = [
    ...cases.map(({ name, predicted }) => ({
      label: cases.length > 1 ? `Predicted, ${name}` : 'Predicted',
      axes: predicted,
    })),
    ...(measuredError ? [{ label: 'Measured', axes: measuredError.axes }] : []),
  ];
  const all = sources.flatMap(({ label, axes }, colour) =>
    axes.map((spectrum) => ({ ...spectrum, label, colour })),
  );
  const axes = [...new Set(all.map(({ axis }) => axis))];
  const plots = axes.map((axis) => {
    const of = axes.length > 1 ? ` of axis ${axis}` : '';
    const curves = (part: 'density' | 'cumulative'): Curve[] =>
      all
        .filter((one) => one.axis === axis)
        .map(({ curve, label, colour }) => ({
          x: curve.frequencyHz,
          y: curve[part],
          label,
          colour,
        }));
    return [
      chart({
        title: `Error spectrum${of}`,
        ...{ x: FREQUENCY, y: { label: 'Per √Hz', scale: 'log' }, curves: curves('density') },
      }),
      chart({
        title: `Cumulative spectrum${of}`,
        ...{ x: FREQUENCY, y: { label: 'rms', include: [0] }, curves: curves('cumulative') },
      }),
    ];
  });
  const figures = table('The error', {
    head: ['', 'Axis', 'rms', 'Peak', 'Half of the variance below (Hz)'],
    rows: all.map(({ label, axis, rms, peak, medianHz }) => [
      label,
      ...[axis, rms, peak, medianHz].map((value) => (value === null ? '' : figure(value))),
    ]),
  });
  const cause = disturbance?.file ?? "white forces of 1 per √Hz at the plant's inputs";
  return (
    all.length > 0 &&
    section(
      'Error spectra',
      markup`<p>Predicted for ${cause}.</p>`,
      figures,
      sideBySide(plots, overlayCharts(spectra)),
    )
  );
}
