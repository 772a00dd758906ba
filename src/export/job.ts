// Settles an export's settings against its controller.
import { InputError } from '../base/errors.ts';
import { largest, logSpaced, range, smallest, sum } from '../base/numbers.ts';
import { counted } from '../base/phrases.ts';
import { abs } from '../linalg/complex.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import type { ExportSettings } from './settings.ts';
import type { ExportJob, Signal } from './target.ts';

export type ExportSubject = Pick<ExportJob, 'discrete' | 'continuous' | 'pid' | 'chain' | 'notes'>;

const DEFAULT_PREFIX = 'controller';
/** Leaves room for the longest suffix within the 31 characters that C99 and a PLC tell apart. */
const MAX_PREFIX_LENGTH = 15;
/** The gain that ties the two ranges is the highest over these shares of the sample rate. */
const GAIN_BAND = logSpaced(1e-3, 0.499, 200);

/** The ending keeps it from being a keyword or a name of a library. */
function prefixOf(name = ''): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^[^a-z]+/, '')
    .slice(0, MAX_PREFIX_LENGTH - '_ctl'.length)
    .replace(/_$/, '');
  return words === '' || words === DEFAULT_PREFIX ? DEFAULT_PREFIX : `${words}_ctl`;
}

function spread<Value>(
  values: readonly Value[] | undefined,
  count: number,
  flag: string,
  signal: string,
): Value[] | undefined {
  if (!values || values.length === count) return values && [...values];
  if (values.length === 1) return range(count).map(() => values[0]);
  throw new InputError(
    `${flag} has ${values.length} entries, but the controller has ${counted(count, signal)}: give one for all, or one for each.`,
  );
}

function peakGains(discrete: DiscreteSystem): Matrix {
  const response = systemResponse(
    discrete,
    GAIN_BAND.map((share) => share / discrete.Ts),
  );
  return discrete.D.map((_, i, j) =>
    largest(GAIN_BAND.map((_, k) => abs(responseEntry(response, k, i, j))).filter(Number.isFinite)),
  );
}

/** A missing range is the one at which the errors together just fill the commands'. */
function rangesOf(
  discrete: DiscreteSystem,
  errors: number[] | undefined,
  commands: number[] | undefined,
): [errors: number[], commands: number[]] {
  if (errors && commands) return [errors, commands];
  const gains = peakGains(discrete).toRows();
  if (errors) return [errors, gains.map((row) => sum(row.map((gain, j) => gain * errors[j])) || 1)];
  const full = commands ?? gains.map(() => 1);
  const filling = range(discrete.D.columns).map((j) =>
    smallest(gains.map((row, i) => full[i] / row[j])),
  );
  return [filling.map((size) => (size < Infinity ? size : 1)), full];
}

function requireExportable({ A, B, C, D, Ts }: DiscreteSystem): void {
  if (!(Ts > 0 && Ts < Infinity))
    throw new InputError('The controller has no sample time: discretize it before exporting.');
  if (D.data.length === 0 || ![A, B, C, D].every((matrix) => matrix.isFinite())) {
    throw new InputError(
      'The controller cannot be exported: give it an input, an output and finite entries.',
    );
  }
}

export function exportJob(subject: ExportSubject, settings: ExportSettings = {}): ExportJob {
  const { discrete } = subject;
  requireExportable(discrete);
  const counts = { error: discrete.D.columns, command: discrete.D.rows };
  type Side = keyof typeof counts;
  const each = <Value>(side: Side, what: string, values?: Value[]): Value[] | undefined =>
    spread(values, counts[side], `--${side}-${what}`, side);
  const limits = each('command', 'limit', settings.commandLimits) ?? null;
  const reach = limits?.map(([low, high]) => Math.max(-low, high));
  const givenErrors = each('error', 'range', settings.errorRange);
  const givenCommands = each('command', 'range', settings.commandRange) ?? reach;
  const [errorRanges, commandRanges] = rangesOf(discrete, givenErrors, givenCommands);
  if (reach?.some((size, i) => size > commandRanges[i]))
    throw new InputError('A command limit lies beyond --command-range: widen the range.');
  const signals = (side: Side, ranges: number[]): Signal[] => {
    const [names, units] = [settings[`${side}Names`], settings[`${side}Units`]];
    const [allNames, allUnits] = [each(side, 'name', names), each(side, 'unit', units)];
    const numbered = (name: string, k: number): string =>
      ranges.length > 1 ? `${name} ${k + 1}` : name;
    return ranges.map((size, k) => ({
      name: (names?.length === ranges.length && names[k]) || numbered(allNames?.[k] || side, k),
      unit: allUnits?.[k] ?? '',
      range: size,
    }));
  };
  return {
    ...subject,
    errors: signals('error', errorRanges),
    commands: signals('command', commandRanges),
    hasAssumedRanges: !givenErrors && !givenCommands,
    limits,
    precision: settings.precision ?? 'double',
    wordLength: settings.wordLength ?? 32,
    name: settings.name ?? null,
    prefix: prefixOf(settings.name),
  };
}
