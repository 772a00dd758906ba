import type { ReactNode } from 'react';
import type { Pen } from '../pens.ts';
import type { LegendState } from './use-legend.ts';

export function Swatch({ pen }: { pen: Pen }): ReactNode {
  return (
    <svg className="plot-swatch" width={20} height={8} aria-hidden>
      <path d="M0 4H20" {...pen.line} strokeWidth={pen.line.strokeWidth + 0.5} />
    </svg>
  );
}

export function Legend({ all, shown, toggle }: LegendState): ReactNode {
  return (
    <div className="plot-legend" role="group" aria-label="Curves shown">
      {all.map((pen) => (
        <button
          key={pen.id}
          type="button"
          title={pen.label}
          aria-pressed={shown.includes(pen)}
          onClick={() => toggle(pen.id)}
        >
          <Swatch pen={pen} />
          <span>{pen.label}</span>
        </button>
      ))}
    </div>
  );
}
