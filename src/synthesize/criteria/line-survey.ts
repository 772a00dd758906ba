// One controller on all the lines of a tabulated plant, and between them wherever something could hide.
import { largest, range } from '../../base/numbers.ts';
import { abs, distance, type Complex } from '../../linalg/complex.ts';
import type { ComplexStack } from '../../linalg/complex-stack.ts';
import { localMaxima, zoomedPeaks, type CurvePeak } from '../../lti/sampled-peaks.ts';
import type { LoopUnits } from '../../specify/scaling.ts';
import { loopOnLines, readerOf, type Probe } from './probes.ts';
import type { RunningController } from './running-controller.ts';
import { responseAt, unstablePoleCount, type TabulatedPlant } from './tabulated.ts';

interface Sample {
  readonly hz: number;
  /** The highest of the probes' readings. */
  readonly gain: number;
  readonly determinant: Complex;
  /** ‖S·G‖: how strongly a change of the controller tells here. */
  readonly leverage: number;
}

export interface Survey {
  readonly peaks: readonly CurvePeak[];
  readonly isStable: boolean;
  /** A few lines that stand for all, near this controller. */
  readonly thinnedHz: readonly number[];
}

/** An interval is halved while det(I + G·K) turns over it by an angle of more than this tangent. */
const FAST_TURN = 0.25;
const MAX_HALVINGS = 30;
const MAX_ADDED_LINES = 5000;
const PEAKS = { count: 16, zooms: 7 };
/** A stretch of lines is stood for by its highest, and ends once one of these has changed. */
const STRETCH = { frequency: 1.25, farFrequency: 2, determinant: 0.3, leverage: 2 };
/** Where the readings are flat to this share, the loop has reached an asymptote. */
const FLAT = 0.01;
const KEPT_MAXIMA = 40;

const changeBetween = ({ determinant: a }: Sample, { determinant: b }: Sample): number =>
  distance(a, b) / Math.min(abs(a), abs(b));

function thinned(samples: readonly Sample[]): number[] {
  const kept = new Set([
    0,
    samples.length - 1,
    ...localMaxima(samples.map(({ gain }) => gain)).slice(0, KEPT_MAXIMA),
  ]);
  let [first, highest] = [samples[0], 0];
  samples.forEach((sample, k) => {
    const { hz, gain, leverage } = sample;
    const isFlat = Math.abs(gain - first.gain) <= FLAT * gain;
    const hasEnded =
      hz > first.hz * STRETCH.farFrequency ||
      (!isFlat &&
        (hz > first.hz * STRETCH.frequency ||
          changeBetween(first, sample) > STRETCH.determinant ||
          Math.abs(Math.log(leverage / first.leverage)) > Math.log(STRETCH.leverage)));
    if (hasEnded) {
      kept.add(highest);
      [first, highest] = [sample, k];
    } else if (gain > samples[highest].gain) highest = k;
  });
  return [...kept].map((k) => samples[k].hz);
}

type Sampler = (K: ComplexStack) => Sample[];

/** Prepares the survey of one plant, for any number of controllers. */
export function prepareSurvey(
  { response, notStablePoles }: TabulatedPlant,
  probes: readonly Probe[],
  units: LoopUnits,
): (controller: RunningController, featuresHz: readonly number[]) => Survey {
  const samplerOn = (frequencyHz: readonly number[]): Sampler => {
    const G = responseAt(response, frequencyHz);
    const readers = probes.map((probe) => readerOf(probe, units, frequencyHz));
    return (K) => {
      const loop = loopOnLines(frequencyHz, G, K);
      const [gains, leverages] = [readers.map((read) => read(loop).value.gains()), loop.SG.norms()];
      return frequencyHz.map((hz, k) => ({
        hz,
        gain: gains.reduce((highest, own) => Math.max(highest, own[k]), 0),
        determinant: loop.determinants[k],
        leverage: leverages[k],
      }));
    };
  };
  const linesHz = Array.from(response.frequencyHz);
  const cornersHz = probes.flatMap(
    (probe) => ('points' in probe && probe.points?.map(({ hz }) => hz)) || [],
  );
  const knownHz = [...new Set([...linesHz, ...cornersHz])];
  const onKnown = samplerOn(knownHz);
  const [lowHz, highHz] = [linesHz[0], largest(linesHz)];
  return (controller, featuresHz) => {
    const sampled = (frequencyHz: readonly number[]): Sample[] =>
      frequencyHz.length > 0 ? samplerOn(frequencyHz)(controller.at(frequencyHz)) : [];
    const joined = (old: Sample[], added: Sample[]): Sample[] =>
      old
        .concat(added)
        // A line exactly on a pole of the open loop says nothing.
        .filter(({ gain, determinant }) => Number.isFinite(gain + determinant.re + determinant.im))
        .sort((a, b) => a.hz - b.hz);
    let samples = joined(
      onKnown(controller.at(knownHz)),
      sampled(featuresHz.filter((hz) => hz > lowHz && hz < highHz)),
    );
    if (samples.length < 2) return { peaks: [], isStable: false, thinnedHz: [] };
    const budget = samples.length + MAX_ADDED_LINES;
    for (let halving = 0; halving < MAX_HALVINGS && samples.length < budget; halving++) {
      const all = samples;
      const middles = range(all.length - 1)
        .filter((k) => isNearMiss(all[k], all[k + 1]))
        .map((k) => (all[k].hz + all[k + 1].hz) / 2);
      if (middles.length === 0) break;
      samples = joined(all, sampled(middles));
    }
    const frequencyHz = samples.map(({ hz }) => hz);
    const gainsOf = (some: readonly Sample[]): number[] => some.map(({ gain }) => gain);
    const unstable = unstablePoleCount(
      frequencyHz,
      samples.map(({ determinant }) => determinant),
      [...notStablePoles, ...controller.poles.filter(({ re }) => re >= 0)],
    );
    return {
      peaks: zoomedPeaks((hz) => gainsOf(sampled(hz)), frequencyHz, gainsOf(samples), PEAKS),
      isStable: unstable === 0,
      thinnedHz: thinned(samples),
    };
  };
}

/** A steep slope alone is no near miss: it does not turn the curve. */
function isNearMiss({ determinant: a }: Sample, { determinant: b }: Sample): boolean {
  return Math.abs(a.re * b.im - a.im * b.re) > FAST_TURN * (a.re * b.re + a.im * b.im);
}
