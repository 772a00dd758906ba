import { ArchiveRestore, Download, Eye, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ProjectOverview, RunSummary } from '../../../src/project/overview.ts';
import type { Annotation } from '../../../src/project/workspace.ts';
import { isAnswer } from '../../../src/workflow/outcome.ts';
import { describeChanges, outcomes } from '../../loop/standing.ts';
import { homeOf } from '../../proofs/places.ts';
import { act, edit } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { awaitInHistory } from '../../state/awaited.ts';
import { notify } from '../../state/toasts.ts';
import { recall, saveRun, showRun } from '../../studies/studies.ts';
import { Button } from '../../ui/button.tsx';
import { Facts, type Fact } from '../../ui/figures.tsx';
import { formatMoment, formatSeconds } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';
import { TextField } from '../../ui/text-field.tsx';
import { Badge } from '../../ui/tone.tsx';
import { showStudy } from '../uncertainty/uncertainty-screen.tsx';

const [LONGEST_NAME, LONGEST_NOTE] = [200, 100_000];
const RESTORABLE: readonly RunSummary['kind'][] = ['design', 'fit', 'estimate'];

async function restore(runId: number): Promise<void> {
  if ((await act('restoreRun', { runId })) !== undefined)
    notify('success', `Restored run ${runId} with its data and settings. Undo takes it back.`);
}

async function repeat({ path }: ProjectOverview, { id, uncertain }: RunSummary): Promise<void> {
  const jobId = await act('repeatRun', { runId: id });
  if (!uncertain) awaitInHistory(jobId);
  else if (jobId !== undefined) showStudy(path, uncertain.study);
}

export function RunPanel({ run }: { run: RunSummary }): ReactNode {
  const { id, parents, seed, stale, message, study, kind, uncertain } = run;
  const project = useProject();
  const isInUse = project.workspace.controllerRun === id && stale.length === 0;
  const annotate = (field: keyof Annotation) => (text: string, gesture: string) =>
    act('annotateRun', ({ runs }) => {
      const { name, note } = runs.find((other) => other.id === id) ?? run;
      return {
        runId: id,
        annotation: { name, note, [field]: text },
        label: `Annotate run ${id}`,
        gesture,
      };
    });
  const origins = parents.length > 0 ? parents.map((parent) => `run ${parent}`) : run.files;
  const facts: Fact[] = [
    ['Finished', formatMoment(run.finishedAt)],
    ['Took', formatSeconds(run.seconds)],
    ...(origins.length > 0 ? [['Built on', origins.join(', ')] as const] : []),
    ...(run.output === null ? [] : [['Gave', run.output] as const]),
    ['Version', seed === null ? run.productVersion : `${run.productVersion}, seed ${seed}`],
  ];
  const home = homeOf(run);
  const { tone, label } = outcomes[run.status];
  return (
    <Panel title={`Run ${id}`} aside={<Badge tone={tone}>{label}</Badge>}>
      <TextField label="Name" value={run.name} maxLength={LONGEST_NAME} onSave={annotate('name')} />
      <TextField
        label="Note"
        rows={3}
        value={run.note}
        maxLength={LONGEST_NOTE}
        onSave={annotate('note')}
      />
      <Facts facts={facts} />
      {message && <p className="hint">{message}</p>}
      {stale.length > 0 && <p className="hint">Made before {describeChanges(stale)} changed.</p>}
      {study || home ? (
        <Button
          icon={Eye}
          onClick={() => (study ? recall(project, id, study) : home && showRun(project, id, home))}
        >
          Show this run
        </Button>
      ) : (
        RESTORABLE.includes(kind) && (
          <Button icon={ArchiveRestore} disabled={isInUse} onClick={() => restore(id)}>
            Restore this run
          </Button>
        )
      )}
      <Button icon={RotateCw} onClick={() => repeat(project, run)}>
        Run it again
      </Button>
      {/* A design is saved in Export, and a law in Uncertainty: both first ask what stands in the way. */}
      {kind !== 'design' && !uncertain && isAnswer(run) && (
        <Button icon={Download} onClick={() => saveRun(id, `${project.name} run ${id}`)}>
          Save the files…
        </Button>
      )}
    </Panel>
  );
}

export function NotesPanel(): ReactNode {
  return (
    <Panel title="Project">
      <TextField
        label="Project notes"
        rows={5}
        placeholder="The machine, how it was measured, what was tried"
        value={useProject().workspace.notes}
        maxLength={LONGEST_NOTE}
        onSave={(notes, gesture) => edit('Edit the notes', () => ({ notes }), gesture)}
      />
    </Panel>
  );
}
