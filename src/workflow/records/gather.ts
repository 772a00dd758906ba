import { figure } from '../../base/phrases.ts';
import type { NamedFile } from '../../formats/signals.ts';
import type { Records } from '../../identify/estimate/records.ts';
import type { Model } from '../../lti/state-space.ts';
import { checkPairing, locate, readChannels } from './channels.ts';
import { chooseRoles, signWarnings } from './roles.ts';
import type { EstimateSettings } from './settings.ts';
import { commonSampleTime, guessedTimeBase, SAME_CLOCK, statedTimeBase } from './time-base.ts';

/** Drops the rounding of 1 / (1 / rate). */
const RATE_DIGITS = 12;

const differs = (time: number | null | undefined, from: number): time is number =>
  typeof time === 'number' && Math.abs(time - from) > SAME_CLOCK * from;

/** The signals and the sample rate that the settings pick from the files, and every guess made. */
export function gatherRecords(
  files: readonly NamedFile[],
  settings: EstimateSettings,
  controller?: Model,
): { records: Records; warnings: string[] } {
  const { roles, warnings } = chooseRoles(files, settings, controller !== undefined);
  const located = (['excitation', 'input', 'output'] as const).map((role) =>
    roles[role].map((selector) => locate(files, selector, `--${role}`)),
  );
  const clocks = settings.time ? locate(files, settings.time, '--time').selections : [];
  checkPairing(files, located.flat(), clocks);
  warnings.push(...signWarnings(located[2]));

  const stated = statedTimeBase(files, settings);
  const read = located.map((role) => role.map((one) => readChannels(one, stated?.sampleTime)));
  const told = read
    .flat()
    .flatMap(({ sampleTimes }) => sampleTimes.filter((time) => time !== undefined));
  const { sampleTime, warnings: timeWarnings } =
    stated ??
    (told.length > 0
      ? { sampleTime: commonSampleTime(told, 'the records'), warnings: [] }
      : guessedTimeBase(files));
  warnings.push(...timeWarnings);
  if (told.length > 0) warnings.push(...read.flat().flatMap((one) => one.warnings));

  const sampleRateHz = Number((1 / sampleTime).toPrecision(RATE_DIGITS));
  const rates = (time: number): string =>
    `${figure(1 / time, 7)} Hz, not ${figure(sampleRateHz, 7)} Hz`;
  for (const { source, variable } of located.flat().flatMap(({ selections }) => selections)) {
    if (differs(variable.sampleTime, sampleTime))
      warnings.push(`${source.name} says that it was sampled at ${rates(variable.sampleTime)}.`);
  }
  const controllerTime = controller?.system.Ts;
  if (differs(controllerTime, sampleTime))
    warnings.push(`The controller runs at ${rates(controllerTime)}.`);
  if (controllerTime === null)
    warnings.push(
      'The controller is continuous: if it ran sampled, give it with its Ts, or the phase is off.',
    );

  const [excitations, inputs, outputs] = read.map((role) =>
    role.flatMap(({ channels }) => channels),
  );
  return { records: { sampleRateHz, excitations, inputs, outputs, controller }, warnings };
}
