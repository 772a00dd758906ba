import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Roles } from '../../../../src/workflow/records/roles.ts';
import { chooseFiles } from '../../../state/importing.ts';
import { useProject } from '../../../state/app-state.ts';
import { useResource } from '../../../state/resource.ts';
import { fileContents } from '../../../state/resources.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { SelectField, type Options } from '../../../ui/choice.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { nameOptions } from '../contents-panel.tsx';
import { emptyDraft } from '../typed/draft.ts';
import { openEditor } from '../typed/editor-state.ts';
import { changeRecording, type RecordingProps } from './recording.ts';
import { channelOf, selectorOf, type Channel } from './selectors.ts';

export const roleTitles = { input: 'Input', output: 'Output', excitation: 'Excitation' };
const meanings = {
  input: 'drives the plant',
  output: 'the sensor',
  excitation: 'added in closed loop',
};

interface RoleProps {
  readonly place: number;
  readonly role: keyof Roles;
  readonly selectors: readonly string[];
  readonly signals: Options<string>;
}

function RoleFields({ place, role, selectors, signals }: RoleProps): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const title = roleTitles[role];
  async function set(row: number, channel?: Channel): Promise<void> {
    // What was taken by its name becomes the user's own choice here.
    await changeRecording(`Change the ${role}`, place, (recording) => {
      const next = (recording[role] ?? selectors).toSpliced(
        row,
        1,
        ...(channel ? [selectorOf(channel)] : []),
      );
      return { [role]: next.length > 0 ? next : undefined };
    });
    setAdding(false);
  }
  const channels = selectors.map((selector): Channel | undefined => channelOf(selector, signals));
  const rows = isAdding || channels.length === 0 ? [...channels, undefined] : channels;
  return (
    <div className="role" role="group" aria-label={title}>
      <div className="role-name">
        {title} <span className="hint">{meanings[role]}</span>
        {rows.at(-1) && (
          <button
            type="button"
            className="link"
            aria-label={`Add an ${role} channel`}
            onClick={() => setAdding(true)}
          >
            Add
          </button>
        )}
      </div>
      {rows.map((channel, row) => {
        const name = `${title} ${row + 1}`;
        const { signal, factor = 1 } = channel ?? {};
        const unlisted = signals.some(([other]) => other === signal)
          ? []
          : [
              [
                signal,
                signal ?? (role === 'excitation' && row === 0 ? 'None' : 'Choose…'),
              ] as const,
            ];
        return (
          <div key={row} className="channel">
            <div className="channel-fields">
              <SelectField<string | undefined>
                isLabelHidden
                id={row === 0 ? role : undefined}
                label={name}
                value={signal}
                options={[...unlisted, ...signals]}
                onChange={(chosen) => chosen && set(row, { signal: chosen, factor })}
              />
              <NumberField
                isLabelHidden
                label={`${name} factor`}
                unit="×"
                disabled={!signal}
                value={factor}
                rule={(value) => (value === 0 ? 'Not 0.' : undefined)}
                onCommit={(value) => signal && set(row, { signal, factor: value })}
              />
            </div>
            {(channel ?? isAdding) && (
              <IconButton
                icon={X}
                label={`Remove ${name.toLowerCase()}`}
                onClick={() => set(row)}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}

function ControllerFields({ place, recording: { controller } }: RecordingProps): ReactNode {
  const caseFile = useProject().workspace.plants[place].file;
  const { choices = [] } =
    useResource(fileContents, controller ? { file: controller.file } : null).value ?? {};
  const type = (): void =>
    openEditor({ ...emptyDraft, name: 'Controller' }, { as: 'controller', caseFile });
  return (
    <div className="role" role="group" aria-label="Known controller">
      <div className="role-name">
        Known controller <span className="hint">for a missing signal</span>
      </div>
      {controller ? (
        <div className="row file-line">
          <span className="truncated" title={controller.file}>
            {controller.file}
          </span>
          <IconButton
            id="controller"
            icon={X}
            label="Remove the controller"
            onClick={() =>
              changeRecording('Remove the controller', place, { controller: undefined })
            }
          />
        </div>
      ) : (
        <div className="button-row">
          <Button id="controller" onClick={() => chooseFiles({ place, as: 'controller' })}>
            From a file…
          </Button>
          <Button onClick={type}>Type it in</Button>
        </div>
      )}
      {controller && choices.length > 1 && (
        <SelectField
          id="variable"
          label="Variable"
          value={controller.table?.variable}
          options={nameOptions(choices, controller.table?.variable, 'Choose…')}
          onChange={(variable) =>
            changeRecording('Choose the controller', place, {
              controller: { ...controller, table: { variable } },
            })
          }
        />
      )}
    </div>
  );
}

/** `guessed` has the signals that were taken by their names. */
export function SignalsPanel(
  props: RecordingProps & { guessed?: Roles; signals: Options<string> },
): ReactNode {
  const { place, recording, guessed, signals } = props;
  return (
    <Panel title="Signals">
      {(['input', 'output', 'excitation'] as const).map((role) => (
        <RoleFields
          key={role}
          {...{ place, role, signals }}
          selectors={recording[role] ?? guessed?.[role] ?? []}
        />
      ))}
      <ControllerFields {...{ place, recording }} />
    </Panel>
  );
}
