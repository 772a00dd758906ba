/** More than a screen has pixels across. */
const STRETCHES = 2000;

export interface Envelope {
  /** Places in the samples, counted from 0. */
  readonly x: number[];
  readonly y: number[];
}

/** The lowest and highest sample of each short stretch, in order: all that a plot can show, with every peak. */
export function envelopeOf(pieces: readonly ArrayLike<number>[]): Envelope {
  const total = pieces.reduce((count, { length }) => count + length, 0);
  const width = Math.ceil(total / STRETCHES);
  const [x, y]: number[][] = [[], []];
  let offset = 0;
  for (const samples of pieces) {
    for (let start = 0; start < samples.length; start += width) {
      let [low, high] = [start, start];
      for (let k = Math.min(start + width, samples.length) - 1; k > start; k--) {
        if (samples[k] < samples[low]) low = k;
        if (samples[k] > samples[high]) high = k;
      }
      for (const k of new Set([Math.min(low, high), Math.max(low, high)])) {
        x.push(offset + k);
        y.push(samples[k]);
      }
    }
    offset += samples.length;
  }
  return { x, y };
}
