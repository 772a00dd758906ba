// The signal for the next experiment.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, range } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { seededRandom, type Random } from '../../base/random.ts';
import { validated } from '../../formats/json.ts';
import { roundStep } from '../estimate/round-step.ts';
import { SHORTEST_BLOCK } from '../estimate/settings.ts';
import { chooseLines, crestFactor, multisine, peakOf } from './multisine.ts';
import { filteredNoise } from './noise.ts';
import { prbs } from './prbs.ts';
import { exciteSettingsSchema, type ExciteSettings } from './settings.ts';

/** Over all channels and experiments. */
const MOST_VALUES = 2 ** 23;
const DEFAULT_PERIODS = 10;
/** Noise lasts this many times 1/resolution, as Welch's method needs for its averages. */
const DEFAULT_NOISE_SEGMENTS = 32;
const DEFAULT_LINES_IN_BAND = 200;
/** A held sequence has lost 3 dB at this share of its clock rate. */
const PRBS_BANDWIDTH = 0.443;
const FEWEST_BITS = 5;
/** In lines: an edge that was typed as a line's frequency must not miss it by rounding. */
const SLACK = 1e-6;

export interface Excitation {
  /** One period of a periodic signal, or all of the noise for each channel. */
  readonly waveforms: readonly Float64Array[];
  /** By experiment and channel: the factor on that channel's waveform, or on the only one. */
  readonly gains: number[][];
  /** How often the waveform is played in each experiment. */
  readonly periods: number;
  /** The lines of a multisine. */
  readonly frequencyHz: number[] | null;
  /** Peak over rms. */
  readonly crestFactor: number;
  readonly remarks: string[];
  readonly warnings: string[];
}

/** The size is known before the work of making the waveform. */
interface Plan {
  readonly length: number;
  readonly frequencyHz?: number[];
  readonly remark: string;
  make(random: Random, monitor: Monitor): Float64Array;
}

function checkSettings(settings: ExciteSettings): void {
  const { signal, sampleRateHz, bandHz, periods, duration, spacing, lines } = settings;
  if (bandHz[1] > sampleRateHz / 2) {
    throw new InputError(
      `The band reaches ${figure(bandHz[1])} Hz, above half the sample rate: lower --band to ${figure(sampleRateHz / 2)} Hz.`,
    );
  }
  if (periods !== undefined && (duration !== undefined || signal === 'noise'))
    throw new InputError(
      signal === 'noise'
        ? 'Noise has no periods: give --duration.'
        : 'Give --periods or --duration, not both.',
    );
  if (signal !== 'multisine' && (spacing ?? lines) !== undefined)
    throw new InputError('--spacing and --lines are for a multisine: leave them out.');
}

function requireRoom(values: number): void {
  if (values <= MOST_VALUES) return;
  throw new InputError(
    `The signals would hold ${figure(values, 3)} values, and at most ${MOST_VALUES} are written: raise --resolution, or lower --periods or --duration.`,
  );
}

function planMultisine(settings: ExciteSettings, resolutionHz: number): Plan {
  const { sampleRateHz, bandHz } = settings;
  const length = Math.round(sampleRateHz / resolutionHz);
  requireRoom(length);
  const stepHz = sampleRateHz / length;
  const first = Math.max(1, Math.ceil(bandHz[0] / stepHz - SLACK));
  const last = Math.min(Math.ceil(length / 2) - 1, Math.floor(bandHz[1] / stepHz + SLACK));
  if (length < SHORTEST_BLOCK || last < first) {
    throw new InputError(
      `Lines ${figure(resolutionHz)} Hz apart are too coarse for this band: lower --resolution.`,
    );
  }
  const lines = chooseLines(first, last, settings);
  return {
    length,
    frequencyHz: lines.map((k) => (k * sampleRateHz) / length),
    remark: `${counted(lines.length, 'line')} of equal amplitude from ${figure(first * stepHz)} to ${figure(last * stepHz)} Hz, on a grid of ${figure(stepHz)} Hz.`,
    make: (random, monitor) => multisine(length, lines, random, monitor),
  };
}

