import { Check } from 'lucide-react';
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { BodePlot } from '../../../plots/index.ts';
import { useProject } from '../../../state/app-state.ts';
import { showTool } from '../../../state/navigation.ts';
import { Button } from '../../../ui/button.tsx';
import { Segmented, SelectField } from '../../../ui/choice.tsx';
import { Field } from '../../../ui/field.tsx';
import { Card, Panel, Screen } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { notNegative, positive } from '../../../ui/rules.ts';
import { GivenModelPanel, GivenModelPlot } from '../../model/given-model.tsx';
import { ModesPanel } from '../../model/modes-panel.tsx';
import { readDraft, type Draft } from './draft.ts';
import { changeDraft, saveModel, useEditor } from './editor-state.ts';
import { modelForms } from './model-forms.tsx';

const LONGEST_NAME = 100;

function SettingsPanel({ draft, title }: { draft: Draft; title: string }): ReactNode {
  const { name, form, gain, hasShapes, Ts, delay } = draft;
  return (
    <Panel title={title}>
      <Field id="model-name" label="Name" isStacked>
        <input
          id="model-name"
          className="input"
          type="text"
          autoComplete="off"
          maxLength={LONGEST_NAME}
          value={name}
          onChange={(event) => changeDraft({ name: event.target.value })}
        />
      </Field>
      {form === 'modes' ? (
        <>
          <NumberField
            label="Gain on all modes"
            digits={12}
            value={gain}
            onCommit={(value) => changeDraft({ gain: value })}
          />
          <SelectField
            label="Axes"
            value={hasShapes}
            options={[
              [false, 'One'],
              [true, 'Several, by shapes'],
            ]}
            onChange={(value) => changeDraft({ hasShapes: value })}
          />
        </>
      ) : (
        <NumberField
          label="Sample rate"
          unit="Hz"
          placeholder="Continuous"
          value={Ts && 1 / Ts}
          rule={positive}
          onCommit={(hz) => changeDraft({ Ts: 1 / hz })}
          onClear={() => changeDraft({ Ts: undefined })}
        />
      )}
      <NumberField
        label="Delay"
        unit="µs"
        placeholder="None"
        value={delay && delay * 1e6}
        rule={notNegative}
        onCommit={(microseconds) => changeDraft({ delay: microseconds / 1e6 })}
        onClear={() => changeDraft({ delay: undefined })}
      />
    </Panel>
  );
}

export function ModelEditor(): ReactNode {
  const { draft, purpose } = useEditor();
  const drawn = useDeferredValue(draft);
  const { model, problem } = useMemo(() => readDraft(drawn), [drawn]);
  const Form = modelForms[draft.form];
  const isController = purpose?.as === 'controller';
  const isFurtherCase = useProject().plants.length > 0 && !purpose;
  // Leaving a field for the button changes the draft after the last render.
  const save = (): unknown => {
    const { text } = readDraft(useEditor.getState().draft);
    return text && saveModel(text);
  };
  return (
    <Screen
      panels={
        <>
          <SettingsPanel
            draft={draft}
            title={isController ? 'Controller as it ran' : 'Model of the plant'}
          />
          {model && <GivenModelPanel title="As understood" model={model} />}
          {model && <ModesPanel model={model} />}
        </>
      }
      footer={
        <>
          <Button variant="primary" icon={Check} disabled={!model} onClick={save}>
            {isFurtherCase
              ? 'Add as a further case'
              : `Use this ${isController ? 'controller' : 'model'}`}
          </Button>
          <Button onClick={() => showTool(undefined)}>Cancel</Button>
        </>
      }
    >
      <Card kind="flush">
        <div className="card-header">
          <Segmented<Draft['form']>
            label="Form of the model"
            value={draft.form}
            options={[
              ['tf', 'Transfer function'],
              ['state-space', 'State space'],
              ['modes', 'Modes'],
            ]}
            onChange={(form) => changeDraft({ form })}
          />
        </div>
        <div className="model-form">
          <Form draft={draft} />
          <p className="model-problem" role="status">
            {problem}
          </p>
        </div>
      </Card>
      {model ? (
        <GivenModelPlot model={model} />
      ) : (
        <Card kind="tall-plot">
          <BodePlot
            title="Response of the model"
            responses={[]}
            emptyText="Shown once the model is complete"
          />
        </Card>
      )}
    </Screen>
  );
}
