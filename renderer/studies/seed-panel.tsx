import type { ReactNode } from 'react';
import { edit } from '../state/act.ts';
import { useProject } from '../state/app-state.ts';
import { FoldingPanel } from '../ui/folding-panel.tsx';
import { NumberField } from '../ui/number-field.tsx';
import { seedRule } from '../ui/rules.ts';

const USUAL_SEED = 1;

/** One seed serves every search of the project. */
export function SeedPanel(): ReactNode {
  const { seed } = useProject().workspace;
  return (
    <FoldingPanel title="Search" summary={seed === USUAL_SEED ? undefined : `Seed ${seed}`}>
      <NumberField
        label="Seed"
        hint="For the random starts. The same seed gives the same result."
        step={1}
        digits={10}
        value={seed}
        rule={seedRule}
        onCommit={(typed) => edit('Change the seed', () => ({ seed: typed }))}
      />
    </FoldingPanel>
  );
}
