import type { ReactNode } from 'react';
import { counted } from '../../../src/base/phrases.ts';
import { typedWeight } from '../../../src/specify/own-weights.ts';
import {
  weightNames,
  type OwnWeight,
  type WeightName,
} from '../../../src/specify/weight-settings.ts';
import { SelectField } from '../../ui/choice.tsx';
import { EntryField } from '../../ui/entry-field.tsx';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { ItemList } from '../../ui/item-list.tsx';
import { AxisField } from './axis-field.tsx';
import { unlessEmpty } from './goal-edits.ts';
import type { GoalsPanelProps } from './use-goals-draft.ts';

/** `text` is an expression. A model in another form is kept until one is typed. */
type WeightForm = Omit<OwnWeight, 'model'> & { text: string; model?: object };

const labels: Record<WeightName, string> = {
  s: 'W₁, error',
  ks: 'W₂, effort',
  t: 'W₃, output',
  output: 'V₁, at the output',
  input: 'V₂, at the input',
};

const formOf = (weight: OwnWeight): WeightForm => ({
  ...weight,
  text: 'tf' in weight.model ? String(weight.model.tf) : JSON.stringify(weight.model),
});

export function WeightsPanel({ problem, draft }: GoalsPanelProps): ReactNode {
  const { weights = [] } = draft.goals;
  const { sampleRateHz } = problem.inputs.target;
  return (
    <FoldingPanel
      title="Your own weights"
      summary={weights.length > 0 ? counted(weights.length, 'weight') : undefined}
    >
      <ItemList<OwnWeight, WeightForm>
        noun="Weight"
        items={weights}
        blank={{ on: 's', multiply: true, text: '' }}
        formOf={formOf}
        read={({ on, axis, multiply, model }) => model && { on, axis, multiply, model }}
        onSave={(label, list) =>
          draft.reshape(label, { ...draft.goals, weights: unlessEmpty(list) })
        }
      >
        {(form, change) => (
          <>
            <AxisField axes={problem.goals.length} axis={form.axis} onChange={change} />
            <SelectField
              label="Weight"
              value={form.on}
              options={weightNames.map((name) => [name, labels[name]] as const)}
              onChange={(on) => change({ on })}
            />
            <SelectField
              label="The usual one"
              value={form.multiply === true}
              options={[
                [true, 'Is multiplied'],
                [false, 'Is replaced'],
              ]}
              onChange={(multiply) => change({ multiply })}
            />
            <EntryField
              label="Transfer function"
              placeholder="(s + 60)/(s + 20)"
              hint="In s (rad/s), or in z for a sampled model. A replacement is in the plant's units."
              value={form.text}
              onCommit={(text) =>
                change({ text, model: text ? typedWeight(text, sampleRateHz) : undefined })
              }
            />
          </>
        )}
      </ItemList>
    </FoldingPanel>
  );
}
