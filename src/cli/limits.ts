// The flags for hard limits, the highest bandwidth and direct tuning.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  boundedResponses,
  responseBoundSchema,
  type ResponseBound,
} from '../specify/hard-limits.ts';
import type { DesignFileOf } from '../workflow/design-file.ts';
import { chosen } from './flags.ts';
import { anyNumber, listOf, positive } from './parsers.ts';

export interface LimitFlags {
  readonly bandwidth: Bandwidth;
  readonly maxSensitivity?: number;
  readonly minGainMargin?: number;
  readonly minPhaseMargin?: number;
  readonly minDecay?: number;
  readonly limit?: ResponseBound[];
  readonly direct?: boolean;
  /** False after `--no-fit`. */
  readonly fit: boolean;
}

type Bandwidth = { bandwidthHz: number[] } | { bandwidthHz: 'max'; bandwidthRatios?: number[] };

export function bandwidth(text: string): Bandwidth {
  if (text === 'max') return { bandwidthHz: text };
  if (text.startsWith('max:'))
    return { bandwidthHz: 'max', bandwidthRatios: listOf(positive)(text.slice(4)) };
  return { bandwidthHz: listOf(positive)(text) };
}

function bound(text: string, earlier: ResponseBound[] = []): ResponseBound[] {
  const parts =
    /^(?<response>\w+)(?:\[(?<entry>\d+,\d+)\])?:(?<points>[^=,]+=[^=,]+(?:,[^=,]+=[^=,]+)*)$/.exec(
      text.replaceAll(' ', ''),
    )?.groups as Partial<Record<string, string>> | undefined;
  const { data } = responseBoundSchema.safeParse({
    response: parts?.response,
    entry: parts?.entry?.split(',').map(Number),
    points: parts?.points?.split(',').map((point) => {
      const [hz, db] = point.split('=').map(anyNumber);
      return { hz, db };
    }),
  });
  if (data) return [...earlier, data];
  throw new InvalidArgumentError(
    `Give one of ${boundedResponses.join(', ')}, then pairs of Hz=dB at rising frequencies above zero, such as S:1=-40,10=-20. One entry is named as T[1,2]:100=-6,500=-30.`,
  );
}

function phaseMargin(text: string): number {
  const degrees = positive(text);
  if (degrees < 180) return degrees;
  throw new InvalidArgumentError('Give an angle below 180, in degrees.');
}

export const minDecayOption = (): Option =>
  new Option(
    '--min-decay <rate>',
    'every mode of the loop dies out as exp(−rate·t) or faster; in 1/s',
  ).argParser(positive);

export function addLimitFlags(command: Command): Command {
  return command
    .optionsGroup('Hard limits (kept by the sampled loop on every case, whatever they cost in γ):')
    .option('--max-sensitivity <db>', 'the highest sensitivity peak', positive)
    .option('--min-gain-margin <db>', 'up and down, on each axis', positive)
    .option('--min-phase-margin <degrees>', 'on each axis', phaseMargin)
    .addOption(minDecayOption())
    .option(
      '--limit <bound>',
      `a bound on ${boundedResponses.join(', ')} through points Hz=dB, such as S:1=-40,10=-20 or T[1,2]:100=-6,500=-30; may be repeated`,
      bound,
    )
    .optionsGroup('Tuning on the measurement:')
    .option(
      '--direct',
      'tune on the measured lines; a fit only gives starts, and the response beyond them',
    )
    .option(
      '--no-fit',
      'the same with no fit: asymptotes and the peaks of the data take its place',
    );
}

/** The limits and the way of tuning that the flags give. */
export function steeringFields(
  flags: Omit<LimitFlags, 'bandwidth'>,
): Pick<DesignFileOf<'design'>, 'limits' | 'direct' | 'noFit'> {
  const limits = {
    maxSensitivityDb: flags.maxSensitivity,
    minGainMarginDb: flags.minGainMargin,
    minPhaseMarginDegrees: flags.minPhaseMargin,
    minDecayRate: flags.minDecay,
    bounds: flags.limit,
  };
  return {
    limits: chosen(limits),
    ...(flags.fit ? { direct: flags.direct } : { direct: true, noFit: true }),
  };
}

/** The design with those, and with the bandwidth. */
export const withLimits = (
  design: DesignFileOf<'design'>,
  flags: LimitFlags,
): DesignFileOf<'design'> => ({
  ...design,
  goals: { ...design.goals, ...flags.bandwidth },
  ...steeringFields(flags),
});
