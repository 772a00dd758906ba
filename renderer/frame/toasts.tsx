import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useFileProgress } from '../state/sending.ts';
import { dismissToasts, useToasts } from '../state/toasts.ts';
import { IconButton } from '../ui/button.tsx';
import { Callout } from '../ui/callout.tsx';
import { Message } from '../ui/message.tsx';

export function Toasts(): ReactNode {
  const progress = useFileProgress(({ reading, sending }) => reading ?? sending);
  return (
    <section className="toasts" aria-label="Messages" aria-live="polite">
      {progress && (
        <div className="file-progress">
          <Callout tone="busy">{progress}</Callout>
        </div>
      )}
      {useToasts().map((toast) => (
        <Callout
          key={toast.text}
          tone={toast.tone}
          action={
            <IconButton
              icon={X}
              label="Dismiss"
              onClick={() => dismissToasts((other) => other === toast)}
            />
          }
        >
          <Message text={toast.text} controls={toast.controls} />
        </Callout>
      ))}
    </section>
  );
}
