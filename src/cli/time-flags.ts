// The flags of the simulation in `verify`, and in the report of `export`.
import { InvalidArgumentError, type Command } from 'commander';
import { limits } from '../base/limits.ts';
import type { Move, TimeSettings } from '../verify/time/settings.ts';
import { commandLimit } from './export-flags.ts';
import { chosen } from './flags.ts';
import { anyNumber, listOf, positive, wholeNumber } from './parsers.ts';

export interface TimeFlags {
  readonly axis?: number;
  readonly step?: number;
  readonly forceStep?: number;
  readonly move?: Move;
  readonly mass?: number;
  readonly commandLimit?: [number, number][];
  readonly settlingBand?: number;
  readonly duration?: number;
}

function size(text: string): number {
  const value = anyNumber(text);
  if (value !== 0) return value;
  throw new InvalidArgumentError('Give a number other than zero.');
}

function move(text: string): Move {
  const values = listOf(anyNumber)(text);
  const [distance, velocity, acceleration, jerk] = values;
  if (values.length === 4 && distance !== 0 && Math.min(velocity, acceleration, jerk) > 0)
    return { distance, velocity, acceleration, jerk };
  throw new InvalidArgumentError(
    'Give a distance and limits above zero on velocity, acceleration and jerk, such as 0.01,0.2,10,2000.',
  );
}

function limitAboutRest(text: string): [number, number] {
  const [low, high] = commandLimit(text);
  if (low < 0 && high > 0) return [low, high];
  throw new InvalidArgumentError(
    'The loop rests at a command of 0: give limits on both sides of it, counted from the working point.',
  );
}

export const addTimeFlags = (command: Command): Command =>
  command
    .optionsGroup(
      "Simulation (in the plant's units; a run without a size has size 1 and no limit):",
    )
    .option('--step <size>', 'a step of the reference', size)
    .option('--force-step <size>', "a step of disturbance at the plant's input", size)
    .option('--move <distance,velocity,acceleration,jerk>', 'a move within these limits', move)
    .option(
      '--mass <value>',
      "of the move's feedforward, 0 for none (default: the first case's)",
      anyNumber,
    )
    .option(
      '--settling-band <error>',
      'what counts as settled (default: 2 % of a step, 0.01 % of a move)',
      positive,
    )
    .option(
      '--duration <seconds>',
      'of a step, and after a move (default: until settled)',
      positive,
    )
    .option('--axis <n>', 'drive this axis alone, counted from 1', wholeNumber(1, limits.channels));

/** `export` has a flag of this name for the code, and its report follows that. */
export const addSimulatedLimit = (command: Command): Command =>
  command.option(
    '--command-limit <size|low:high,…>',
    'for all commands, or for each',
    listOf(limitAboutRest),
  );

export const timeSettings = (flags: TimeFlags): TimeSettings | undefined =>
  chosen({
    axis: flags.axis,
    step: flags.step,
    disturbance: flags.forceStep,
    move: flags.move,
    mass: flags.mass,
    commandLimits: flags.commandLimit,
    band: flags.settlingBand,
    duration: flags.duration,
  });
