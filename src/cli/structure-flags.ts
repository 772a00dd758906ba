// The flags that choose a controller's structure.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../base/errors.ts';
import { isJsonObject, validated } from '../formats/json.ts';
import {
  blockSchema,
  chainSchema,
  type Block,
  type ChainRequest,
} from '../specify/chain/schema.ts';
import type { FixedOrderMethod } from '../synthesize/methods/descriptions.ts';
import type { DesignFileOf } from '../workflow/design-file.ts';
import { listOf } from './parsers.ts';
import { readJson } from './read-json.ts';
import { changedPid, namedSettingsOf, readStart, type StartFlags } from './start.ts';

export interface StructureFlags extends StartFlags {
  readonly order?: number | 'full';
  readonly pid?: boolean;
  readonly notches?: number;
  readonly chain?: Block[];
  readonly structure?: string;
  readonly decouple?: boolean;
  readonly tuneDecoupling?: boolean;
}

type Chosen = Pick<DesignFileOf<'design'>, 'structure' | 'start'>;

const BLOCKS =
  'gain, pi, pid, lead-lag, notch, inverse-notch, low-pass, low-pass-1, free-N (any block of order N), integrator, nyquist-zero';

function block(text: string): Block {
  const order = /^free-(\d+)$/.exec(text.trim())?.[1];
  const written = order ? { type: 'free', order: Number(order) } : { type: text.trim() };
  const { data } = blockSchema.safeParse(written);
  if (data) return data;
  throw new InvalidArgumentError(`"${text}" is no block. Choose from ${BLOCKS}.`);
}

const chainOptions = (): Option[] => [
  new Option('--chain <block,…>', `these blocks in series on each axis: ${BLOCKS}`)
    .argParser(listOf(block))
    .conflicts(['order', 'pid', 'notches']),
  new Option(
    '--structure <file>',
    'JSON with chains for any entries, their values, bounds and matrices',
  ).conflicts(['order', 'pid', 'notches', 'chain']),
  new Option('--decouple', 'drive the plant through the matrix that decouples its rigid body'),
  new Option('--tune-decoupling', 'tune that matrix too'),
];

export const addChainFlags = (command: Command, group: string): Command =>
  chainOptions().reduce((all, option) => all.addOption(option), command.optionsGroup(group));

/** What the flags add to a PID or a chain. */
function extrasOf(
  flags: StructureFlags,
  own: Partial<ChainRequest> = {},
): Pick<ChainRequest, 'actuatorMatrix' | 'set' | 'bounds' | 'locked'> {
  const { decouple, tuneDecoupling: tuned } = flags;
  if (decouple && own.actuatorMatrix && flags.structure !== undefined)
    throw new InputError(
      `${flags.structure} has an "actuatorMatrix": remove it, or leave out --decouple.`,
    );
  const matrix =
    own.actuatorMatrix ?? ((decouple ?? tuned) ? { values: 'plant' as const } : undefined);
  return {
    actuatorMatrix: matrix && tuned ? { ...matrix, tuned } : matrix,
    ...namedSettingsOf(flags, own),
  };
}

function readChain(file: string): ChainRequest {
  const value = readJson(file);
  return validated(chainSchema, isJsonObject(value) ? { kind: 'chain', ...value } : value, file);
}

function chosenByOrder(flags: StructureFlags, order: number | 'full'): Chosen {
  const { set, bound, lock, decouple, tuneDecoupling, start } = flags;
  if (set ?? bound ?? lock ?? decouple ?? tuneDecoupling) {
    throw new InputError(
      '--set, --bound, --lock and --decouple act on a PID or a chain: give --pid or --chain in the place of --order.',
    );
  }
  return {
    structure: order === 'full' ? { kind: 'full-order' } : { kind: 'fixed-order', order },
    start: start === undefined ? undefined : readStart(start, false),
  };
}

/** Nothing where the flags name no structure. An earlier chain is a structure too. */
function chosenStructure(flags: StructureFlags): Chosen | undefined {
  const { order, pid, notches = 0, chain, structure: file } = flags;
  if (order !== undefined) return chosenByOrder(flags, order);
  const start = flags.start === undefined ? undefined : readStart(flags.start, true);
  if (pid && start && 'pid' in start) {
    const extras = extrasOf({ ...flags, set: undefined, lock: undefined });
    // A matrix's entries have names that the earlier PID lacks.
    if (!extras.actuatorMatrix)
      return { structure: { kind: 'pid', notches, ...extras }, start: changedPid(start, flags) };
  }
  if (pid) return { structure: { kind: 'pid', notches, ...extrasOf(flags) }, start };
  const earlier =
    start && 'chain' in start && flags.notches === undefined ? start.chain : undefined;
  const request = chain
    ? { kind: 'chain' as const, diagonal: chain }
    : file === undefined
      ? earlier
      : readChain(file);
  return request && { structure: { ...request, ...extrasOf(flags, request) }, start };
}

export function designStructure(
  flags: StructureFlags & { readonly method?: FixedOrderMethod },
): Chosen {
  const [found, { method = 'tune' }] = [chosenStructure(flags), flags];
  if (found && method === 'tune') return found;
  if (found?.structure.kind === 'fixed-order')
    return { ...found, structure: { ...found.structure, method } };
  if (found)
    throw new InputError(
      `The method "${method}" is for a fixed order: give --order N, or leave out --method.`,
    );
  throw new InputError(
    "Choose the controller's structure: --pid (with --notches N), --order N, --order full, --chain BLOCKS or --structure FILE.",
  );
}

export function synthStructure(
  flags: StructureFlags,
): Pick<DesignFileOf<'synth'>, 'structure' | 'start' | 'search'> {
  const { structure, start } = chosenStructure(flags) ?? {};
  if (start && !('chain' in start))
    throw new InputError(
      '"synth" goes on only from a chain: give the result.json of one to --start, without --order.',
    );
  return {
    structure: structure?.kind === 'chain' ? structure : undefined,
    start,
    search: flags.search,
  };
}
