import type { ReactNode } from 'react';
import './field.css';

export interface FieldProps {
  readonly label: string;
  /** Given where a message is to lead to the control. */
  readonly id?: string;
  /** Where the field's place says what it is, the label is only spoken. */
  readonly isLabelHidden?: boolean;
  readonly hint?: ReactNode;
  readonly disabled?: boolean;
}

interface FrameProps extends FieldProps {
  readonly id: string;
  readonly problem?: string;
  readonly isStacked?: boolean;
  /** Goes between the control and the hint, at full width. */
  readonly below?: ReactNode;
  readonly children: ReactNode;
}

export const hintId = (id: string): string => `${id}-hint`;

/** A label, its control, and a hint that gives way to a complaint. */
export function Field({
  id,
  label,
  hint,
  problem,
  isStacked,
  isLabelHidden,
  below,
  children,
}: FrameProps): ReactNode {
  return (
    <div className={isStacked ? 'field field-stacked' : 'field'}>
      <label htmlFor={id} className={isLabelHidden ? 'spoken' : undefined}>
        {label}
      </label>
      <div className="field-control">{children}</div>
      {below}
      <p
        id={hintId(id)}
        className={problem ? 'hint tone-danger' : 'hint'}
        role={problem && 'alert'}
      >
        {problem ?? hint}
      </p>
    </div>
  );
}
