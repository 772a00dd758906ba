import type { AxisSpec, Marker, Samples } from '../types.ts';

export interface Panel {
  /** By trace id. */
  readonly curves: ReadonlyMap<string, Samples>;
  /** Panels of one group are read out together, such as the magnitude and phase of an entry. */
  readonly group: number;
  readonly caption?: string;
  /** Stands in for the caption in a narrow panel. */
  readonly shortCaption?: string;
}

export interface PanelRow {
  readonly y: AxisSpec;
  /** Its height against the other rows. */
  readonly share?: number;
  readonly panels: readonly Panel[];
  readonly markers?: readonly Marker[];
  /** Whether markers and shades carry their names here. */
  readonly labelled: boolean;
  readonly largestStep?: number;
}

export interface PlacedPanel extends Panel {
  readonly row: number;
  readonly column: number;
}

export const placedPanels = (rows: readonly PanelRow[]): PlacedPanel[] =>
  rows.flatMap(({ panels }, row) => panels.map((panel, column) => ({ ...panel, row, column })));

/** The curves of the given traces. */
export const curvesOf = (panels: readonly Panel[], traces: readonly { id: string }[]): Samples[] =>
  panels.flatMap(({ curves }) => traces.flatMap(({ id }) => curves.get(id) ?? []));
