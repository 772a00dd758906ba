// Commands that change something. They run in the order given, each on the state that the last left.
import type { ProjectOverview } from '../../src/project/overview.ts';
import type { Workspace } from '../../src/project/workspace.ts';
import type { CommandInput, CommandName, CommandOutput } from '../../src/service/commands/index.ts';
import { messageOf } from '../ui/message-of.ts';
import { refreshState, useAppState } from './app-state.ts';
import { call } from './call.ts';
import { notify } from './toasts.ts';

type Builder<Name extends CommandName> = (project: ProjectOverview) => CommandInput<Name>;
/** A command that returns nothing answers `null`, which tells it from a refusal. */
type Accepted<Output> = undefined extends Output ? NonNullable<Output> | null : Output;

let last: Promise<unknown> = Promise.resolve();

/** For several commands that make one change; `act` is for one. */
export function inTurn<Value>(send: () => Promise<Value>): Promise<Value | undefined> {
  const turn = last.then(async () => {
    try {
      const value = await send();
      // The state event travels apart from the reply, and may be the later one.
      await refreshState();
      return value;
    } catch (error) {
      notify('danger', messageOf(error));
      return undefined;
    }
  });
  last = turn;
  return turn;
}

function openProject(): ProjectOverview {
  const { project } = useAppState.getState();
  if (!project) throw new Error('The project was closed before the edit could be saved.');
  return project;
}

/**
 * Resolves once the state shows the effect. A refusal is shown to the user, and gives `undefined`. An input
 * that builds on the project is given as a function, which is called when its turn has come.
 */
export const act = <Name extends CommandName>(
  name: Name,
  input: CommandInput<Name> | Builder<Name>,
): Promise<Accepted<CommandOutput<Name>> | undefined> =>
  inTurn(async () => {
    const built = typeof input === 'function' ? (input as Builder<Name>)(openProject()) : input;
    return (await call(name, built)) as Accepted<CommandOutput<Name>>;
  });

export type Change = (project: ProjectOverview) => Partial<Workspace>;

/** `label` completes "Undo …". Returns whether the edit was saved. */
export async function edit(label: string, change: Change, gesture?: string): Promise<boolean> {
  const reply = await act('editWorkspace', (project) => ({
    changes: change(project),
    label,
    gesture,
  }));
  return reply !== undefined;
}

/** Edits that share a gesture undo as one. */
export const newGesture = (): string => crypto.randomUUID();
