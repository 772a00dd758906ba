import { ChevronRight } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { create } from 'zustand';
import './folding-panel.css';
import { Badge } from './tone.tsx';

/** By title, so that a panel stays open while the user visits another step. */
const useOpenPanels = create<Partial<Record<string, boolean>>>(() => ({}));

export const unfold = (title: string): void => useOpenPanels.setState({ [title]: true });

interface FoldingPanelProps {
  readonly title: string;
  /** What is set in it, so that folding hides nothing that is in force. */
  readonly summary?: string;
  readonly children: ReactNode;
}

/** A `Panel` for what few designs need. It starts folded. */
export function FoldingPanel({ title, summary, children }: FoldingPanelProps): ReactNode {
  const id = useId();
  const isOpen = useOpenPanels((open) => open[title] ?? false);
  return (
    <section className="panel panel-folding" aria-labelledby={id}>
      <header>
        <h2 id={id}>
          <button
            type="button"
            aria-expanded={isOpen}
            onClick={() => useOpenPanels.setState({ [title]: !isOpen })}
          >
            <ChevronRight size={14} aria-hidden />
            {title}
          </button>
        </h2>
        {summary && <Badge tone="info">{summary}</Badge>}
      </header>
      {isOpen && children}
    </section>
  );
}
