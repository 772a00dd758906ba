// Time records, and what they must satisfy before any spectrum is taken.
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import type { Model } from '../../lti/state-space.ts';
import { SHORTEST_BLOCK } from './settings.ts';

export interface Channel {
  readonly name: string;
  /** By experiment. */
  readonly samples: readonly Float64Array[];
}

/** A role that was not recorded is empty. With a controller, any two roles give the third. */
export interface Records {
  readonly sampleRateHz: number;
  /** What the plant receives: in closed loop, the controller's output plus the excitation. */
  readonly inputs: readonly Channel[];
  readonly outputs: readonly Channel[];
  /** The signal injected into a closed loop. */
  readonly excitations?: readonly Channel[];
  /** K in input = excitation − K·output. */
  readonly controller?: Model;
}

export const channelsOf = ({ excitations = [], inputs, outputs }: Records): Channel[] => [
  ...excitations,
  ...inputs,
  ...outputs,
];

/** The channels that drive the experiment. */
export const drivesOf = ({ excitations, inputs }: Records): readonly Channel[] =>
  excitations?.length ? excitations : inputs;

export const lengthsOf = (records: Records): number[] =>
  drivesOf(records)[0].samples.map(({ length }) => length);

export const namesOf = (channels: readonly Channel[]): string =>
  channels.map(({ name }) => name).join(', ');

export const isConstant = (samples: Float64Array): boolean =>
  samples.every((value) => value === samples[0]);

function checkRoles({ inputs, outputs, excitations = [], controller }: Records): void {
  const recorded = [inputs, outputs, excitations].filter((role) => role.length > 0);
  if (recorded.some((role) => role.length > limits.channels)) {
    throw new InputError(
      `A signal has more than ${limits.channels} channels: choose some of them, as in y(:,2).`,
    );
  }
  if (!controller) {
    if (inputs.length > 0 && outputs.length > 0) return;
    throw new InputError(
      'Give --input and --output; or --controller and any two of --excitation, --input and --output.',
    );
  }
  if (recorded.length !== 2) {
    throw new InputError(
      '--controller stands in for one signal that was not recorded: give it with exactly two of --excitation, --input and --output.',
    );
  }
  const { rows, columns } = controller.system.D;
  const wanted = [inputs.length || excitations.length, outputs.length || inputs.length];
  if (rows !== wanted[0] || columns !== wanted[1]) {
    throw new InputError(
      `The controller is ${rows}×${columns}, but these signals need one that is ${wanted.join('×')}: check --controller.`,
    );
  }
}

function checkSamples(channels: readonly Channel[]): void {
  const [first] = channels;
  for (const { name, samples } of channels) {
    if (samples.length !== first.samples.length) {
      throw new InputError(
        `${name} has ${counted(samples.length, 'experiment')} and ${first.name} has ${first.samples.length}: every signal must be recorded in each.`,
      );
    }
    samples.forEach((record, e) => {
      const where = samples.length > 1 ? `${name} of experiment ${e + 1}` : name;
      if (record.length !== first.samples[e].length) {
        throw new InputError(
          `${where} has ${counted(record.length, 'sample')} and ${first.name} has ${first.samples[e].length}: signals that were recorded together must be equally long.`,
        );
      }
      if (record.length < SHORTEST_BLOCK) {
        throw new InputError(
          `${where} with ${counted(record.length, 'sample')} is too short: choose a time record, or record for longer.`,
        );
      }
      const bad = record.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) {
        throw new InputError(
          `Sample ${bad + 1} of ${where} is ${record[bad]}: cut the record there, or repeat the measurement.`,
        );
      }
    });
  }
}

/** One recorded excitation that went to another input in each experiment, as a channel per input. */
function oneAtATime({ name, samples }: Channel): Channel[] {
  const silence = samples.map(({ length }) => new Float64Array(length));
  return range(samples.length).map((j) => ({
    name: `${name} of experiment ${j + 1}`,
    samples: samples.map((record, e) => (e === j ? record : silence[e])),
  }));
}

/** The records with one excitation per input, if there are any. Refuses what has no estimate. */
export function checkedRecords(given: Records): Records {
  checkRoles(given);
  checkSamples(channelsOf(given));
  const { inputs, outputs, excitations = [], controller } = given;
  const isShared =
    !controller &&
    excitations.length === 1 &&
    inputs.length > 1 &&
    excitations[0].samples.length === inputs.length;
  const records = isShared ? { ...given, excitations: oneAtATime(excitations[0]) } : given;
  const drives = drivesOf(records);
  if (inputs.length > 0 && drives.length !== inputs.length) {
    throw new InputError(
      `${counted(drives.length, 'excitation')} cannot go with ${counted(inputs.length, 'input')}: give one --excitation per input, or one experiment per input.`,
    );
  }
  const still = channelsOf(records).find(({ samples }) => samples.every(isConstant));
  if (!still) return records;
  throw new InputError(
    outputs.includes(still)
      ? `The output ${still.name} never changes: check the sensor, or choose another --output.`
      : `${still.name} is not excited: it never changes. Choose another signal, or add an experiment that drives it.`,
  );
}
