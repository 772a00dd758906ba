// The flags by which `design` goes on from an earlier controller.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { parseJson, validated } from '../formats/json.ts';
import { modelToJson, parseModel } from '../formats/model-json.ts';
import { decodeText } from '../formats/text.ts';
import { withPidParameters } from '../specify/pid-parameters.ts';
import { pidSettingsSchema, searchDepths, type DesignFileOf } from '../workflow/design-file.ts';
import { readBytes } from '../workflow/disk.ts';
import { anyNumber, listOf } from './flags.ts';

export interface StartFlags {
  readonly start?: string;
  readonly set?: [string, number][];
  readonly lock?: string[];
  readonly search?: (typeof searchDepths)[number];
}

const earlierResult = z.object({
  pid: z.array(pidSettingsSchema).min(1).nullish(),
  controller: z.unknown().optional(),
});

function assignment(text: string): [string, number] {
  const parts = text.split('=');
  if (parts.length !== 2)
    throw new InvalidArgumentError('Give NAME=VALUE, such as kp=70 or notch1.zeroHz=77.');
  return [parts[0], anyNumber(parts[1])];
}

export const addStartFlags = (command: Command): Command =>
  command
    .optionsGroup('Going on from an earlier controller:')
    .option('--start <file>', 'the result.json or controller.json of an earlier design')
    .option(
      '--set <name=value,…>',
      "change the start's PID parameters, such as kp or notch1.zeroHz",
      listOf(assignment),
    )
    .option('--lock <name,…>', 'keep these PID parameters as they are', listOf(String))
    .addOption(
      new Option(
        '--search <depth>',
        'none rates the start as it is (default: local with a start)',
      ).choices(searchDepths),
    );

export function startOf(
  { start, set, lock }: StartFlags,
  isPid: boolean,
): DesignFileOf<'design'>['start'] {
  if ((set ?? lock) && !(start && isPid))
    throw new InputError(
      '--set and --lock act on a PID: give --pid, and --start with the result.json of a PID design.',
    );
  if (start === undefined) return undefined;
  const value = parseJson(decodeText(readBytes(start), start), start);
  const { pid, controller = value } = validated(earlierResult, value, start);
  if (!isPid) return { controller: modelToJson(parseModel(controller, start)) };
  if (!pid)
    throw new InputError(
      `${start} holds no PID settings: give the result.json of a PID design, or ask for --order.`,
    );
  return { pid: withPidParameters(pid, new Map(set)), locked: lock };
}
