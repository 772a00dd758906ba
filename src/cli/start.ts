// The flags by which a search goes on from an earlier controller, or is told of parameters by name.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { isJsonObject, validated } from '../formats/json.ts';
import { modelToJson, parseModel } from '../formats/model-json.ts';
import { chainSettingsSchema, type NamedSettings } from '../specify/chain/schema.ts';
import { withPidParameters } from '../specify/pid-parameters.ts';
import { pidSettingsSchema, searchDepths, type DesignFileOf } from '../workflow/design-file.ts';
import { anyNumber, gathered } from './parsers.ts';
import { readJson } from './read-json.ts';

type Bound = [number | null, number | null];
type Start = NonNullable<DesignFileOf<'design'>['start']>;

export interface StartFlags {
  readonly start?: string;
  readonly set?: [string, number][];
  readonly bound?: [string, Bound][];
  readonly lock?: string[];
  readonly search?: (typeof searchDepths)[number];
}

const earlierResult = z.object({
  pid: z.array(pidSettingsSchema).min(1).nullish(),
  chain: chainSettingsSchema.optional(),
  controller: z.unknown().optional(),
});

function assignment(text: string): [string, number] {
  const parts = text.split('=');
  if (parts.length !== 2)
    throw new InvalidArgumentError('Give NAME=VALUE, such as kp=70 or notch1.zeroHz=77.');
  return [parts[0], anyNumber(parts[1])];
}

function bound(text: string): [string, Bound] {
  const [, name, ...ends] = /^([^=]+)=([^:]*):([^:]*)$/.exec(text) ?? [];
  if (!name || ends.every((end) => end === ''))
    throw new InvalidArgumentError('Give NAME=LOW:HIGH, such as notch1.zeroHz=70:85 or kp=:500.');
  const [low, high] = ends.map((end) => (end === '' ? null : anyNumber(end)));
  return [name, [low, high]];
}

export const addStartFlags = (command: Command): Command =>
  command
    .optionsGroup('Starts, bounds and locks (parameters have the names that the summary gives):')
    .option(
      '--start <file>',
      'the result.json, structure.json or controller.json of an earlier run',
    )
    .option(
      '--set <name=value,…>',
      'values to start from, such as kp=70 or notch1.zeroHz=77',
      gathered(assignment),
    )
    .option('--bound <name=low:high,…>', 'keep parameters within these ranges', gathered(bound))
    .option('--lock <name,…>', 'keep these parameters as they are', gathered(String))
    .addOption(
      new Option(
        '--search <depth>',
        'none rates the start as it is (default: local with --start, else global)',
      ).choices(searchDepths),
    );

/** The flags' settings, on top of those that a structure has already. */
export const namedSettingsOf = (
  { set, bound: bounds, lock }: StartFlags,
  own: NamedSettings = {},
): NamedSettings => ({
  set: set ? { ...own.set, ...Object.fromEntries(set) } : own.set,
  bounds: bounds ? { ...own.bounds, ...Object.fromEntries(bounds) } : own.bounds,
  locked: lock ? [...(own.locked ?? []), ...lock] : own.locked,
});

/** The earlier controller: by its named settings, or as a model. */
export function readStart(file: string, isNamed: boolean): Start {
  const value = readJson(file);
  if (isNamed && isJsonObject(value) && value.kind === 'chain')
    return { chain: validated(chainSettingsSchema, value, file) };
  const { pid, chain, controller = value } = validated(earlierResult, value, file);
  if (!isNamed) return { controller: modelToJson(parseModel(controller, file)) };
  if (chain) return { chain };
  if (pid) return { pid };
  throw new InputError(
    `${file} holds no PID settings and no chain: give the result.json of such a design, or ask for --order.`,
  );
}

/** A PID start with the flags' values and locks in it. */
export const changedPid = (
  { pid }: Extract<Start, { pid: unknown }>,
  { set, lock }: StartFlags,
): Start => ({ pid: withPidParameters(pid, new Map(set)), locked: lock });
