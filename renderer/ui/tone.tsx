import {
  Circle,
  CircleCheck,
  CircleX,
  Info,
  LoaderCircle,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import './tone.css';

export type Tone = 'neutral' | 'info' | 'busy' | 'success' | 'warning' | 'danger';

/** Every tone has its own shape, so that none rests on colour alone. */
const icons: Record<Tone, LucideIcon> = {
  neutral: Circle,
  info: Info,
  busy: LoaderCircle,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleX,
};

export function ToneIcon({ tone, size = 15 }: { tone: Tone; size?: number }): ReactNode {
  const Icon = icons[tone];
  return <Icon className={`tone-icon tone-${tone}`} size={size} aria-hidden />;
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}
