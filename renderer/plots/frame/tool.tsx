import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface ToolProps extends ComponentProps<'button'> {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly hint?: string;
}

export function Tool({ icon: Icon, label, hint = label, ...button }: ToolProps): ReactNode {
  return (
    <button type="button" className="plot-tool" aria-label={label} title={hint} {...button}>
      <Icon size={14} aria-hidden />
    </button>
  );
}
