import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { UncertainKind } from '../../../../src/project/uncertain.ts';
import { useProject } from '../../../state/app-state.ts';
import { Button } from '../../../ui/button.tsx';
import { SelectField } from '../../../ui/choice.tsx';
import { Item } from '../../../ui/item-list.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { TextField } from '../../../ui/text-field.tsx';
import { changeForm } from '../actions.ts';
import type { Form, FormField, Section } from './field.ts';
import { description, layouts, problemIn, textIn } from './form.ts';
import { words } from './notations.ts';
import { withNewGain, withoutGain } from './purified-layout.ts';

const [LONGEST_TEXT, MOST_ROWS] = [1_000_000, 12];
const BLANK: Form = {};

interface Props {
  readonly kind: UncertainKind;
}

export const useForm = (kind: UncertainKind): Form =>
  useProject().workspace.studyForms[kind] ?? BLANK;

function Control({ kind, field }: Props & { field: FormField }): ReactNode {
  const { path, label, hint, placeholder, options, rule, unit, rows } = field;
  const value = textIn(useForm(kind), field);
  const save = (typed: string, gesture?: string): Promise<boolean> =>
    changeForm(`Change ${label}`, kind, (form) => ({ ...form, [path]: typed }), gesture);
  if (options) return <SelectField {...{ label, hint, options, value }} onChange={save} />;
  if (rule) {
    return (
      <NumberField
        {...{ label, hint, placeholder, rule, unit }}
        value={value === '' ? undefined : Number(value)}
        onCommit={(number) => save(String(number))}
        onClear={() => save('')}
      />
    );
  }
  return (
    <TextField
      {...{ label, hint, placeholder, value }}
      isCode={field.notation !== words}
      rows={rows && Math.min(MOST_ROWS, Math.max(rows, value.split('\n').length))}
      maxLength={LONGEST_TEXT}
      problem={problemIn(field, value)}
      onSave={save}
    />
  );
}

const Controls = ({ kind, fields }: Props & Pick<Section, 'fields'>): ReactNode =>
  fields.map((field) => <Control key={field.path} {...{ kind, field }} />);

const SectionPanel = ({ kind, title, hint, fields }: Props & Section): ReactNode => (
  <Panel title={title}>
    {hint && <p className="hint">{hint}</p>}
    <Controls {...{ kind, fields }} />
  </Panel>
);

export function SettingsPanels({ kind }: Props): ReactNode {
  const { settings } = layouts[kind](useForm(kind));
  return settings.map((section) => <SectionPanel key={section.title} kind={kind} {...section} />);
}

export function ProblemCard({ kind }: Props): ReactNode {
  const { problem, gains } = layouts[kind](useForm(kind));
  return (
    <div className="card study-form">
      <div className="panel">
        <Control kind={kind} field={description} />
      </div>
      {problem.map((section) => (
        <SectionPanel key={section.title} kind={kind} {...section} />
      ))}
      {gains && (
        <Panel
          title="Gains"
          aside={
            <Button
              icon={Plus}
              variant="quiet"
              onClick={() => changeForm('Add a gain', kind, withNewGain)}
            >
              Add a gain
            </Button>
          }
        >
          <p className="hint">The weighted sum is minimized, and each limit is kept.</p>
          <div className="study-gains">
            {gains.map(({ title, fields }, place) => (
              <Item
                key={title}
                title={title}
                onRemove={() =>
                  changeForm('Remove a gain', kind, (form) => withoutGain(form, place))
                }
              >
                <Controls {...{ kind, fields }} />
              </Item>
            ))}
          </div>
        </Panel>
      )}
    </div>
  );
}
