import type { ReactNode } from 'react';
import type { LoopQuestion } from '../../../src/project/uncertain.ts';
import type { Resonance } from '../../../src/uncertain/model/modal.ts';
import type { Variation } from '../../../src/uncertain/model/settings.ts';
import { edit } from '../../state/act.ts';
import { SelectField } from '../../ui/choice.tsx';
import { formatHz, formatPercent } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { between, positive } from '../../ui/rules.ts';
import { questions, shapes } from './form/robust-layouts.ts';

const USUAL_PERCENT = { mass: 20, gain: 10, mode: 5 };
/** A tick stays with its mode where a new fit moves that by less than this share. */
const SAME_MODE = 0.05;

const transfers = [
  ['sensitivity', 'Peak of S'],
  ['complementary', 'Peak of T'],
  ['gamma', 'γ'],
] as const;

type Modes = NonNullable<Variation['modes']>;

/** The ticked modes at this model's own frequencies. */
function modesOn(resonances: readonly Resonance[], ticked: Modes = []): Modes {
  return resonances.flatMap(({ hz }) => {
    const mode = ticked.find((one) => {
      const miss = Math.abs(one.hz - hz);
      return (
        miss < SAME_MODE * hz && resonances.every((other) => Math.abs(one.hz - other.hz) >= miss)
      );
    });
    return mode ? { hz, percent: mode.percent } : [];
  });
}

/** What is asked, as the panels show it. */
export const questionOn = (
  resonances: readonly Resonance[],
  asked: LoopQuestion,
): LoopQuestion => ({
  ...asked,
  vary: { ...asked.vary, modes: modesOn(resonances, asked.vary?.modes) },
  transfer: asked.question === 'gain' ? asked.transfer : undefined,
});

const change = (label: string, changes: (now: LoopQuestion) => LoopQuestion): Promise<boolean> =>
  edit(label, ({ workspace: { loopQuestion } }) => ({
    loopQuestion: { ...loopQuestion, ...changes(loopQuestion) },
  }));

const vary = (changes: (now: Variation) => Variation): Promise<boolean> =>
  change('Change what is uncertain', ({ vary: now = {} }) => ({
    vary: { ...now, ...changes(now) },
  }));

interface VariedProps {
  readonly label: string;
  readonly note?: string;
  readonly percent: number | undefined;
  readonly usual: number;
  readonly onChange: (percent?: number) => unknown;
}

function Varied({ label, note, percent, usual, onChange }: VariedProps): ReactNode {
  return (
    <div className="varied">
      <label>
        <input
          type="checkbox"
          checked={percent !== undefined}
          onChange={({ target }) => void onChange(target.checked ? usual : undefined)}
        />
        <span>
          {label} {note && <span className="hint">{note}</span>}
        </span>
      </label>
      <NumberField
        label={`${label}, either way`}
        isLabelHidden
        unit="%"
        placeholder="Exact"
        step={1}
        rule={between(0, 100, 'Enter a percentage below 100.')}
        value={percent}
        onCommit={onChange}
        onClear={onChange}
      />
    </div>
  );
}

interface PanelsProps {
  readonly resonances: readonly Resonance[];
  readonly asked: LoopQuestion;
}

export function LoopPanels({ resonances, asked }: PanelsProps): ReactNode {
  const { question = 'stability', transfer = 'sensitivity', shape = 'box' } = asked;
  const setMode = (hz: number, percent?: number): Promise<boolean> =>
    vary(({ modes }) => ({
      modes: [
        ...modesOn(resonances, modes).filter((mode) => mode.hz !== hz),
        ...(percent ? [{ hz, percent }] : []),
      ],
    }));
  const limit = (timeLimit?: number): Promise<boolean> =>
    change('Change the time limit', () => ({ timeLimit }));
  return (
    <>
      <Panel title="What is uncertain" aside={<span className="hint">± either way</span>}>
        {(['mass', 'gain'] as const).map((name) => (
          <Varied
            key={name}
            label={name === 'mass' ? 'Mass' : 'Gain'}
            percent={asked.vary?.[name]}
            usual={USUAL_PERCENT[name]}
            onChange={(percent) => vary(() => ({ [name]: percent }))}
          />
        ))}
        {resonances.map(({ hz, damping }, k) => (
          <Varied
            key={k}
            label={`Mode at ${formatHz(hz)}`}
            note={`Damping ${formatPercent(damping)}`}
            percent={asked.vary?.modes?.find((mode) => mode.hz === hz)?.percent}
            usual={USUAL_PERCENT.mode}
            onChange={(percent) => setMode(hz, percent)}
          />
        ))}
        <SelectField
          label="Shape"
          hint={shape === 'ball' ? 'Not all are at their ends at once.' : undefined}
          value={shape}
          options={shapes}
          onChange={(next) => change('Change the shape', () => ({ shape: next }))}
        />
      </Panel>
      <Panel title="Proof">
        <SelectField
          label="Question"
          value={question}
          options={questions}
          onChange={(next) => change('Change the question', () => ({ question: next }))}
        />
        {question === 'gain' && (
          <SelectField
            label="Bound on"
            value={transfer}
            options={transfers}
            onChange={(next) => change('Change the question', () => ({ transfer: next }))}
          />
        )}
        <NumberField
          label="Time limit"
          unit="s"
          placeholder="None"
          rule={positive}
          value={asked.timeLimit}
          onCommit={limit}
          onClear={limit}
        />
      </Panel>
    </>
  );
}
