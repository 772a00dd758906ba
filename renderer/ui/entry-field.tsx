import { useId, useState, type ReactNode } from 'react';
import { Field, hintId, type FieldProps } from './field.tsx';

const LONGEST_ENTRY = 20_000;

interface EntryFieldProps extends FieldProps {
  readonly value: string;
  readonly placeholder?: string;
  /** On Enter, and on leaving the field. */
  readonly onCommit: (text: string) => void;
}

/** A line of text that means nothing until it is complete, such as a formula. */
export function EntryField({ value, placeholder, onCommit, ...field }: EntryFieldProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<string>();

  function commit(): void {
    if (typed !== undefined && typed !== value) onCommit(typed.trim());
    setTyped(undefined);
  }

  return (
    <Field {...field} id={id} isStacked>
      <input
        {...{ id, placeholder }}
        className="input"
        type="text"
        autoComplete="off"
        spellCheck={false}
        maxLength={LONGEST_ENTRY}
        aria-describedby={hintId(id)}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === 'Enter') commit();
          else if (key === 'Escape') setTyped(undefined);
        }}
      />
    </Field>
  );
}
