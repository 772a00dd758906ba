import { smallest } from '../../base/numbers.ts';
import { inverseTransform, powerAt, powerOfTwoFrom, realTransform } from './fourier.ts';
import { SHORTEST_BLOCK } from './settings.ts';
import { detrend } from './trend.ts';

/** How much of a record's end is searched. The longest period found is half of it. */
const SEARCHED_SAMPLES = 2 ** 20;
/** The largest mismatch at which a signal counts as repeating. */
const REPEATS = 0.1;
/** A shorter lag is preferred if its mismatch is within this factor and margin of the best. */
const AS_GOOD = { factor: 2, margin: 1e-3 };
/** A dip between two lags may be deeper than its parabola, by this share of the parabola's own drop. */
const PARABOLA_ERROR = 0.25;
/** A period is whole unless that slips by more samples than this, and fits worse by this factor. */
const WHOLE = { slip: 0.25, factor: 1.05 };
/** The share of the record beyond which too little overlaps to trust a lag. */
const LONGEST_LAG = 0.75;

/** Σ(x(n) − x(n + lag))² / Σ(x(n)² + x(n + lag)²) for each lag: 0 at a period, about 1 if unrelated. */
function mismatchByLag(samples: Float64Array): Float64Array {
  const count = samples.length;
  const size = powerOfTwoFrom(count * (1 + LONGEST_LAG));
  const x = new Float64Array(size);
  detrend(samples, 'mean', x);
  const transform = realTransform(size);
  const spectrum = transform(x);
  for (let k = 0; 2 * k < spectrum.length; k++) {
    spectrum[2 * k] = powerAt(spectrum, k);
    spectrum[2 * k + 1] = 0;
  }
  const correlation = inverseTransform(size, transform)(spectrum);
  let energy = 2 * correlation[0];
  return correlation.subarray(0, Math.floor(LONGEST_LAG * count)).map((product, lag) => {
    const mismatch = 1 - (2 * product) / energy;
    energy -= x[lag] ** 2 + x[count - 1 - lag] ** 2;
    return mismatch;
  });
}

/** The bottom of the parabola through a local minimum and its neighbours. */
function dipAt(mismatch: Float64Array, lag: number): { lag: number; depth: number } {
  const [before, at, after] = mismatch.subarray(lag - 1, lag + 2);
  const offset = (before - after) / (2 * (before - 2 * at + after)) || 0;
  return { lag: lag + offset, depth: Math.max(0, at - ((before - after) * offset) / 4) };
}

/** Follows the dip through ever higher multiples, each of which divides the error in the period. */
function refined(mismatch: Float64Array, first: number): number | undefined {
  let [period, multiple] = [first, 1];
  for (;;) {
    const next = Math.min(2 * multiple, Math.floor((mismatch.length - 3) / period));
    if (next <= multiple) break;
    let lag = Math.round(next * period);
    while (lag + 2 < mismatch.length && mismatch[lag + 1] < mismatch[lag]) lag++;
    while (mismatch[lag - 1] < mismatch[lag]) lag--;
    // Narrow-band noise repeats for a few cycles only.
    if (!(mismatch[lag] < 1 / 2)) return undefined;
    if (mismatch[lag + 1] < mismatch[lag]) break;
    [period, multiple] = [dipAt(mismatch, lag).lag / next, next];
  }
  const whole = Math.round(period);
  const isWhole =
    multiple * Math.abs(period - whole) < WHOLE.slip ||
    mismatch[multiple * whole] <
      WHOLE.factor * dipAt(mismatch, Math.round(multiple * period)).depth;
  return isWhole ? whole : period;
}

/**
 * The shortest period in samples, from the dips of the normalized difference function. It need not be
 * whole. Gives nothing for a record with fewer than two periods, or whose noise exceeds a tenth of its power.
 */
export function findPeriod(record: Float64Array): number | undefined {
  const samples = record.subarray(-SEARCHED_SAMPLES);
  if (samples.length < 2 * SHORTEST_BLOCK) return undefined;
  const mismatch = mismatchByLag(samples);
  // Any smooth signal resembles itself at short lags.
  const unrelated = mismatch.findIndex((value) => value >= 1);
  if (unrelated < 0) return undefined;
  const dips = [];
  for (let lag = Math.max(unrelated, SHORTEST_BLOCK); 2 * lag <= samples.length; lag++) {
    const at = mismatch[lag];
    if (at < REPEATS && at < mismatch[lag - 1] && at <= mismatch[lag + 1])
      dips.push(dipAt(mismatch, lag));
  }
  const best = smallest(dips.map(({ depth }) => depth));
  const first = dips.find(({ lag, depth }) => {
    const doubt = PARABOLA_ERROR * Math.max(0, mismatch[Math.round(lag)] - depth);
    return depth - doubt <= AS_GOOD.factor * best + AS_GOOD.margin;
  });
  return first && refined(mismatch, first.lag);
}
