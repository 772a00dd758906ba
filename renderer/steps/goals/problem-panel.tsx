import type { ReactNode } from 'react';
import type { Aims } from '../../../src/project/aims.ts';
import { DEFAULT_SPREAD, goalsPerAxis } from '../../../src/specify/goals.ts';
import { useProject } from '../../state/app-state.ts';
import { editAndSolve } from '../../state/solving.ts';
import { notify } from '../../state/toasts.ts';
import { SelectField } from '../../ui/choice.tsx';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { messageOf } from '../../ui/message-of.ts';
import type { Goals } from './goal-edits.ts';
import type { GoalsPanelProps } from './use-goals-draft.ts';

/** An error weight of the user's own may lack the integrator, which then needs a frequency. */
function withIntegrator(goals: Goals, axes: number): Goals {
  const usual = { ...goals, integratorHz: undefined };
  return goalsPerAxis(usual, axes)[0].integratorHz > 0
    ? usual
    : { ...goals, integratorHz: goals.bandwidthHz.map((hz) => hz / DEFAULT_SPREAD) };
}

const tuningHints: Record<Aims['tuneOn'], string> = {
  model: 'Choose the lines where the fit is in doubt.',
  lines: 'Noise counts in γ. The fit gives the starts, and continues the lines.',
  'lines-alone': 'The plots show the lines. The plant is taken to have no unstable pole.',
};

export function ProblemPanel({ problem, draft }: GoalsPanelProps): ReactNode {
  const { workspace, plants } = useProject();
  const { objective, tuneOn, structure } = workspace;
  const { goals } = draft;
  const isMixed = goals.problem === 'mixed-sensitivity';
  const integrates = problem.goals[0].integratorHz > 0;
  const needsIntegrator = structure.kind === 'pid' && integrates;
  const isMeasured = plants.every(({ kind }) => kind === 'response');
  const isDirect = tuneOn !== 'model';
  const isH2 = objective === 'h2';
  const summary = [
    isMixed && 'S/KS/T',
    !integrates && 'No integrator',
    isH2 && 'H2',
    isDirect && 'Lines',
  ];

  async function change(label: string, changed: () => Goals): Promise<void> {
    try {
      await draft.reshape(label, changed());
    } catch (error) {
      notify('danger', messageOf(error));
    }
  }

  return (
    <FoldingPanel title="Problem" summary={summary.filter(Boolean).join(', ')}>
      <SelectField
        label="Weighted loop"
        value={isMixed}
        options={[
          [false, 'Four blocks'],
          [true, 'S/KS/T'],
        ]}
        hint="S/KS/T gives more phase margin, and rejects disturbing forces less well."
        onChange={(mixed) =>
          change('Change the problem', () => ({
            ...goals,
            problem: mixed ? 'mixed-sensitivity' : undefined,
          }))
        }
      />
      <SelectField
        id="integral-action"
        label="Integral action"
        value={integrates}
        options={[
          [true, 'Yes'],
          [false, 'None'],
        ]}
        disabled={needsIntegrator}
        hint={
          needsIntegrator
            ? 'A PID always has it: to do without, choose another structure in Controller.'
            : 'A suspension, or any plant with a zero at 0 Hz, needs none.'
        }
        onChange={(wanted) =>
          change('Change the integral action', () =>
            wanted ? withIntegrator(goals, problem.goals.length) : { ...goals, integratorHz: [0] },
          )
        }
      />
      <SelectField<Aims['objective']>
        id="objective"
        label="Objective"
        value={objective}
        options={[
          ['hinf', 'H∞: the peak'],
          ['h2', 'H2: the rms'],
        ]}
        disabled={isDirect && !isH2}
        hint={
          isDirect
            ? 'H2 needs tuning on the model.'
            : 'H2 bounds no peak: add a hard limit where the margins matter.'
        }
        onChange={(chosen) =>
          editAndSolve('Change the objective', () => ({ objective: chosen }), 'global')
        }
      />
      {(isMeasured || isDirect) && (
        <SelectField<Aims['tuneOn']>
          id="direct"
          label="Tune on"
          value={tuneOn}
          options={[
            ['model', 'The model'],
            ['lines', 'Measured lines'],
            ['lines-alone', 'Lines, with no fit'],
          ]}
          disabled={!isDirect && (isH2 || structure.kind === 'full-order')}
          hint={
            isH2 || structure.kind === 'full-order'
              ? 'H2 and full order need the model.'
              : tuningHints[tuneOn]
          }
          onChange={(chosen) =>
            editAndSolve('Change what is tuned on', () => ({ tuneOn: chosen }), 'global')
          }
        />
      )}
    </FoldingPanel>
  );
}