function planPrbs({ sampleRateHz, bandHz }: ExciteSettings, resolutionHz: number): Plan {
  const hold = Math.max(1, Math.floor((PRBS_BANDWIDTH * sampleRateHz) / bandHz[1]));
  const bits = Math.max(FEWEST_BITS, Math.ceil(Math.log2(sampleRateHz / resolutionHz / hold + 1)));
  const length = (2 ** bits - 1) * hold;
  return {
    length,
    remark: `A register of ${bits} bits, each value held for ${counted(hold, 'sample')}. Lines lie at every multiple of ${figure(sampleRateHz / length)} Hz, also outside the band, and are 3 dB down at about ${figure((PRBS_BANDWIDTH * sampleRateHz) / hold, 3)} Hz.`,
    make: (random) => prbs(bits, hold, random),
  };
}

function planNoise({ sampleRateHz, bandHz, duration }: ExciteSettings, resolutionHz: number): Plan {
  const length = Math.round(sampleRateHz * (duration ?? DEFAULT_NOISE_SEGMENTS / resolutionHz));
  if (length < SHORTEST_BLOCK)
    throw new InputError(`${counted(length, 'sample')} of noise are too few: raise --duration.`);
  const band = bandHz.map((hz) => hz / sampleRateHz);
  return {
    length,
    remark: `Gaussian noise from ${figure(bandHz[0])} to ${figure(bandHz[1])} Hz, falling by 80 dB a decade outside.`,
    make: (random) => filteredNoise(length, band, random),
  };
}

/** The Hartley matrix: real and orthogonal at every size, so each channel keeps the waveform's crest factor. */
function orthogonalGains(channels: number): number[][] {
  const cas = (turns: number): number =>
    Math.cos(2 * Math.PI * turns) + Math.sin(2 * Math.PI * turns);
  const gains = range(channels).map((e) => range(channels).map((c) => cas((e * c) / channels)));
  const peak = largest(gains.flat().map(Math.abs));
  return gains.map((row) => row.map((gain) => Number((gain / peak).toFixed(12)) + 0));
}

/** Several channels get independent noise in one experiment, or a periodic signal in as many experiments. */
export function designExcitation(given: ExciteSettings, monitor: Monitor = {}): Excitation {
  const settings = validated(exciteSettingsSchema, given, 'The settings of the excitation');
  checkSettings(settings);
  const { signal, sampleRateHz, amplitude, duration, channels = 1, seed = 1 } = settings;
  const [low, high] = settings.bandHz;
  const resolutionHz =
    settings.resolutionHz ??
    roundStep(Math.min(low || Infinity, (high - low) / DEFAULT_LINES_IN_BAND), 'down');
  const planners = { multisine: planMultisine, prbs: planPrbs, noise: planNoise };
  const plan = planners[signal](settings, resolutionHz);
  const isNoise = signal === 'noise';
  const fitting = duration && Math.floor((duration * sampleRateHz + SLACK) / plan.length);
  const periods = isNoise ? 1 : (fitting ?? settings.periods ?? DEFAULT_PERIODS);
  if (periods < 1) {
    throw new InputError(
      `One period takes ${figure(plan.length / sampleRateHz)} s: raise --duration or --resolution.`,
    );
  }
  const gains = isNoise ? [range(channels).map(() => 1)] : orthogonalGains(channels);
  requireRoom(plan.length * periods * channels * gains.length);

  monitor.onProgress?.({ stage: 'Making the signal' });
  const random = seededRandom(seed);
  const waveforms = range(isNoise ? channels : 1).map(() => {
    const waveform = plan.make(random, monitor);
    const peak = peakOf(waveform);
    return waveform.map((value) => amplitude * (value / peak));
  });
  const warnings = [];
  if (!isNoise && periods < 3)
    warnings.push(
      'The first period holds a transient, and the variance needs two more: play at least 3.',
    );
  return {
    waveforms,
    gains,
    periods,
    frequencyHz: plan.frequencyHz ?? null,
    crestFactor: largest(waveforms.map(crestFactor)),
    remarks: [
      plan.remark,
      ...(gains.length > 1
        ? [
            `Play the ${gains.length} files in separate experiments, and give all the records to "estimate".`,
          ]
        : []),
    ],
    warnings,
  };
}
