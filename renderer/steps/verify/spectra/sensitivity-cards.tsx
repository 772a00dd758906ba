import type { ReactNode } from 'react';
import type { DecibelsAt, Overlay } from '../../../../src/verify/spectra/sensitivity-overlay.ts';
import { FREQUENCY } from '../../../plots/bode/rows.ts';
import { LinePlot, type Series } from '../../../plots/index.ts';
import { formatDb, formatRoughHz } from '../../../ui/format.ts';
import { Card } from '../../../ui/layout.tsx';
import { measuredTrace, predictedTrace, type CardsProps } from './error-cards.tsx';

const decibelsAt = ({ db, hz }: DecibelsAt): string => `${formatDb(db)} at ${formatRoughHz(hz)}`;

/** On each case, the whole matrix and the axis in view; or the only axis that was measured. */
const overlaysOf = ({ found, axis }: CardsProps): (Overlay & { place: number })[] =>
  found.cases.flatMap(({ sensitivity }, place) =>
    sensitivity
      .filter((one) => sensitivity.length === 1 || (one.axis ?? axis) === axis)
      .map((one) => ({ ...one, place })),
  );

const overlayName = (axis: number | null): string =>
  axis === null ? 'largest singular value' : `axis ${axis}`;

export function SensitivityTable(props: CardsProps): ReactNode {
  const overlays = overlaysOf(props);
  return (
    overlays.length > 0 && (
      <Card kind="flush">
        <table className="table" aria-label="Sensitivity">
          <thead>
            <tr>
              <th scope="col" className="cell-text cell-wrapping">
                Sensitivity
              </th>
              <th scope="col">Measured peak</th>
              <th scope="col">Predicted peak</th>
              <th scope="col">Largest difference</th>
            </tr>
          </thead>
          <tbody>
            {overlays.map(({ place, axis, measuredPeak, predictedPeak, largestDifference }, k) => (
              <tr key={k}>
                <th scope="row" className="cell-wrapping">
                  {props.found.cases[place].name}, {overlayName(axis)}
                </th>
                <td>{decibelsAt(measuredPeak)}</td>
                <td>{decibelsAt(predictedPeak)}</td>
                <td>{decibelsAt(largestDifference)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Card>
    )
  );
}

export function SensitivityPlots(props: CardsProps): ReactNode {
  const { found, busy } = props;
  const overlays = overlaysOf(props);
  const side = found.measuredSensitivity?.side === 'input' ? 'Input' : 'Output';
  return [...new Set(overlays.map(({ axis }) => axis))].map((axis) => {
    const own = overlays.filter((one) => one.axis === axis);
    const { frequencyHz: x, measuredDb } = own[0].curve;
    const series: Series[] = [
      ...own.map(({ place, curve }) => ({
        ...predictedTrace(found, place),
        x,
        y: curve.predictedDb,
      })),
      { ...measuredTrace(found), x, y: measuredDb },
    ];
    return (
      <Card key={axis ?? 0}>
        <LinePlot
          {...{ series, busy }}
          title={`${side} sensitivity, ${overlayName(axis)}`}
          x={FREQUENCY}
          y={{ label: 'Gain', unit: 'dB' }}
        />
      </Card>
    );
  });
}
