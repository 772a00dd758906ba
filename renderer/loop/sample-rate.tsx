import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Target } from '../../src/workflow/design-file.ts';
import { edit } from '../state/act.ts';
import { useProject } from '../state/app-state.ts';
import { editAndSolve } from '../state/solving.ts';
import { Button } from '../ui/button.tsx';
import { formatHz } from '../ui/format.ts';
import { Panel } from '../ui/layout.tsx';
import { NumberField } from '../ui/number-field.tsx';
import { positive } from '../ui/rules.ts';
import { Badge } from '../ui/tone.tsx';

/** The controller is kept, and checked again as it will now run. */
export const changeTarget = (label: string, changes: Partial<Target>): Promise<unknown> =>
  editAndSolve(
    label,
    ({ inputs, workspace }) => {
      const target = workspace.target ?? inputs?.target;
      return target ? { target: { ...target, ...changes } } : {};
    },
    'none',
  );

const confirmRate = (): Promise<unknown> =>
  edit('Confirm the sample rate', ({ inputs }) => (inputs ? { target: inputs.target } : {}));

/** The sample rate, which is only a guess until the user types or confirms it. */
export function SamplingPanel({
  target,
  children,
}: {
  target: Target;
  children?: ReactNode;
}): ReactNode {
  const isSuggested = useProject().workspace.target === null;
  return (
    <Panel title="Sampling" aside={isSuggested && <Badge tone="warning">Suggested</Badge>}>
      <NumberField
        label="Sample rate"
        unit="Hz"
        digits={9}
        value={target.sampleRateHz}
        rule={positive}
        hint={
          isSuggested &&
          'This is a guess. The coefficients are right only at the rate of your real-time loop.'
        }
        onCommit={(sampleRateHz) =>
          sampleRateHz === target.sampleRateHz
            ? confirmRate()
            : changeTarget('Change the sample rate', { sampleRateHz })
        }
      />
      {isSuggested && (
        <Button icon={Check} onClick={confirmRate}>
          Confirm {formatHz(target.sampleRateHz)}
        </Button>
      )}
      {children}
    </Panel>
  );
}
