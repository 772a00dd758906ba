// The disturbance and the measured sensitivity, checked against the loop that they are for.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { readInput } from '../../formats/input.ts';
import { selectPoints } from '../../lti/frequency-response.ts';
import { isDiscrete, type DiscreteSystem } from '../../lti/state-space.ts';
import type { Loop } from '../../verify/loop.ts';
import type { Disturbance } from '../../verify/spectra/predicted-error.ts';
import type { MeasuredSensitivity } from '../../verify/spectra/sensitivity-overlay.ts';
import { readController, sampledController } from '../given-controller.ts';
import { SAME_CLOCK } from '../records/time-base.ts';
import { readRecord, requireAxis, type ReadRecord, type RecordRole } from './read-record.ts';
import type { DisturbanceSettings, SensitivitySettings } from './settings.ts';

export type ReadFile = (file: string) => Uint8Array;

export const roleAt = (noun: RecordRole['noun'], flag: string, { discrete }: Loop): RecordRole => ({
  flag,
  noun,
  count: noun === 'input' ? discrete.D.rows : discrete.D.columns,
});

function earlierController(
  { file, controller, axis }: DisturbanceSettings,
  { discrete, cases }: Loop,
  readFile: ReadFile,
): DiscreteSystem {
  if (!controller) {
    throw new InputError(
      `${file} is an error under an earlier controller: name that with --earlier-controller.`,
    );
  }
  if (axis && discrete.D.columns > 1) {
    throw new InputError(
      `An earlier error is needed on every axis, since the loops are coupled: give ${file} without --disturbance-axis.`,
    );
  }
  const given = readController(controller, readFile(controller.file));
  const sampleRateHz = 1 / discrete.Ts;
  const earlier =
    given.systems.find(isDiscrete) ?? sampledController(given, { sampleRateHz }, cases).discrete;
  if (Math.abs(earlier.Ts - discrete.Ts) > SAME_CLOCK * discrete.Ts) {
    throw new InputError(
      `${controller.file} runs at ${figure(1 / earlier.Ts)} Hz and the loop at ${figure(sampleRateHz)} Hz, so their delays differ: give an --earlier-controller of the same rate.`,
    );
  }
  const [size, own] = [earlier, discrete].map(({ D }) => `${D.rows}×${D.columns}`);
  if (size === own) return earlier;
  throw new InputError(
    `${controller.file} is ${size}, but the loop needs a ${own} controller: change --earlier-controller.`,
  );
}

/** What a record that is slower or faster than the loop leaves out. */
function rateWarnings({ file, at }: DisturbanceSettings, rateHz: number, Ts: number): string[] {
  if (Math.abs(rateHz * Ts - 1) <= SAME_CLOCK) return [];
  const rates = `${file} is sampled at ${figure(rateHz)} Hz and the loop at ${figure(1 / Ts)} Hz`;
  return [
    rateHz * Ts < 1
      ? `${rates}: the prediction ends at ${figure(rateHz / 2)} Hz.`
      : `${rates}: what lies above ${figure(0.5 / Ts)} Hz is ${at === 'input' ? 'left out' : 'passed unchanged'}, and is not folded back.`,
  ];
}

/** A record for one `axis` leaves the others undisturbed. */
export function readDisturbance(
  source: DisturbanceSettings,
  loop: Loop,
  readFile: ReadFile,
): ReadRecord & Disturbance {
  const { file, at } = source;
  if (at !== 'error' && source.controller) {
    throw new InputError(
      `An earlier controller goes with a recorded error, but ${file} acts at the plant's ${at}: give --disturbance-at error, or leave out --earlier-controller.`,
    );
  }
  const place =
    at === 'error' ? { at, earlier: earlierController(source, loop, readFile) } : { at };
  const role = roleAt(at === 'input' ? at : 'output', '--disturbance', loop);
  const record = readRecord(readFile(file), source, role);
  return {
    ...record,
    ...place,
    samples: record.samples.map((channels) =>
      range(role.count).map(
        (i) => channels[record.axes.indexOf(i + 1)] ?? new Float64Array(channels[0].length),
      ),
    ),
    warnings: [...record.warnings, ...rateWarnings(source, record.sampleRateHz, loop.discrete.Ts)],
  };
}

export function readSensitivity(
  source: SensitivitySettings,
  loop: Loop,
  readFile: ReadFile,
): MeasuredSensitivity & { readonly warnings: string[] } {
  const { file, axis, side = 'output', bandHz: [lowHz, highHz] = [0, Infinity] } = source;
  const role = roleAt(side, '--sensitivity', loop);
  requireAxis(source, role);
  const input = readInput(readFile(file), file, source.table);
  if (input.kind !== 'response')
    throw new InputError(`${file} is a model: --sensitivity takes a measured frequency response.`);
  const { outputs, inputs } = input.response;
  if (outputs !== inputs || outputs !== (axis ? 1 : role.count)) {
    throw new InputError(
      `${file} is ${outputs}×${inputs}, and the plant has ${counted(role.count, side)}: give the whole ${side} sensitivity, or one diagonal entry with --sensitivity-axis.`,
    );
  }
  const topHz = Math.min(highHz, 0.5 / loop.discrete.Ts);
  const response = selectPoints(input.response, (hz) => hz > 0 && hz >= lowHz && hz <= topHz);
  if (response.frequencyHz.length === 0) {
    throw new InputError(
      `${file} has no lines from ${figure(lowHz)} to ${figure(topHz)} Hz: check the unit of its frequencies, or change --sensitivity-band.`,
    );
  }
  return { response, side, axis, warnings: input.warnings };
}
