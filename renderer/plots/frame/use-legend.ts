import { useState } from 'react';
import { choosePens, type Pen } from '../pens.ts';
import type { Trace } from '../types.ts';

export interface LegendState {
  readonly all: readonly Pen[];
  readonly shown: readonly Pen[];
  readonly toggle: (id: string) => void;
}

export function useLegend(traces: readonly Trace[]): LegendState {
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const all = choosePens(traces);
  return {
    all,
    shown: all.filter(({ id }) => !hidden.includes(id)),
    toggle: (id) =>
      setHidden((ids) => (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id])),
  };
}
