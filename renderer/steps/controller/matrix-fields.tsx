// The constant matrices on either side of a chain.
import type { ReactNode } from 'react';
import { parseMatrixText } from '../../../src/formats/typed/matrix-text.ts';
import { Matrix } from '../../../src/linalg/matrix.ts';
import type { ChainRequest } from '../../../src/specify/chain/schema.ts';
import { dismissToasts, notify } from '../../state/toasts.ts';
import { SelectField } from '../../ui/choice.tsx';
import { EntryField } from '../../ui/entry-field.tsx';
import { messageOf } from '../../ui/message-of.ts';

interface MatrixProps<Value> {
  readonly value: Value;
  /** The plant's actuators or sensors. */
  readonly size: number;
  /** Whether there must be a loop for each. */
  readonly isSquare?: boolean;
  readonly onChange: (value: Value) => unknown;
}

function ValuesField(
  props: MatrixProps<number[][]> & { label: string; hint: string; plantIn: 'rows' | 'columns' },
): ReactNode {
  const { label, hint, value, size, isSquare, plantIn, onChange } = props;

  function commit(text: string): void {
    dismissToasts();
    try {
      const rows = parseMatrixText(text, label);
      const counts = { rows: rows.length, columns: rows.at(0)?.length };
      if (isSquare ? counts.rows !== size || counts.columns !== size : counts[plantIn] !== size)
        throw new Error(
          `${label}: give ${size} ${isSquare ? `rows of ${size} numbers` : plantIn}, with ; between the rows.`,
        );
      onChange(rows);
    } catch (error) {
      notify('danger', `Not applied. ${messageOf(error)}`);
    }
  }

  const text = `[${value.map((row) => row.join(' ')).join('; ')}]`;
  return <EntryField {...{ label, hint }} value={text} onCommit={commit} />;
}

const rowsOf = (values: string | number[][] | undefined, size: number): number[][] =>
  Array.isArray(values) ? values : Matrix.identity(size).toRows();

export function ActuatorMatrixField(props: MatrixProps<ChainRequest['actuatorMatrix']>): ReactNode {
  const { value: matrix, size, onChange } = props;
  const values = rowsOf(matrix?.values, size);
  const ways = {
    none: undefined,
    plant: { values: 'plant', tuned: false },
    tuned: { values: 'plant', tuned: true },
    typed: { values },
  } as const;
  const way = !matrix
    ? 'none'
    : matrix.tuned
      ? 'tuned'
      : matrix.values === 'plant'
        ? 'plant'
        : 'typed';
  return (
    <>
      <SelectField<keyof typeof ways>
        id="decouple"
        label="Decoupling"
        hint={matrix && 'A constant matrix between the loops and the actuators.'}
        value={way}
        options={[
          ['none', 'None'],
          ['plant', 'From the model'],
          ['tuned', 'Tuned'],
          ['typed', 'As typed'],
        ]}
        onChange={(next) => onChange(ways[next])}
      />
      {way === 'typed' && (
        <ValuesField
          label="Actuator matrix"
          plantIn="rows"
          isSquare={props.isSquare}
          hint="A row for each actuator, and a column for each loop."
          value={values}
          size={size}
          onChange={(rows) => onChange({ values: rows })}
        />
      )}
    </>
  );
}

export function SensorMatrixField(props: MatrixProps<ChainRequest['sensorMatrix']>): ReactNode {
  const { value: matrix, size, onChange } = props;
  const values = rowsOf(matrix?.values, size);
  return (
    <>
      <SelectField
        label="Sensor decoupling"
        hint={matrix && 'A constant matrix between the sensors and the loops.'}
        value={matrix && matrix.tuned === true}
        options={[
          [undefined, 'None'],
          [false, 'As typed'],
          [true, 'Tuned'],
        ]}
        onChange={(tuned) => onChange(tuned === undefined ? undefined : { values, tuned })}
      />
      {matrix && (
        <ValuesField
          label="Sensor matrix"
          plantIn="columns"
          isSquare={props.isSquare}
          hint={`A row for each loop, and a column for each sensor.${matrix.tuned ? ' Tuning starts from it.' : ''}`}
          value={values}
          size={size}
          onChange={(rows) => onChange({ ...matrix, values: rows })}
        />
      )}
    </>
  );
}
