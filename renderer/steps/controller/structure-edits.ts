import { range } from '../../../src/base/numbers.ts';
import type { Workspace } from '../../../src/project/workspace.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { Block, ChainEntry, ChainRequest } from '../../../src/specify/chain/schema.ts';
import { editAndSolve } from '../../state/solving.ts';

export type Structure = Workspace['structure'];
/** An entry of the controller; `undefined` stands for every axis without a chain of its own. */
export type Place = Pick<ChainEntry, 'output' | 'input'> | undefined;

export const blockTitles: Record<Block['type'], string> = {
  gain: 'Gain',
  pi: 'PI',
  pid: 'PID',
  'lead-lag': 'Lead-lag',
  notch: 'Notch',
  'inverse-notch': 'Inverse notch',
  'low-pass': 'Low-pass',
  'low-pass-1': 'First-order low-pass',
  free: 'Free filter',
  integrator: 'Integrator',
  'nyquist-zero': 'Zero at Nyquist',
  model: 'Given model',
};

/** Numbered where the chain has several of its type. */
export function blockTitle(blocks: readonly Block[], at: number): string {
  const alike = blocks.flatMap(({ type }, k) => (type === blocks[at].type ? k : []));
  return blockTitles[blocks[at].type] + (alike.length > 1 ? ` ${alike.indexOf(at) + 1}` : '');
}

export const placeTitle = ({ output, input }: NonNullable<Place>): string =>
  output === input ? `Axis ${output}` : `Axis ${input} to ${output}`;

export const choose = (structure: Structure): Promise<unknown> =>
  editAndSolve('Change the structure', () => ({ structure }), 'global');

/** Changes a part of a PID as it is when the edit's turn comes, so that quick edits add up. */
export const amend = (
  changes: Pick<ChainRequest, 'actuatorMatrix'> | { notches: number },
): Promise<unknown> =>
  editAndSolve(
    'Change the structure',
    ({ workspace: { structure } }) =>
      structure.kind === 'pid' ? { structure: { ...structure, ...changes } } : {},
    'global',
  );

const isAt = (place: Place) => (entry: ChainEntry) =>
  entry.output === place?.output && entry.input === place.input;

export const ownBlocks = ({ entries }: ChainRequest, place: Place): Block[] | undefined =>
  entries?.find(isAt(place))?.blocks;

export const blocksAt = (chain: ChainRequest, place: Place): Block[] =>
  ownBlocks(chain, place) ?? (place?.output === place?.input ? chain.diagonal : undefined) ?? [];

/** An entry that is left without blocks is zero again or, on the diagonal, like every axis. */
function withBlocks(chain: ChainRequest, place: Place, blocks: Block[]): ChainRequest {
  if (!place) return blocks.length > 0 ? { ...chain, diagonal: blocks } : chain;
  const entries = (chain.entries ?? []).filter((entry) => !isAt(place)(entry));
  if (blocks.length > 0) entries.push({ ...place, blocks });
  return { ...chain, entries: entries.length > 0 ? entries : undefined };
}

/** How the editor saves a change. `keepsController` where the chain stays the same transfer function. */
export type ChainEdit = (
  label: string,
  change: (chain: ChainRequest) => ChainRequest,
  keepsController?: boolean,
) => unknown;

export const changingBlocks =
  (place: Place, change: (blocks: Block[]) => Block[]) =>
  (chain: ChainRequest): ChainRequest =>
    withBlocks(chain, place, change(blocksAt(chain, place)));

/** For the workspace's chain, which the controller follows. */
export const editChain: ChainEdit = (label, change, keepsController) =>
  editAndSolve(
    label,
    ({ workspace: { structure } }) =>
      structure.kind === 'chain' ? { structure: change(structure) } : {},
    keepsController ? 'none' : 'global',
  );

/** The chains' outputs and inputs: behind a matrix that is not square, they are not the plant's. */
export const innerSize = (
  { actuatorMatrix, sensorMatrix }: ChainRequest,
  size: ChainSize,
): ChainSize => ({
  controls: Array.isArray(actuatorMatrix?.values) ? actuatorMatrix.values[0].length : size.controls,
  measurements: Array.isArray(sensorMatrix?.values)
    ? sensorMatrix.values.length
    : size.measurements,
});

/** Only a square controller has a chain for every axis, so in any other each axis gets it as its own. */
export function withMatrices(
  chain: ChainRequest,
  matrices: Pick<ChainRequest, 'actuatorMatrix' | 'sensorMatrix'>,
  size: ChainSize,
): ChainRequest {
  const changed = { ...chain, ...matrices };
  const { controls, measurements } = innerSize(changed, size);
  const { diagonal, entries = [] } = chain;
  if (controls === measurements || !diagonal) return changed;
  const own = range(Math.min(controls, measurements))
    .map((k) => ({ output: k + 1, input: k + 1, blocks: diagonal }))
    .filter((place) => !ownBlocks(chain, place));
  return { ...changed, diagonal: undefined, entries: [...own, ...entries] };
}
