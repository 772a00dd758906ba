import FFT from 'fft.js';

/** Lines 0 to ⌊period/2⌋, with real and imaginary parts interleaved. The next call overwrites them. */
export type RealTransform = (samples: Float64Array) => Float64Array;

export const powerOfTwoFrom = (count: number): number =>
  2 ** Math.max(2, Math.ceil(Math.log2(count)));

export const lineCount = (period: number): number => Math.floor(period / 2) + 1;

export const powerAt = (spectrum: Float64Array, line: number): number =>
  spectrum[2 * line] ** 2 + spectrum[2 * line + 1] ** 2;

/** Multiplies the first `count` complex numbers of `values` by those of `factors`, in place. */
function multiplyEach(values: Float64Array, factors: Float64Array, count: number): void {
  for (let k = 0; k < 2 * count; k += 2) {
    const re = values[k];
    values[k] = re * factors[k] - values[k + 1] * factors[k + 1];
    values[k + 1] = re * factors[k + 1] + values[k + 1] * factors[k];
  }
}

/** Bluestein's method: kn = (k² + n² − (k − n)²)/2 makes the transform a convolution with a chirp. */
function chirpTransform(period: number, length: number): RealTransform {
  const lines = lineCount(period);
  const size = powerOfTwoFrom(length + lines - 1);
  const fft = new FFT(size);
  const chirp = new Float64Array(2 * length);
  const [work, spectrum, kernel] = [0, 1, 2].map(() => new Float64Array(2 * size));
  for (let n = 0; n < length; n++) {
    const angle = (Math.PI * ((n * n) % (2 * period))) / period;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * n);
    const conjugate = [chirp[2 * n], -chirp[2 * n + 1]];
    if (n < lines) work.set(conjugate, 2 * n);
    if (n > 0) work.set(conjugate, 2 * (size - n));
  }
  fft.transform(kernel, work);
  return (samples) => {
    for (let n = 0; n < length; n++) {
      work[2 * n] = samples[n] * chirp[2 * n];
      work[2 * n + 1] = samples[n] * chirp[2 * n + 1];
    }
    work.fill(0, 2 * length);
    fft.transform(spectrum, work);
    multiplyEach(spectrum, kernel, size);
    fft.inverseTransform(work, spectrum);
    multiplyEach(work, chirp, lines);
    return work.subarray(0, 2 * lines);
  };
}

/** X(k) = Σ x(n)·e^(−2πj·kn/period) over `length` samples. The period need not be a whole number. */
export function realTransform(period: number, length = Math.ceil(period)): RealTransform {
  if (period !== length || length !== powerOfTwoFrom(length)) return chirpTransform(period, length);
  const fft = new FFT(period);
  const spectrum = new Float64Array(2 * period);
  return (samples) => {
    fft.realTransform(spectrum, samples);
    return spectrum.subarray(0, 2 * lineCount(period));
  };
}

/** The inverse, for a whole period: the Hartley transform Re X − Im X is its own inverse. */
export function inverseTransform(
  period: number,
  forward: RealTransform = realTransform(period),
): (spectrum: Float64Array) => Float64Array {
  const hartley = (spectrum: Float64Array, factor: number): Float64Array => {
    const result = new Float64Array(period);
    for (let k = 0; k < lineCount(period); k++) {
      result[k] = factor * (spectrum[2 * k] - spectrum[2 * k + 1]);
      if (k > 0) result[period - k] = factor * (spectrum[2 * k] + spectrum[2 * k + 1]);
    }
    return result;
  };
  return (spectrum) => hartley(forward(hartley(spectrum, 1)), 1 / period);
}
