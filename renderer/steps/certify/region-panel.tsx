import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tunable } from '../../../src/certify/ranges.ts';
import { IconButton } from '../../ui/button.tsx';
import { Segmented, SelectField } from '../../ui/choice.tsx';
import { formatNumber } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive } from '../../ui/rules.ts';
import { rangeOf, type Draft, type Family, type Range } from './draft.ts';

export interface DraftProps {
  readonly family: Family;
  readonly draft: Draft;
  readonly onChange: (changes: Partial<Draft>) => void;
}

const shapes = [
  ['factor', 'Factor'],
  ['box', 'Box'],
  ['ball', 'Ball'],
] as const;

function RangeRow({ tunable, draft, onChange }: DraftProps & { tunable: Tunable }): ReactNode {
  const { name, value, unit } = tunable;
  const [low, high] = rangeOf(tunable, draft);
  const set = (range: Range): void => onChange({ ranges: new Map(draft.ranges).set(name, range) });
  const shared = {
    isLabelHidden: true,
    digits: 4,
    disabled: draft.shape === 'ball',
    onClear: () => onChange({ ranges: new Map([...draft.ranges].filter(([own]) => own !== name)) }),
  };
  return (
    <li className="range-row">
      <span className="truncated" title={`${name} = ${formatNumber(value)} ${unit}`}>
        {name}{' '}
        <span className="hint">
          {formatNumber(value)} {unit}
        </span>
      </span>
      <NumberField
        {...shared}
        label={`Lowest ${name}`}
        value={low}
        onCommit={(end) => set([end, high])}
      />
      <span className="hint">to</span>
      <NumberField
        {...shared}
        label={`Highest ${name}`}
        value={high}
        onCommit={(end) => set([low, end])}
      />
      <IconButton
        icon={X}
        label={`Hold ${name}`}
        disabled={draft.vary.length === 1}
        onClick={() => onChange({ vary: draft.vary.filter((other) => other !== name) })}
      />
    </li>
  );
}

export function RegionPanel(props: DraftProps): ReactNode {
  const { family, draft, onChange } = props;
  const varied = family.tunables.filter(({ name }) => draft.vary.includes(name));
  const held = family.tunables.filter(({ name }) => !draft.vary.includes(name));
  return (
    <Panel title="Region">
      <Segmented
        label="Shape of the region"
        value={draft.shape}
        options={shapes}
        onChange={(shape) => onChange({ shape })}
      />
      {draft.shape === 'factor' ? (
        <NumberField
          id="region-size"
          label="Highest over lowest"
          value={draft.factor}
          rule={(factor) => (factor > 1 ? undefined : 'Enter a number above 1.')}
          onCommit={(factor) => onChange({ factor })}
        />
      ) : (
        <NumberField
          id="region-size"
          label="Radius"
          value={draft.radius}
          rule={positive}
          onCommit={(radius) => onChange({ radius })}
        />
      )}
      <ul className="range-rows" aria-label="Varied parameters">
        {varied.map((tunable) => (
          <RangeRow key={tunable.name} {...props} tunable={tunable} />
        ))}
      </ul>
      <SelectField
        id="vary"
        label="Also vary"
        value=""
        options={[
          ['', held.length > 0 ? 'Choose…' : 'All are varied'],
          ...held.map(({ name }) => [name, name] as const),
        ]}
        hint={varied.length === 2 ? undefined : 'With two parameters you also get a map.'}
        onChange={(name) => name && onChange({ vary: [...draft.vary, name] })}
      />
    </Panel>
  );
}
