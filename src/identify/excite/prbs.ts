import type { Random } from '../../base/random.ts';

const shifted = (state: number, taps: number): number => (state >>> 1) ^ (state & 1 ? taps : 0);

/** The first feedback taps with which a Galois shift register visits every state but zero. */
function maximalTaps(bits: number): number {
  for (let taps = 2 ** (bits - 1); taps < 2 ** bits; taps++) {
    let steps = 1;
    // With the top tap set, each state has one predecessor, so the register comes back to 1.
    for (let state = shifted(1, taps); state !== 1; state = shifted(state, taps)) steps++;
    if (steps === 2 ** bits - 1) return taps;
  }
  throw new RangeError(`There is no shift register of ${bits} bits.`);
}

/** One period of a maximal-length sequence of ±1: 2^bits − 1 values, each held for `hold` samples. */
export function prbs(bits: number, hold: number, random: Random): Float64Array {
  const [taps, length] = [maximalTaps(bits), 2 ** bits - 1];
  const signal = new Float64Array(length * hold);
  let state = 1 + Math.floor(random.uniform(0, length));
  for (let n = 0; n < length; n++, state = shifted(state, taps))
    signal.fill(state & 1 ? 1 : -1, n * hold, (n + 1) * hold);
  return signal;
}
