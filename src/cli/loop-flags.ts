// How `verify` and `export` are told of a loop: by a design's folder, or by a controller and its plants.
import { basename, dirname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../base/errors.ts';
import type { TableOptions } from '../formats/table/options.ts';
import { discretizationMethods, type DiscretizationMethod } from '../lti/discretize.ts';
import { targetFor } from '../workflow/chain-target.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../workflow/design-file.ts';
import { isFolder } from '../workflow/disk.ts';
import { addFitFlags, addTableFlags, fitOptions, tableOptions, type FitFlags } from './flags.ts';
import { nonNegative, positive } from './parsers.ts';
import { designFileIn } from './run-folder.ts';

export interface SamplingFlags {
  readonly sampleRate?: number;
  readonly discretization?: DiscretizationMethod;
  readonly prewarp?: number;
  readonly extraDelay?: number;
}

export interface LoopFlags extends SamplingFlags, FitFlags, TableOptions {
  readonly fitOrder?: number;
  /** False for `--no-fit`. */
  readonly fit?: boolean;
}

export type LoopFields = Pick<
  DesignFileOf<'export'>,
  'version' | 'controller' | 'plants' | 'fit' | 'noFit' | 'target'
>;

/** All but the rate, which only some commands require. */
export const addSamplingFlags = (command: Command): Command =>
  command
    .addOption(
      new Option(
        '--discretization <method>',
        '(default: foh, or tustin for a sampled model)',
      ).choices(discretizationMethods),
    )
    .option('--prewarp <hz>', 'where tustin is to be exact', positive)
    .option(
      '--extra-delay <seconds>',
      'hold and computing delay that the plant lacks (default: 1.5 samples for a model that states no delay, else 0)',
      nonNegative,
    );

export function addLoopArguments(command: Command): Command {
  command
    .argument('<controller>', 'the folder that design --out wrote, or a model for u = K (r − y)')
    .argument('[plant...]', "responses or models to close the loop on (default: the design's)")
    .optionsGroup("Real-time target (default: the design's):")
    .option('--sample-rate <hz>', 'at which a continuous controller is to run', positive);
  addFitFlags(addSamplingFlags(command), '--fit-order').option(
    '--no-fit',
    'judge the measured lines without a model',
  );
  return addTableFlags(command);
}

/** The folder of a design, where the path is one or names its result or design file. */
function designFolder(path: string): string | undefined {
  if (isFolder(path)) return path;
  return ['result.json', 'design.json'].includes(basename(path)) ? dirname(path) : undefined;
}

function designIn(folder: string): DesignFileOf<'design'> {
  const design = designFileIn(folder);
  if (design?.kind === 'design') return design;
  throw new InputError(
    `${folder} is not the folder of a design: give one that "design --out" wrote, or a controller's file.`,
  );
}

/** The design that a controller's path names, if it names one. */
export function designAt(controller: string): DesignFileOf<'design'> | undefined {
  const folder = designFolder(controller);
  return folder === undefined ? undefined : designIn(folder);
}

export function loopFields(controller: string, plants: string[], flags: LoopFlags): LoopFields {
  const folder = designFolder(controller);
  const design = designAt(controller);
  const own = plants.length > 0 ? undefined : design;
  const isResampled = [flags.sampleRate, flags.discretization, flags.prewarp].some(Boolean);
  const kept = design && isResampled ? targetFor(design.structure, design.target) : undefined;
  return {
    version: DESIGN_FILE_VERSION,
    controller: { file: folder === undefined ? controller : join(folder, 'result.json') },
    plants: own?.plants ?? plants.map((file) => ({ file, table: tableOptions(flags) })),
    fit: fitOptions(flags, flags.fitOrder) ?? own?.fit,
    noFit: flags.fit === false || own?.noFit,
    target: {
      sampleRateHz: flags.sampleRate,
      discretization: flags.discretization ?? kept?.discretization,
      prewarpHz: flags.prewarp ?? (flags.discretization ? undefined : kept?.prewarpHz),
      extraDelay: flags.extraDelay ?? design?.target.extraDelay,
    },
  };
}
