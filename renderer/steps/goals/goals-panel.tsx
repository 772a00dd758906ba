import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { goalsPerAxis } from '../../../src/specify/goals.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { useProject } from '../../state/app-state.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { between, positive } from '../../ui/rules.ts';
import { SliderField } from '../../ui/slider-field.tsx';
import { Badge } from '../../ui/tone.tsx';
import { withGoal } from './goal-edits.ts';
import type { GoalsDraft, GoalsPanelProps } from './use-goals-draft.ts';

/** The bandwidth slider's ends, as shares of the sample rate. Any value can be typed. */
const BANDWIDTH_SHARES = [1 / 1000, 1 / 10];

export function GoalsPanel({
  problem,
  draft,
  axis,
}: GoalsPanelProps & { axis: number }): ReactNode {
  const isSuggested = useProject().workspace.goals === null;
  const axes = problem.goals.length;
  const shown = goalsPerAxis(draft.goals, axes)[axis];
  const { bandwidthHz, integratorHz, rollOffHz } = shown;
  const savedHz = problem.goals[axis].bandwidthHz;
  const [slowest, fastest] = BANDWIDTH_SHARES.map(
    (share) => share * problem.inputs.target.sampleRateHz,
  );

  function bound(
    name: 'bandwidthHz' | 'integratorHz' | 'rollOffHz' | 'scale',
    noun: string,
  ): {
    value: number;
    onSlide: (value: number) => void;
    onCommit: (value: number) => unknown;
  } {
    // From the saved goals, so that no rounding piles up along a drag.
    const changed = (value: number): GoalsDraft['goals'] =>
      withGoal(problem.inputs.goals, axes, axis, name, value);
    return {
      value: shown[name],
      onSlide: (value) => draft.slide(changed(value)),
      onCommit: (value) => draft.commit(`Change the ${noun}`, changed(value)),
    };
  }

  const aside = isSuggested ? (
    <Badge tone="info">Suggested</Badge>
  ) : (
    <Button
      variant="quiet"
      icon={RotateCcw}
      onClick={() => draft.commit('Use the suggested goals', null, 'global')}
    >
      Suggest
    </Button>
  );
  return (
    <Panel title="Loop shape" aside={aside}>
      <AxisPicker axes={axes} />
      <SliderField
        label="Bandwidth"
        unit="Hz"
        hint="The crossover to aim for; the others follow."
        range={[Math.min(slowest, savedHz / 2), Math.max(fastest, savedHz)]}
        rule={positive}
        {...bound('bandwidthHz', 'bandwidth')}
      />
      {integratorHz > 0 && (
        <SliderField
          label="Integrator"
          unit="Hz"
          hint={
            shown.problem === 'mixed-sensitivity'
              ? 'S/KS/T uses it only to keep integrators from being cancelled.'
              : 'Higher rejects drift better, and costs phase.'
          }
          range={[bandwidthHz / 50, bandwidthHz]}
          rule={between(0, rollOffHz, 'It must be below the roll-off.')}
          {...bound('integratorHz', 'integrator')}
        />
      )}
      <SliderField
        label="Roll-off"
        unit="Hz"
        hint="Lower passes less noise, and costs phase."
        range={[bandwidthHz, 50 * bandwidthHz]}
        rule={between(integratorHz, Infinity, 'It must be above the integrator.')}
        {...bound('rollOffHz', 'roll-off')}
      />
      <SelectField<1 | 2>
        label="Roll-off slope"
        value={shown.rollOffOrder}
        options={[
          [1, '−20 dB/decade'],
          [2, '−40 dB/decade'],
        ]}
        // The steeper slope takes one more state, so the old controller is no start.
        onChange={(order) =>
          draft.commit(
            'Change the roll-off slope',
            withGoal(draft.goals, axes, axis, 'rollOffOrder', order),
            'global',
          )
        }
      />
      {axes > 1 && (
        <NumberField
          label="Error weight"
          hint="How much this axis counts against the rest."
          rule={positive}
          {...bound('scale', 'error weight')}
        />
      )}
    </Panel>
  );
}
