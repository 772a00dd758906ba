import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { figure } from '../../src/base/phrases.ts';
import { Field, hintId, type FieldProps } from './field.tsx';
import { parseNumber, rounded } from './format.ts';
import type { Rule } from './rules.ts';

/** An arrow key changes a value by this factor, or by the larger one with Shift. */
const [NUDGE, LARGE_NUDGE] = [1.02, 1.1];
const NUDGED_DIGITS = 4;
const arrows: Partial<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1 };

const written = (value: number, digits: number): string => figure(value, digits).replace('e+', 'e');

export interface NumberFieldProps extends FieldProps {
  readonly value: number | undefined;
  readonly unit?: string;
  readonly digits?: number;
  readonly rule?: Rule;
  /** An arrow key adds this, in place of scaling the value. */
  readonly step?: number;
  readonly placeholder?: string;
  /** On Enter, on leaving the field, and on releasing an arrow key. What was typed stays until it resolves. */
  readonly onCommit: (value: number) => unknown;
  /** With it, the field may be emptied. */
  readonly onClear?: () => unknown;
  /** Each usable number on the way, and `undefined` if the edit is given up. */
  readonly onDraft?: (value: number | undefined) => void;
  readonly beside?: ReactNode;
  readonly below?: ReactNode;
}

interface Typed {
  readonly text: string;
  readonly problem?: string;
  readonly isSent?: boolean;
}

export function NumberField(props: NumberFieldProps): ReactNode {
  const { value, unit, digits = 6, rule, step, onCommit, onClear, onDraft } = props;
  const ownId = useId();
  const id = props.id ?? ownId;
  const [typed, setTyped] = useState<Typed>();
  const text = typed?.text ?? (value === undefined ? '' : written(value, digits));

  function type(next: string): void {
    setTyped({ text: next });
    const number = parseNumber(next);
    if (number !== undefined && !rule?.(number)) onDraft?.(number);
  }

  function giveUp(): void {
    if (!typed || typed.isSent) return;
    setTyped(undefined);
    onDraft?.(undefined);
  }

  async function commit(): Promise<void> {
    if (!typed || typed.isSent) return;
    const number = parseNumber(text);
    const isCleared = onClear !== undefined && text.trim() === '';
    const problem = number === undefined ? 'Enter a number, such as 2.5 or 4e3.' : rule?.(number);
    if (problem && !isCleared) {
      setTyped({ text, problem });
      onDraft?.(undefined);
      return;
    }
    const sent = { text, isSent: true };
    setTyped(sent);
    await (number === undefined ? onClear?.() : onCommit(number));
    setTyped((now) => (now === sent ? undefined : now));
  }

  function nudge(direction: number, isLarge: boolean): void {
    const from = parseNumber(text);
    if (from === undefined) return;
    const next = step
      ? from + direction * step
      : rounded(from * (isLarge ? LARGE_NUDGE : NUDGE) ** direction, NUDGED_DIGITS);
    if (!rule?.(next)) type(written(next, digits));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const direction = arrows[event.key];
    if (event.key === 'Enter') void commit();
    else if (event.key === 'Escape') giveUp();
    else if (direction) {
      event.preventDefault();
      nudge(direction, event.shiftKey);
    }
  }

  return (
    <Field {...props} id={id} problem={typed?.problem}>
      <div
        className={`input number-input${/^\D/.test(props.placeholder ?? '') ? ' number-worded' : ''}`}
      >
        <input
          id={id}
          type="text"
          inputMode="decimal"
          autoComplete="off"
          spellCheck={false}
          value={text}
          placeholder={props.placeholder}
          disabled={props.disabled}
          aria-invalid={typed?.problem !== undefined}
          aria-describedby={`${id}-unit ${hintId(id)}`}
          onChange={(event) => type(event.target.value)}
          onBlur={() => void commit()}
          onKeyDown={onKeyDown}
          onKeyUp={(event) => arrows[event.key] && void commit()}
        />
        {unit && <span id={`${id}-unit`}>{unit}</span>}
      </div>
      {props.beside}
    </Field>
  );
}
