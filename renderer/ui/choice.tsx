import { useId, type ReactNode } from 'react';
import { Field, hintId, type FieldProps } from './field.tsx';

export type Options<Value> = readonly (readonly [value: Value, label: string])[];

interface ChoiceProps<Value> extends FieldProps {
  readonly value: Value;
  readonly options: Options<Value>;
  readonly onChange: (value: Value) => unknown;
}

export function SelectField<Value>(props: ChoiceProps<Value>): ReactNode {
  const { value, options, onChange, disabled } = props;
  const ownId = useId();
  const id = props.id ?? ownId;
  return (
    <Field {...props} id={id}>
      <select
        className="input"
        {...{ id, disabled }}
        aria-describedby={hintId(id)}
        value={options.findIndex(([option]) => option === value)}
        onChange={(event) => void onChange(options[event.target.selectedIndex][0])}
      >
        {options.map(([, label], place) => (
          <option key={place} value={place}>
            {label}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** A few options side by side. The label is only spoken. */
export function Segmented<Value>({
  id,
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {options.map(([option, text], place) => (
        <label key={place}>
          <input
            id={option === value ? id : undefined}
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => void onChange(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}
