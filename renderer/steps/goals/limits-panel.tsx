import { Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { counted } from '../../../src/base/phrases.ts';
import {
  boundedResponses,
  listedLimits,
  requireBoundsFit,
  USUAL_PEAK_DB,
  type HardLimits,
  type ResponseBound,
} from '../../../src/specify/hard-limits.ts';
import type { Problem } from '../../loop/gates.tsx';
import { useProject } from '../../state/app-state.ts';
import { editAndSolve, findHighestBandwidth } from '../../state/solving.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { EntryField } from '../../ui/entry-field.tsx';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { ItemList } from '../../ui/item-list.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { between, positive, upTo } from '../../ui/rules.ts';
import { formOfBound, readBound, type BoundForm } from './bound-form.ts';
import { unlessEmpty } from './goal-edits.ts';

const MOST_DB = 100;
const figureFields = [
  {
    name: 'maxSensitivityDb',
    label: 'Peak of S at most',
    unit: 'dB',
    step: 0.5,
    rule: upTo(MOST_DB),
  },
  {
    name: 'minGainMarginDb',
    label: 'Gain margin at least',
    unit: 'dB',
    step: 0.5,
    rule: upTo(MOST_DB),
  },
  {
    name: 'minPhaseMarginDegrees',
    label: 'Phase margin at least',
    unit: '°',
    step: 1,
    rule: between(0, 180, 'It must be below 180°.'),
  },
  { name: 'minDecayRate', label: 'Decay rate at least', unit: '1/s', rule: positive },
] as const;

const responseLabels: Record<ResponseBound['response'], string> = {
  S: 'Sensitivity S',
  T: 'Tracking T',
  SG: 'Disturbance SG',
  KS: 'Effort KS',
  L: 'Loop gain GK',
};

const changeLimits = (label: string, changes: HardLimits): Promise<unknown> =>
  editAndSolve(
    label,
    ({ workspace }) => ({ limits: { ...workspace.limits, ...changes } }),
    'local',
  );

function BoundList({ problem, bounds }: { problem: Problem; bounds: ResponseBound[] }): ReactNode {
  const axes = problem.goals.length;
  const entries = range(axes).flatMap((i) =>
    range(axes).map((j): [number, number] => [i + 1, j + 1]),
  );
  return (
    <ItemList<ResponseBound, BoundForm>
      noun="Bound"
      items={bounds}
      blank={{ response: 'S', corners: '' }}
      formOf={formOfBound}
      read={(form) => {
        const bound = readBound(form);
        if (bound)
          requireBoundsFit({ bounds: [bound] }, axes, problem.inputs.target.sampleRateHz / 2);
        return bound;
      }}
      onSave={(label, list) => changeLimits(label, { bounds: unlessEmpty(list) })}
    >
      {(form, change) => (
        <>
          <SelectField
            label="Response"
            value={form.response}
            options={boundedResponses.map((name) => [name, responseLabels[name]] as const)}
            onChange={(response) => change({ response })}
          />
          {axes > 1 && (
            <SelectField<ResponseBound['entry']>
              label="Entry"
              value={entries.find((entry) => entry.join() === form.entry?.join())}
              options={[
                [undefined, 'Largest gain'],
                ...entries.map((entry) => [entry, `In ${entry[1]} → Out ${entry[0]}`] as const),
              ]}
              onChange={(entry) => change({ entry })}
            />
          )}
          <EntryField
            label="Corners, as Hz=dB"
            placeholder="1=-60, 10=-20"
            hint="It runs straight from corner to corner, and holds nowhere else."
            value={form.corners}
            onCommit={(corners) => change({ corners })}
          />
        </>
      )}
    </ItemList>
  );
}

export function LimitsPanel({ problem }: { problem: Problem }): ReactNode {
  const { limits, structure } = useProject().workspace;
  const count = listedLimits(limits).length;
  const isUntuned = structure.kind === 'full-order';
  return (
    <FoldingPanel title="Hard limits" summary={count > 0 ? counted(count, 'limit') : undefined}>
      <p className={isUntuned ? 'hint tone-warning' : 'hint'}>
        {isUntuned
          ? 'Full order is not tuned, so it cannot keep limits: choose another structure in Controller.'
          : 'Tuning keeps these on every case, whatever they cost.'}
      </p>
      {figureFields.map(({ name, ...field }) => (
        <NumberField
          key={name}
          id={name}
          {...field}
          placeholder="None"
          value={limits[name]}
          onCommit={(value) => changeLimits('Change a limit', { [name]: value })}
          onClear={() => changeLimits('Remove a limit', { [name]: undefined })}
        />
      ))}
      <BoundList problem={problem} bounds={limits.bounds ?? []} />
      <Button icon={Gauge} disabled={isUntuned} onClick={findHighestBandwidth}>
        Find the highest bandwidth
      </Button>
      <p className="hint">
        It keeps the limits
        {limits.maxSensitivityDb === undefined && `, with a peak of ${USUAL_PEAK_DB} dB`}
        {problem.goals.length > 1 && ', the ratio of the axes'}, and any integrator or roll-off that
        you have set.
      </p>
    </FoldingPanel>
  );
}
