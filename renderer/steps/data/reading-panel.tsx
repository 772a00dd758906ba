import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import type {
  TableLayout,
  TableOptions,
  TablePreview,
} from '../../../src/formats/response-table.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField, type Options } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { editPlant } from './cases-panel.tsx';
import { columnNames, columnsInUse, withColumn } from './columns.ts';

type Setting = keyof TableOptions & keyof Omit<TableLayout, 'columns'>;

/** Each id is the command line's flag, by which a message finds the control. */
const settings: {
  [Name in Setting]: { id: string; label: string; options: Options<TableOptions[Name]> };
} = {
  form: {
    id: 'form',
    label: 'Values',
    options: [
      ['real-imag', 'Real, imaginary'],
      ['magnitude-phase', 'Magnitude, phase'],
    ],
  },
  frequencyUnit: {
    id: 'frequency-unit',
    label: 'Frequency unit',
    options: [
      ['Hz', 'Hz'],
      ['kHz', 'kHz'],
      ['MHz', 'MHz'],
      ['rad/s', 'rad/s'],
    ],
  },
  magnitudeUnit: {
    id: 'magnitude-unit',
    label: 'Magnitude unit',
    options: [
      ['dB', 'dB'],
      ['abs', 'Absolute'],
    ],
  },
  phaseUnit: {
    id: 'phase-unit',
    label: 'Phase unit',
    options: [
      ['deg', 'Degrees'],
      ['rad', 'Radians'],
    ],
  },
  decimalMark: {
    id: 'decimal-mark',
    label: 'Decimal mark',
    options: [
      ['.', 'Point'],
      [',', 'Comma'],
    ],
  },
};

const UNDECIDED = [undefined, 'Choose…'] as const;
export const FIRST_COLUMNS = [1, 2, 3];

/** Without changes, all is detected again. Either way the user has to confirm anew. */
export const changeReading = (
  place: number,
  changes?: TableOptions,
  gesture?: string,
): Promise<unknown> =>
  editPlant(
    'Change how the file is read',
    place,
    ({ table }) => ({ table: changes && { ...table, ...changes }, confirmed: false }),
    gesture,
  );

export function ReadingSetting({
  place,
  name,
  value,
  open,
}: {
  place: number;
  name: Setting;
  value: TableOptions[Setting];
  /** What to call the setting while it is not given. With it, it can be taken back. */
  open?: string;
}): ReactNode {
  const { options, ...field } = settings[name];
  return (
    <SelectField<TableOptions[Setting]>
      {...field}
      value={value}
      options={
        open
          ? [[undefined, open], ...options]
          : value === undefined
            ? [UNDECIDED, ...options]
            : options
      }
      onChange={(chosen) => changeReading(place, { [name]: chosen })}
    />
  );
}

interface ReadingPanelProps {
  readonly place: number;
  readonly table: TableOptions | undefined;
  readonly cells: TablePreview;
  readonly layout: TableLayout | null;
}

export function ReadingPanel({ place, table, cells, layout }: ReadingPanelProps): ReactNode {
  const change = (changes: TableOptions | undefined): Promise<unknown> =>
    changeReading(place, changes);
  const setting = (name: Setting): ReactNode => (
    <ReadingSetting {...{ place, name }} value={table?.[name] ?? layout?.[name] ?? undefined} />
  );

  const form = table?.form ?? layout?.form;
  const columns = table?.columns ?? columnsInUse(layout);
  const choices = columnNames(cells).map(
    (name, k) => [k + 1, name ? `${k + 1}: ${name}` : `Column ${k + 1}`] as const,
  );
  const isMatrix = layout?.columns.some(({ output = 1, input = 1 }) => output * input > 1);
  const valueNames = {
    'real-imag': ['Real part', 'Imaginary part'],
    'magnitude-phase': ['Magnitude', 'Phase'],
    unknown: ['First value', 'Second value'],
  }[form ?? 'unknown'];
  const reset = (
    <Button variant="quiet" icon={RotateCcw} onClick={() => change(undefined)}>
      Detect
    </Button>
  );
  return (
    <Panel title="Columns and units" aside={table && reset}>
      {setting('form')}
      {['Frequency', ...valueNames].map((name, k) => {
        // No one pair of columns stands for a whole matrix.
        const value = isMatrix && k > 0 ? undefined : columns?.[k];
        const open = isMatrix ? ([undefined, 'All entries'] as const) : UNDECIDED;
        return (
          <SelectField<number | undefined>
            key={k}
            id={k === 0 ? 'columns' : undefined}
            label={name}
            value={value}
            options={value === undefined ? [open, ...choices] : choices}
            onChange={(column) =>
              column && change({ columns: withColumn(columns ?? FIRST_COLUMNS, k, column) })
            }
          />
        );
      })}
      {setting('frequencyUnit')}
      {form !== 'real-imag' && setting('magnitudeUnit')}
      {form !== 'real-imag' && setting('phaseUnit')}
      {setting('decimalMark')}
    </Panel>
  );
}
