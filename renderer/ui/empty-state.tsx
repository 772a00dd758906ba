import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import './layout.css';
import { ToneIcon } from './tone.tsx';

interface EmptyStateProps {
  readonly icon: LucideIcon | 'busy' | 'danger';
  readonly title: string;
  readonly action?: ReactNode;
  readonly children?: ReactNode;
}

/** Stands in for a screen that has nothing to show: why, and the way on. */
export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactNode {
  return (
    <div className="empty-state" role={Icon === 'danger' ? 'alert' : 'status'}>
      <div className="empty-state-icon">
        {typeof Icon === 'string' ? (
          <ToneIcon tone={Icon} size={24} />
        ) : (
          <Icon size={24} aria-hidden />
        )}
      </div>
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

export function Loading({ error }: { error?: string }): ReactNode {
  return error ? (
    <EmptyState icon="danger" title="This could not be loaded">
      {error}
    </EmptyState>
  ) : (
    <EmptyState icon="busy" title="Loading…" />
  );
}
