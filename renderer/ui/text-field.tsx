import { useId, useRef, useState, type ReactNode } from 'react';
import { newGesture } from '../state/act.ts';
import { Field, hintId, type FieldProps } from './field.tsx';

const PAUSE_MILLISECONDS = 300;

interface TextFieldProps extends FieldProps {
  readonly value: string;
  readonly maxLength: number;
  readonly placeholder?: string;
  /** With it, the text may have several lines. */
  readonly rows?: number;
  readonly problem?: string;
  /** In a fixed width, with its lines unbroken. */
  readonly isCode?: boolean;
  /** At every pause in the typing. One visit to the field is one gesture. */
  readonly onSave: (text: string, gesture: string) => Promise<unknown>;
}

export function TextField({ value, rows, isCode, onSave, ...props }: TextFieldProps): ReactNode {
  const ownId = useId();
  const id = props.id ?? ownId;
  const [typed, setTyped] = useState<string>();
  const visit = useRef({ gesture: '', timer: 0 });

  function type(text: string): void {
    setTyped(text);
    const gesture = visit.current.gesture || newGesture();
    clearTimeout(visit.current.timer);
    const timer = window.setTimeout(() => void onSave(text, gesture), PAUSE_MILLISECONDS);
    visit.current = { gesture, timer };
  }

  async function leave(): Promise<void> {
    if (typed === undefined) return;
    const { gesture, timer } = visit.current;
    clearTimeout(timer);
    visit.current = { gesture: '', timer: 0 };
    await onSave(typed, gesture || newGesture());
    setTyped((now) => (now === typed ? undefined : now));
  }

  const Control = rows ? 'textarea' : 'input';
  return (
    <Field {...props} id={id} isStacked>
      <Control
        id={id}
        className={isCode ? 'input code-input' : 'input'}
        spellCheck={isCode ? false : undefined}
        aria-invalid={props.problem === undefined ? undefined : true}
        aria-describedby={hintId(id)}
        {...(rows ? { rows } : { type: 'text', autoComplete: 'off' })}
        maxLength={props.maxLength}
        placeholder={props.placeholder}
        value={typed ?? value}
        onChange={(event) => type(event.target.value)}
        onBlur={() => void leave()}
      />
    </Field>
  );
}
