import { join } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { certifyMethods, type CertifyMethod } from '../../certify/methods.ts';
import { validated } from '../../formats/json.ts';
import type { AxisGoals } from '../../specify/goals.ts';
import { objectiveNames, type ObjectiveName } from '../../synthesize/objectives.ts';
import { CERTIFICATE_FILE } from '../../workflow/certify/files.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../../workflow/design-file.ts';
import { isFolder } from '../../workflow/disk.ts';
import { numericGoals } from '../../workflow/numeric-goals.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { anyNumber, gathered, numberWhere, positive, wholeNumber } from '../parsers.ts';
import { readJson } from '../read-json.ts';
import { designFileIn } from '../run-folder.ts';

interface CertifyFlags extends OutputFlags {
  readonly around?: string;
  readonly box?: number;
  readonly ball?: number;
  readonly factor?: number;
  readonly vary?: string[];
  readonly range?: [string, [number, number]][];
  readonly method?: CertifyMethod;
  readonly objective?: ObjectiveName;
  readonly degree?: number;
  readonly tolerance?: number;
  readonly timeLimit?: number;
  readonly map?: boolean;
  readonly plan?: boolean;
}

type Loop = Pick<
  DesignFileOf<'certify'>,
  'plants' | 'around' | 'fit' | 'goals' | 'target' | 'spectra' | 'direct' | 'noFit' | 'objective'
>;

const EXAMPLES = `
Examples:
  loopwright certify plant.json --around controller.json --box 5 --out proof
  loopwright certify axis --factor 10          (a folder from "design --pid --out")
  loopwright certify axis --factor 10 --range notch1.zeroHz=400:600 --tolerance 0.05`;

function namedRange(text: string): [string, [number, number]] {
  const [, name, low, high] = /^([^=]+)=([^:]+):([^:]+)$/.exec(text) ?? [];
  if (name) return [name, [anyNumber(low), anyNumber(high)]];
  throw new InvalidArgumentError('Give NAME=LOW:HIGH, such as kp=50:500.');
}

const foundGoals = z.object({ goals: z.array(z.custom<AxisGoals>()) });

function loopIn(folder: string): Loop {
  const [design, result] = [designFileIn(folder), join(folder, 'result.json')];
  const around = { file: result };
  if (design?.kind === 'synth')
    return {
      plants: [design.plant, ...(design.otherPlants ?? [])],
      around,
      objective: design.objective,
    };
  if (design?.kind !== 'design')
    throw new InputError(
      `${folder} holds no run of "design" or "synth": name a plant and its controller with --around.`,
    );
  const { plants, fit, target, spectra, direct, noFit } = design;
  const goals = numericGoals(design.goals, validated(foundGoals, readJson(result), result).goals);
  return { plants, fit, goals, target, spectra, direct, noFit, around };
}

function loopOf(paths: string[], { around }: CertifyFlags): Loop {
  const own = paths.length === 1 && isFolder(paths[0]) ? loopIn(paths[0]) : undefined;
  if (around !== undefined)
    return { plants: paths.map((file) => ({ file })), ...own, around: { file: around } };
  if (own) return own;
  throw new InputError(`Name the controller that the region lies around with --around.`);
}

export function addCertify(program: Command): void {
  const command = program
    .command('certify')
    .description('Prove a lower bound on γ over a region of controllers')
    .argument(
      '<plant...>',
      'a generalized plant or its cases, or the folder of a "design" or "synth"',
    )
    .optionsGroup('Region:')
    .option(
      '--around <file>',
      "a model for u = K y, or a run's result.json (default: the folder's)",
    )
    .option('--box <radius>', 'each parameter lies within this of the given one', positive)
    .option('--ball <radius>', 'all together do, in the Euclidean norm', positive)
    .option(
      '--factor <ratio>',
      'each spans this ratio about the given one',
      numberWhere((ratio) => ratio > 1, 'a number above 1'),
    )
    .option(
      '--vary <name,…>',
      'what those apply to, such as D1_1 or kp (default: all entries of a model, the gains of a structure)',
      gathered(String),
    )
    .option('--range <name=low:high,…>', 'a range of its own', gathered(namedRange))
    .optionsGroup('Method:')
    .addOption(
      new Option('--method <name>', "(default: by the problem's size)").choices(certifyMethods),
    )
    .addOption(
      new Option('--objective <norm>', 'the norm to bound (default: hinf)').choices(objectiveNames),
    )
    .option(
      '--degree <n>',
      "of a relaxation's dual variable (default: raised while time allows)",
      wholeNumber(0, limits.exponent),
    )
    .option(
      '--tolerance <share>',
      'the gap to reach (default: 0.01, or 0.001 for a relaxation)',
      numberWhere((share) => share >= 1e-5 && share <= 1, 'a number from 1e-5 to 1'),
    )
    .option('--time-limit <seconds>', 'stop by then, with what is proven', positive)
    .option('--map', 'also compute γ on a grid, for two parameters')
    .option('--plan', 'only show the parameters, the size and the likely time')
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], flags: CertifyFlags) => {
      const { box, ball, factor, vary, range, method, degree, tolerance, timeLimit, map } = flags;
      const loop = loopOf(paths, flags);
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'certify',
          ...loop,
          objective: flags.objective ?? loop.objective,
          ...{ box, ball, factor, vary, ranges: range && Object.fromEntries(range) },
          ...{ method, degree, tolerance, timeLimit, map, planOnly: flags.plan },
        },
        flags,
      );
    });
  addOutputFlags(command, 'certificate.json, and the best controller as best.json');
}

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('Recheck a saved certificate')
    .argument('<certificate>', 'a certificate.json, or the folder that holds it')
    .action((path: string, flags: OutputFlags) => {
      const file = isFolder(path) ? join(path, CERTIFICATE_FILE) : path;
      return execute({ version: DESIGN_FILE_VERSION, kind: 'check', certificate: { file } }, flags);
    });
  addOutputFlags(command);
}
