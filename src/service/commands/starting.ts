// Where a search starts, and what it must keep: the current controller, its locks and its bounds.
import { InputError } from '../../base/errors.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { fingerprint } from '../../project/lineage.ts';
import type { Project } from '../../project/project.ts';
import type { Workspace } from '../../project/workspace.ts';
import { expandChain } from '../../specify/chain/expand.ts';
import { pidAsChain } from '../../specify/chain/pid-chain.ts';
import type { ChainSettings, NamedSettings } from '../../specify/chain/schema.ts';
import { chainParameters } from '../../specify/chain/settings.ts';
import type { AxisGoals } from '../../specify/goals.ts';
import { pidParameters } from '../../specify/pid-parameters.ts';
import type { PidSettings } from '../../specify/pid-settings.ts';
import type { DesignFileOf } from '../../workflow/design-file.ts';
import { isOfKind } from '../../workflow/outcome.ts';

type Design = DesignFileOf<'design'>;
type Search = NonNullable<Design['search']>;
type NamedStructure = Extract<Design['structure'], { kind: 'pid' | 'chain' }>;
type Beginning = Partial<Pick<Design, 'structure' | 'start'>>;

/** Settings by hand, in place of those of the current controller. */
export interface Typed {
  readonly pid?: PidSettings[] | null;
  readonly chain?: ChainSettings;
}

const namesOf = (parameters: readonly { name: string }[]): string[] =>
  parameters.map(({ name }) => name).sort();

function parameterNames(structure: NamedStructure, goals: readonly AxisGoals[]): string[] {
  const filtered = goals.map(({ rollOffOrder }) => rollOffOrder === 2);
  const request = structure.kind === 'pid' ? pidAsChain(structure, filtered) : structure;
  const size = { controls: goals.length, measurements: goals.length };
  return namesOf(chainParameters(expandChain(request, size, () => Matrix.identity(goals.length))));
}

function boundsOn(names: readonly string[], { bounds }: Workspace): NamedSettings {
  const own = Object.entries(bounds).filter(([name]) => names.includes(name));
  return own.length > 0 ? { bounds: Object.fromEntries(own) } : {};
}

/** Locks and bounds go by name, so they outlast a change of the structure that keeps their parameter. */
function namedBeginning(
  structure: NamedStructure,
  goals: readonly AxisGoals[],
  workspace: Workspace,
  { pid, chain }: Typed,
  search: Search,
): Beginning {
  const isPlainPid = structure.kind === 'pid' && !structure.actuatorMatrix;
  if (isPlainPid && pid?.[0].notches.length === structure.notches) {
    const names = pidParameters(pid).map(({ name }) => name);
    const locked = names.filter((name) => workspace.locked.includes(name));
    return {
      structure: { ...structure, ...boundsOn(names, workspace) },
      ...((search !== 'global' || locked.length > 0) && { start: { pid, locked } }),
    };
  }
  const names = parameterNames(structure, goals);
  const known = chain ? chainParameters(chain) : pidParameters(pid ?? []);
  const held = known.flatMap(({ name, value }): [string, number][] =>
    value !== undefined && names.includes(name) && workspace.locked.includes(name)
      ? [[name, value]]
      : [],
  );
  const isAlike = chain && fingerprint(namesOf(known)) === fingerprint(names);
  return {
    structure: {
      ...structure,
      ...boundsOn(names, workspace),
      ...(held.length > 0 && { set: Object.fromEntries(held), locked: held.map(([name]) => name) }),
    },
    ...(isAlike && search !== 'global' && { start: { chain } }),
  };
}

/** Only the tuner goes on from a controller. It also stands in for the other methods in a preview, being quick. */
function orderBeginning(
  { method = 'tune', ...tuned }: Extract<Design['structure'], { kind: 'fixed-order' }>,
  controller: object,
  search: Search,
): Beginning {
  if (search === 'global' || (search === 'local' && method !== 'tune')) return {};
  return { start: { controller }, ...(search === 'quick' && { structure: tuned }) };
}

const asSensed = ({ plants, structure }: Design): string =>
  fingerprint([plants, structure.kind === 'chain' ? structure.sensorMatrix : undefined]);

/** The design going on from the current controller, if that is of the structure and size asked for now. */
export function startedFromCurrent(
  project: Project,
  afresh: Design,
  goals: readonly AxisGoals[],
  search: Search,
  typed?: Typed,
): { design: Design; parents: number[] } {
  const workspace = project.workspace();
  const run = project.runs.all().find(({ id }) => id === workspace.controllerRun);
  const current =
    run && isOfKind(run.result, 'design') && run.result.goals.length === goals.length
      ? run.result
      : undefined;
  const { structure } = afresh;
  let begun: Beginning = {};
  if (structure.kind === 'pid' || structure.kind === 'chain')
    begun = namedBeginning(structure, goals, workspace, typed ?? current ?? {}, search);
  else if (structure.kind === 'fixed-order' && current?.controller.A.length === structure.order)
    begun = typed ? {} : orderBeginning(structure, current.controller, search);
  if (typed && !begun.start && search !== 'global')
    throw new InputError(
      `These ${typed.pid ? 'PID' : 'chain'} settings are not of the structure that is chosen.`,
    );
  const isNewPlant = run?.design.kind === 'design' && asSensed(run.design) !== asSensed(afresh);
  // The decoupling was that of the plant as it was then.
  if (begun.start && 'chain' in begun.start && isNewPlant && search !== 'none')
    begun = { ...begun, start: { chain: { ...begun.start.chain, actuatorMatrix: undefined } } };
  const isBuiltOn = begun.start ?? (begun.structure && 'set' in begun.structure);
  return {
    design: { ...afresh, ...begun, ...(begun.start && { search }) },
    parents: run && isBuiltOn ? [run.id] : [],
  };
}
