import type { ReactNode } from 'react';
import { ToneIcon, type Tone } from './tone.tsx';

interface CalloutProps {
  readonly tone: Tone;
  readonly title?: string;
  readonly action?: ReactNode;
  readonly children?: ReactNode;
}

export function Callout({ tone, title, action, children }: CalloutProps): ReactNode {
  return (
    <div className={`callout tone-${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <ToneIcon tone={tone} />
      <p className="callout-text">
        {title && <strong>{title} </strong>}
        {children}
      </p>
      {action}
    </div>
  );
}
