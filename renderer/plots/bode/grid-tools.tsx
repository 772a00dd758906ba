import { Maximize2, Minimize2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { Tool } from '../frame/tool.tsx';
import type { Layout } from '../geometry/layout.ts';
import { entryName, type Entry, type Quantity } from './entries.ts';

export const gridViews = {
  Magnitude: ['magnitude'],
  Phase: ['phase'],
  Both: ['magnitude', 'phase'],
} as const satisfies Record<string, readonly Quantity[]>;

export type GridView = keyof typeof gridViews;

export function ViewSwitch({
  view,
  onChange,
}: {
  view: GridView;
  onChange: (view: GridView) => void;
}): ReactNode {
  return (
    <div className="plot-switch" role="group" aria-label="Quantity shown">
      {(Object.keys(gridViews) as GridView[]).map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={name === view}
          onClick={() => onChange(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

interface PickerProps {
  readonly entry: Entry;
  readonly outputs: number;
  readonly inputs: number;
  readonly onChange: (entry: Entry) => void;
}

export function EntryPicker({ entry, outputs, inputs, onChange }: PickerProps): ReactNode {
  const sides = [
    ['input', 'Input', inputs],
    ['output', 'Output', outputs],
  ] as const;
  return sides.map(([side, name, count]) => (
    <select
      key={side}
      className="plot-select"
      aria-label={name}
      value={entry[side]}
      onChange={(event) => onChange({ ...entry, [side]: Number(event.target.value) })}
    >
      {range(count).map((i) => (
        <option key={i} value={i}>
          {name} {i + 1}
        </option>
      ))}
    </select>
  ));
}

interface EnlargeProps {
  readonly layout: Layout;
  readonly grid: readonly (readonly Entry[])[];
  readonly isEnlarged: boolean;
  readonly onToggle: (entry: Entry) => void;
}

/** An entry keeps its button while it is enlarged, so the keyboard focus stays in place. */
export function EnlargeButtons({ layout, grid, isEnlarged, onToggle }: EnlargeProps): ReactNode {
  const rowsPerEntry = layout.rows.length / grid.length;
  return grid.flatMap((entries, row) =>
    entries.map((entry, column) => (
      <Tool
        key={entryName(entry)}
        className="plot-tool plot-enlarge"
        style={{
          left: layout.columns[column].pixels[1] - 25,
          top: layout.rows[row * rowsPerEntry].pixels[1] + 1,
        }}
        icon={isEnlarged ? Minimize2 : Maximize2}
        label={isEnlarged ? 'Show all entries' : `Enlarge ${entryName(entry)}`}
        onClick={() => onToggle(entry)}
      />
    )),
  );
}
