import { Plus, ArrowLeftRight, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlantStatus } from '../../../src/project/overview.ts';
import type { WorkspacePlant } from '../../../src/project/workspace.ts';
import { edit } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { chooseFiles } from '../../state/importing.ts';
import { showPlant, showTool, usePlantInView } from '../../state/navigation.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Panel } from '../../ui/layout.tsx';
import { ToneIcon, type Tone } from '../../ui/tone.tsx';
import { openEditor } from './typed/editor-state.ts';
import './data.css';

const statuses: Record<PlantStatus['status'], readonly [Tone, string]> = {
  'to-estimate': ['warning', 'To be estimated'],
  unreadable: ['warning', 'Needs a choice'],
  unconfirmed: ['warning', 'To be confirmed'],
  'to-fit': ['busy', 'Fitting…'],
  unfitted: ['danger', 'No model'],
  ready: ['success', 'Ready'],
};

export const waitsForUser = ({ status }: PlantStatus): boolean =>
  status === 'to-estimate' || status === 'unreadable' || status === 'unconfirmed';

/** Records keep their own name, also once they have given a response. */
export function caseName({ file, recording }: WorkspacePlant): string {
  const [first, ...more] = recording?.records ?? [{ file }];
  return more.length > 0 ? `${first.file} and ${more.length} more` : first.file;
}

export const editPlant = (
  label: string,
  place: number,
  change: (plant: WorkspacePlant) => Partial<WorkspacePlant>,
  gesture?: string,
): Promise<boolean> =>
  edit(
    label,
    ({ workspace }) => ({
      plants: workspace.plants.map((plant, k) =>
        k === place ? { ...plant, ...change(plant) } : plant,
      ),
    }),
    gesture,
  );

const removePlant = (place: number): Promise<boolean> =>
  edit('Remove a case', ({ workspace }) => ({ plants: workspace.plants.toSpliced(place, 1) }));

export function CasesPanel({
  canEdit = false,
  children,
}: {
  canEdit?: boolean;
  children?: ReactNode;
}): ReactNode {
  const { workspace, plants } = useProject();
  const inView = usePlantInView(plants.length);
  const isAlone = plants.length === 1;
  if (isAlone && !canEdit) return null;
  const add = (
    <Button variant="quiet" icon={Plus} onClick={chooseFiles}>
      Add a case
    </Button>
  );
  return (
    <Panel title={isAlone ? 'File' : 'Cases'} aside={canEdit && add}>
      <ul>
        {workspace.plants.map((plant, place) => {
          const file = caseName(plant);
          const [tone, status] = statuses[plants[place].status];
          return (
            <li key={place} className="row">
              <button
                type="button"
                className="row-button"
                title={file}
                aria-current={place === inView}
                onClick={() => showPlant(place)}
              >
                <ToneIcon tone={tone} />
                <span className="row-text">
                  <span className="truncated">{file}</span>{' '}
                  <span className="hint">{isAlone ? status : `Case ${place + 1} · ${status}`}</span>
                </span>
              </button>
              {canEdit && (
                <>
                  <IconButton
                    icon={ArrowLeftRight}
                    label={`Replace ${file}`}
                    onClick={() => chooseFiles({ place, as: 'replacement' })}
                  />
                  <IconButton
                    icon={Trash2}
                    label={`Remove ${file}`}
                    onClick={() => removePlant(place)}
                  />
                </>
              )}
            </li>
          );
        })}
      </ul>
      {children}
      {canEdit && (
        <div className="button-row">
          <Button onClick={() => openEditor()}>Type a model</Button>
          <Button onClick={() => showTool('excitation')}>Make an excitation</Button>
        </div>
      )}
    </Panel>
  );
}
