// Figures go into the result, and curves into tables.
import type { ErrorFigures, ErrorSpectrum } from '../../verify/spectra/error-spectrum.ts';
import type { OverlayFigures } from '../../verify/spectra/sensitivity-overlay.ts';
import type { TextFile } from '../results.ts';
import type { VerifyResult } from '../verify.ts';
import type { ErrorSpectra } from './error-spectra.ts';

/** JSON passes over a symbol, which keeps the curves out of it. */
const CURVES = Symbol('curves');

export type ErrorSpectraFigures = ErrorSpectra<ErrorFigures, OverlayFigures> & {
  readonly [CURVES]?: ErrorSpectra;
};

const DIGITS = 7;

const PLACES = {
  input: "at the plant's input",
  output: "at the plant's output",
  error: 'as the error under the earlier controller',
};

/** What the error is predicted from, for a heading. */
export const disturbanceText = ({ disturbance }: ErrorSpectraFigures): string =>
  disturbance
    ? `${disturbance.file} ${PLACES[disturbance.at]}`
    : 'a white force of 1 per √Hz at each input';

const figuresOf = ({ axis, rms, peak, medianHz }: ErrorFigures): ErrorFigures => ({
  axis,
  rms,
  peak,
  medianHz,
});

const errorSpectraFigures = (found: ErrorSpectra): ErrorSpectraFigures => ({
  ...found,
  [CURVES]: found,
  measuredError: found.measuredError && {
    ...found.measuredError,
    axes: found.measuredError.axes.map((one) => ({ ...figuresOf(one), mean: one.mean })),
  },
  cases: found.cases.map(({ name, predicted, sensitivity }) => ({
    name,
    predicted: predicted.map(figuresOf),
    sensitivity: sensitivity.map(
      ({ axis, measuredPeak, predictedPeak, largestDifference, largestDistance }) => ({
        ...{ axis, measuredPeak, predictedPeak },
        ...{ largestDifference, largestDistance },
      }),
    ),
  })),
});

/** A row for each frequency. Cases go by number, so no cell holds the user's text. */
const rowsOf = (labels: readonly (string | number)[], columns: readonly number[][]): string[] =>
  columns[0].map((_, k) =>
    [...labels, ...columns.map((column) => Number(column[k].toPrecision(DIGITS)))].join(','),
  );

const table = (name: string, header: string, rows: readonly string[]): TextFile[] =>
  rows.length > 0 ? [{ name, text: [header, ...rows, ''].join('\n') }] : [];

const spectrumRows = (source: string, place: number | '', one: ErrorSpectrum): string[] =>
  rowsOf(
    [source, place, one.axis],
    [one.curve.frequencyHz, one.curve.density, one.curve.cumulative],
  );

const tablesOf = ({ cases, measuredError }: ErrorSpectra): TextFile[] => [
  ...table(
    'error-spectra.csv',
    'Source,Case,Axis,Frequency (Hz),Density (per sqrt Hz),Cumulative rms',
    [
      ...cases.flatMap(({ predicted }, k) =>
        predicted.flatMap((one) => spectrumRows('predicted', k + 1, one)),
      ),
      ...(measuredError?.axes ?? []).flatMap((one) => spectrumRows('measured', '', one)),
    ],
  ),
  ...table(
    'measured-sensitivity.csv',
    'Case,Axis,Frequency (Hz),Measured (dB),Predicted (dB)',
    cases.flatMap(({ sensitivity }, k) =>
      sensitivity.flatMap(({ axis, curve }) =>
        rowsOf([k + 1, axis ?? 'all'], [curve.frequencyHz, curve.measuredDb, curve.predictedDb]),
      ),
    ),
  ),
];

export function errorSpectraTables(figures: ErrorSpectraFigures | undefined): TextFile[] {
  const found = figures?.[CURVES];
  return found ? tablesOf(found) : [];
}

export const withErrorSpectra = (result: VerifyResult, found: ErrorSpectra): VerifyResult => ({
  ...result,
  errorSpectra: errorSpectraFigures(found),
  warnings: [...result.warnings, ...found.warnings],
});
