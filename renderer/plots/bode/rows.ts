import type { PanelRow } from '../chart/panels.ts';
import { axisTitle } from '../../../src/plot/format.ts';
import { tabulate, type Column } from '../saving/csv.ts';
import type { AxisSpec, Marker, ResponseTrace } from '../types.ts';
import { entryCurves, entryName, type Entry, type Quantity } from './entries.ts';

export const FREQUENCY = { label: 'Frequency', unit: 'Hz', scale: 'log' } as const;

const axes: Record<Quantity, AxisSpec> = {
  magnitude: { label: 'Magnitude', unit: 'dB' },
  phase: { label: 'Phase', unit: '°' },
};

/** A longer step is a change of branch, and a line across it would be a false feature. */
const LARGEST_PHASE_STEP = 270;

export interface BodeContents {
  readonly responses: readonly ResponseTrace[];
  /** A marker's `y` is in dB; over the phase only its frequency is shown. */
  readonly markers?: readonly Marker[];
}

export function bodeRows(
  { responses, markers = [] }: BodeContents,
  grid: readonly (readonly Entry[])[],
  quantities: readonly Quantity[],
  isCaptioned: boolean,
): PanelRow[] {
  const frequencyMarkers = markers.flatMap(({ x, label }) => (x === undefined ? [] : { x, label }));
  return grid.flatMap((entries, row) =>
    quantities.map((quantity, level) => ({
      labelled: row === 0 && level === 0,
      panels: entries.map((entry, column) => ({
        curves: entryCurves(responses, entry, quantity),
        group: row * entries.length + column,
        ...(isCaptioned &&
          level === 0 && {
            caption: entryName(entry),
            shortCaption: `${entry.input + 1}→${entry.output + 1}`,
          }),
      })),
      ...(quantity === 'magnitude'
        ? { y: axes.magnitude, share: 3, markers }
        : { y: axes.phase, share: 2, markers: frequencyMarkers, largestStep: LARGEST_PHASE_STEP }),
    })),
  );
}

export function bodeTable(
  responses: readonly ResponseTrace[],
  isShown: (trace: ResponseTrace) => boolean,
  entries: readonly Entry[],
  quantities: readonly Quantity[],
  isCaptioned: boolean,
): Column[] {
  const curves = responses.filter(isShown).flatMap(({ id, label }) =>
    entries.flatMap((entry) =>
      quantities.flatMap((quantity) => {
        const curve = entryCurves(responses, entry, quantity).get(id);
        const name = isCaptioned ? `${label}, ${entryName(entry)}` : label;
        const heading = `${name}: ${axisTitle(axes[quantity])}`;
        return curve ? { x: curve.x, columns: [{ heading, values: curve.y }] } : [];
      }),
    ),
  );
  return tabulate(axisTitle(FREQUENCY), curves);
}
