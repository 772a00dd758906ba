import type { ReactNode } from 'react';
import type { ErrorSpectrum } from '../../../../src/verify/spectra/error-spectrum.ts';
import type { ErrorSpectra } from '../../../../src/workflow/error-spectra/error-spectra.ts';
import { disturbanceText } from '../../../../src/workflow/error-spectra/outputs.ts';
import { FREQUENCY } from '../../../plots/bode/rows.ts';
import { LinePlot, type Series, type Trace } from '../../../plots/index.ts';
import { formatNumber, formatRoughHz } from '../../../ui/format.ts';
import { Card } from '../../../ui/layout.tsx';

export interface CardsProps {
  readonly found: ErrorSpectra;
  /** Counted from 1. */
  readonly axis: number;
  readonly busy: boolean;
}

export const predictedTrace = ({ cases }: ErrorSpectra, place: number): Trace => ({
  id: `case-${place}`,
  label: cases.length > 1 ? `Predicted on ${cases[place].name}` : 'Predicted',
  color: place,
});

export const measuredTrace = ({ cases }: ErrorSpectra): Trace => ({
  id: 'measured',
  label: 'Measured',
  color: cases.length,
});

/** A white force has a size of our choosing, so what it predicts is no match for a measurement. */
function errorsOf({ found, axis }: CardsProps): { trace: Trace; error: ErrorSpectrum }[] {
  const onAxis = (trace: Trace, all: ErrorSpectrum[] = []): ReturnType<typeof errorsOf> =>
    all.filter((error) => error.axis === axis).map((error) => ({ trace, error }));
  const measured = onAxis(measuredTrace(found), found.measuredError?.axes);
  if (measured.length > 0 && !found.disturbance) return measured;
  return [
    ...found.cases.flatMap(({ predicted }, k) => onAxis(predictedTrace(found, k), predicted)),
    ...measured,
  ];
}

export function ErrorTable(props: CardsProps): ReactNode {
  const errors = errorsOf(props);
  const isPredicted = errors.some(({ trace }) => trace.id !== 'measured');
  return (
    errors.length > 0 && (
      <Card kind="flush">
        <table className="table" aria-label="Error">
          <thead>
            <tr>
              <th scope="col" className="cell-text cell-wrapping">
                Error{isPredicted && `, from ${disturbanceText(props.found)}`}
              </th>
              <th scope="col">Rms</th>
              <th scope="col">Peak</th>
              <th scope="col">Half the variance below</th>
            </tr>
          </thead>
          <tbody>
            {errors.map(({ trace, error: { rms, peak, medianHz } }) => (
              <tr key={trace.id}>
                <th scope="row" className="cell-wrapping">
                  {trace.label}
                </th>
                <td>{formatNumber(rms)}</td>
                <td>{peak === null ? '–' : formatNumber(peak)}</td>
                <td>{formatRoughHz(medianHz)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Card>
    )
  );
}

export function ErrorPlots(props: CardsProps): ReactNode {
  const series = (kind: 'density' | 'cumulative'): Series[] =>
    errorsOf(props).map(({ trace, error: { curve } }) => ({
      ...trace,
      x: curve.frequencyHz,
      y: curve[kind],
    }));
  const shared = { x: FREQUENCY, busy: props.busy, emptyText: 'No error is predicted.' };
  return (
    <>
      <Card>
        <LinePlot
          {...shared}
          title="Error spectrum"
          series={series('density')}
          y={{ label: 'Error per √Hz', scale: 'log' }}
        />
      </Card>
      <Card>
        <LinePlot
          {...shared}
          title="Cumulative spectrum"
          series={series('cumulative')}
          y={{ label: 'Rms error', include: [0] }}
        />
      </Card>
    </>
  );
}
