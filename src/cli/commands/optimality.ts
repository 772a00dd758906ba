import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { DEFAULT_TOLERANCE } from '../../certify/optimality/verdict.ts';
import { isJsonObject } from '../../formats/json.ts';
import {
  DESIGN_FILE_VERSION,
  toleranceSchema,
  type DesignFileOf,
} from '../../workflow/design-file.ts';
import { isFolder, isSameFile } from '../../workflow/disk.ts';
import { execute } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { numberWhere, positive } from '../parsers.ts';
import { readJson } from '../read-json.ts';
import { designFileIn } from '../run-folder.ts';

interface OptimalityFlags extends OutputFlags {
  readonly controller?: string;
  readonly tolerance?: number;
  readonly timeLimit?: number;
}

type Files = Pick<DesignFileOf<'optimality'>, 'plant' | 'controller'>;

const EXAMPLES = `
Examples:
  loopwright optimality plant.json --controller controller.json
  loopwright optimality axis     (a folder from "synth --out", or "design --write-plant --out")`;

const jsonIfThere = (path: string): unknown => (existsSync(path) ? readJson(path) : undefined);

function plantIn(folder: string): Files['plant'] {
  const design = designFileIn(folder);
  if (design?.kind === 'synth') return design.plant;
  if (design?.kind !== 'design')
    throw new InputError(
      `${folder} holds no run of "design" or "synth": name a plant and its --controller.`,
    );
  if (!design.writePlant)
    throw new InputError(
      `${folder} holds no generalized plant: repeat the design with --write-plant.`,
    );
  if (design.plants.length > 1) {
    throw new InputError(
      `${folder} holds several cases, and the test is for one: name its plant-1.json with --controller ${join(folder, 'result.json')}.`,
    );
  }
  return { file: join(folder, 'plant.json') };
}

/** A design's controller.json is for the error, which its plant.json does not measure: only its result says how the two fit. */
function controllerFor(plant: string, controller: string): string {
  const result = join(dirname(controller), 'result.json');
  const isPair =
    basename(controller) === 'controller.json' &&
    /^plant(-\d+)?\.json$/.test(basename(plant)) &&
    isSameFile(dirname(plant), dirname(controller));
  const json = isPair ? jsonIfThere(result) : undefined;
  const isOwn =
    isJsonObject(json) &&
    json.kind === 'design' &&
    JSON.stringify(json.controller) === JSON.stringify(jsonIfThere(controller));
  return isOwn ? result : controller;
}

function filesOf(path: string, controller?: string): Files {
  const plant = isFolder(path) ? plantIn(path) : { file: path };
  if (controller !== undefined)
    return { plant, controller: { file: controllerFor(plant.file, controller) } };
  if (isFolder(path)) return { plant, controller: { file: join(path, 'result.json') } };
  throw new InputError(`Name the controller to test on ${path} with --controller.`);
}

export function addOptimality(program: Command): void {
  const command = program
    .command('optimality')
    .description('Test whether a controller is a local minimum of γ among those of its order')
    .argument(
      '<plant>',
      'a generalized plant, or the folder of a "synth" or "design --write-plant"',
    )
    .optionsGroup('Test:')
    .option('--controller <file>', "a model for u = K y, or a run's result.json")
    .option(
      '--tolerance <share>',
      `a smaller relative fall of γ does not count: 1e-7 to 0.01 (default: ${DEFAULT_TOLERANCE})`,
      numberWhere(
        (share) => toleranceSchema.safeParse(share).success,
        'a number from 1e-7 to 0.01',
      ),
    )
    .option('--time-limit <seconds>', 'stop by then, with what is known', positive)
    .addHelpText('after', EXAMPLES)
    .action((path: string, flags: OptimalityFlags) => {
      const { controller, tolerance, timeLimit } = flags;
      return execute(
        {
          version: DESIGN_FILE_VERSION,
          kind: 'optimality',
          ...filesOf(path, controller),
          tolerance,
          timeLimit,
        },
        flags,
      );
    });
  addOutputFlags(command, 'improved.json if a better controller is found');
}
