// The flags of `design` that choose the problem and shape its weights.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../base/errors.ts';
import { isJsonObject } from '../formats/json.ts';
import { typedWeight } from '../specify/own-weights.ts';
import {
  DEEPEST_PEAK_DB,
  problemKinds,
  weightNames,
  type OwnWeight,
  type Peak,
  type WeightName,
  type WeightSettings,
} from '../specify/weight-settings.ts';
import { positive, repeatable } from './parsers.ts';
import { readJson } from './read-json.ts';

export type WeightFlags = Readonly<Partial<Record<`weight${Capitalize<WeightName>}`, string[]>>> & {
  readonly problem?: WeightSettings['problem'];
  readonly peak?: Peak[];
  readonly sampleRate: number;
};

const WEIGHT_HELP: Record<WeightName, string> = {
  s: 'W1, on the error: an expression in s or z, or a .json model; a leading * multiplies the recipe',
  ks: "W2, on the control, in the plant's units; likewise",
  t: 'W3, on the output, which bounds T; likewise',
  output: "V1, the shape of the disturbance at the plant's output; likewise",
  input: "V2, the shape of the disturbance at the plant's input, in its units; likewise",
};

/** Takes a leading `axis2=` off a value. */
export function onAxis(text: string): { axis?: number; rest: string } {
  const match = /^\s*axis([1-9]\d{0,5})=(.*)$/s.exec(text);
  return match ? { axis: Number(match[1]), rest: match[2] } : { rest: text };
}

function peakOf(text: string): Peak {
  const { axis, rest } = onAxis(text);
  const parts = rest.split(':');
  if (parts.length < 2 || parts.length > 3)
    throw new InvalidArgumentError('Give HZ:DB or HZ:DB:WIDTH, such as 50:20 or axis2=50:20:1.');
  const numbers = parts.map(positive);
  if (numbers[1] <= DEEPEST_PEAK_DB)
    return { axis, hz: numbers[0], db: numbers[1], widthHz: numbers.at(2) };
  throw new InvalidArgumentError(`Give a height of at most ${DEEPEST_PEAK_DB} dB.`);
}

/** A file's model goes into the design file, which then stands on its own. */
function modelOf(text: string, sampleRateHz: number): object {
  if (!/\.json$/i.test(text)) return typedWeight(text, sampleRateHz);
  const model = readJson(text);
  if (isJsonObject(model)) return model;
  throw new InputError(`${text} holds no model: give an object such as { "tf": "1/(s + 1)" }.`);
}

export function weightSettings(flags: WeightFlags): WeightSettings {
  const texts: Record<WeightName, string[] | undefined> = {
    s: flags.weightS,
    ks: flags.weightKs,
    t: flags.weightT,
    output: flags.weightOutput,
    input: flags.weightInput,
  };
  const weights = weightNames.flatMap((on) =>
    (texts[on] ?? []).map((text): OwnWeight => {
      const { axis, rest } = onAxis(text);
      const model = modelOf(rest.replace(/^\s*\*/, '').trim(), flags.sampleRate);
      return { on, axis, model, multiply: /^\s*\*/.test(rest) || undefined };
    }),
  );
  return {
    problem: flags.problem,
    weights: weights.length > 0 ? weights : undefined,
    peaks: flags.peak,
  };
}

export function addWeightFlags(command: Command): Command {
  command
    .optionsGroup('Weights (repeatable; begin a value with axis2= for that axis alone):')
    .addOption(
      new Option('--problem <kind>', 'mixed-sensitivity is S/KS/T (default: four-block)').choices(
        problemKinds,
      ),
    )
    .option(
      '--peak <hz:db[:width]>',
      'reject a known disturbance by so many dB more, over a width in Hz (default: 4 % of hz)',
      repeatable(peakOf),
    );
  for (const name of weightNames)
    command.option(`--weight-${name} <expr>`, WEIGHT_HELP[name], repeatable(String));
  return command;
}
