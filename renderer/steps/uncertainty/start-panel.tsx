import { FileDown, FilePlus, FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { UncertainDesign, UncertainKind } from '../../../src/project/uncertain.ts';
import { act } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { useResource } from '../../state/resource.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { changeForm, loadStudy, saveStudy, studyExamples } from './actions.ts';

interface StartPanelProps {
  readonly kind: UncertainKind;
  readonly picker: ReactNode;
  /** After the form of this kind was filled anew. */
  readonly onLoad: (kind: UncertainKind) => void;
}

/** Where a typed study comes from, and where it goes. */
export function StartPanel({ kind, picker, onLoad }: StartPanelProps): ReactNode {
  const { name } = useProject();
  const examples = (useResource(studyExamples, {}).value ?? []).filter(
    ({ design }) => design.kind === kind,
  );
  async function load(label: string, design: UncertainDesign | undefined): Promise<void> {
    if (design && (await loadStudy(label, design))) onLoad(design.kind);
  }
  async function clear(): Promise<void> {
    if (await changeForm('Clear the study', kind, () => ({}))) onLoad(kind);
  }
  const open = (): void =>
    chooseFileToStore(async (file) => load(`Open ${file}`, await act('readStudy', { file })));
  return (
    <Panel title="Study">
      {picker}
      <SelectField<UncertainDesign | undefined>
        label="Load an example"
        value={undefined}
        options={[
          [undefined, 'Choose…'],
          ...examples.map(({ design, title }) => [design, title] as const),
        ]}
        onChange={(design) => load('Load the example', design)}
      />
      <div className="study-buttons" role="group" aria-label="Design file">
        <Button icon={FilePlus} onClick={clear}>
          Blank
        </Button>
        <Button icon={FileUp} title="Open a design file" onClick={open}>
          Open…
        </Button>
        <Button icon={FileDown} title="Save the design file" onClick={() => saveStudy(kind, name)}>
          Save…
        </Button>
      </div>
    </Panel>
  );
}
