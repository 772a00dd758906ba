// Scales a cascade so that no error that fits a word can overflow a node, and rounds its coefficients.
import { largest, sum } from '../../base/numbers.ts';
import { steadyGain } from '../realization.ts';
import { mapCoefficients } from '../rounded.ts';
import { impulse, isStableSection, peakOf, through, varianceOf } from '../section-gain.ts';
import type { Section } from '../sections.ts';
import {
  factorOf,
  fullScale,
  nearest,
  sectionOf,
  WordTooShort,
  type FixedSection,
  type WordLength,
} from './program.ts';

/** Sizes are in counts of the last section's output. */
export interface ScaledPath {
  readonly sections: readonly FixedSection[];
  /** By how much the scaling has multiplied the cascade. */
  readonly scaling: number;
  readonly peak: number;
  /** Of the rounding inside the path. */
  readonly variance: number;
}

/** Each try leaves this much more room for what rounding adds to a node's peak. */
const [HEADROOM, MOST_TRIES] = [1.05, 30];

/** With the most binary places at which the coefficients fit a word, and the states a double word. */
function inWords(section: Section, bits: WordLength): Omit<FixedSection, 'steady'> {
  const { b0, b1, b2, a1, a2 } = mapCoefficients(section, Math.abs);
  // In full scales: s0 = y − b0·x, and in the delta form s1 = Δs0 − b1·x + a1·y.
  const states = section.origin === 1 ? 2 * (1 + b0) + b1 + a1 : Math.max(1 + b0, b2 + a2);
  const size = Math.max(largest([b0, b1, b2, a1, a2]), states / 2);
  const shift = Math.floor(Math.log2((fullScale(bits) - 2) / size));
  if (!(shift >= 0)) throw new WordTooShort('the gain of a section does not fit a word');
  return { ...mapCoefficients(section, (value) => nearest(value * 2 ** shift)), shift };
}

/** From the rounding of each state to the section's output. */
function statePaths(section: Section): Section[] {
  const first = { ...section, b0: 0, b1: 1, b2: 0 };
  return section.a2 === 0 ? [first] : [first, { ...first, b1: 0, b2: 1 }];
}

/**
 * Each node is scaled by its worst case: the summed sizes of the impulse responses from the error and
 * from every rounding before it, with the coefficients as rounded. Fails where a pole turns unstable.
 */
export function scalePath(ideal: readonly Section[], bits: WordLength): ScaledPath {
  let signal = impulse(fullScale(bits), ideal);
  let noises: (typeof signal)[] = [];
  let [scaling, peak] = [1, fullScale(bits)];
  const sections = ideal.map((section) => {
    let gain = fullScale(bits) / peakOf(through(section, signal));
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      gain /= HEADROOM;
      const words = inWords(
        mapCoefficients(
          section,
          (value) => gain * value,
          (value) => value,
        ),
        bits,
      );
      const rounded = sectionOf(words);
      if (!isStableSection(rounded)) throw new WordTooShort('a stable pole turns unstable');
      const nextSignal = through(rounded, signal);
      const nextNoises = [
        ...noises.map((noise) => through(rounded, noise)),
        impulse(0.5, ideal),
        ...statePaths(rounded).map((path) => through(path, impulse(0.5 / 2 ** words.shift, ideal))),
      ];
      peak = sum([nextSignal, ...nextNoises].map(peakOf));
      if (peak >= fullScale(bits) - 1) continue;
      if (peakOf(nextSignal) === 0) throw new WordTooShort('a numerator rounds to zero');
      [signal, noises, scaling] = [nextSignal, nextNoises, scaling * gain];
      return { ...words, steady: factorOf(steadyGain(rounded), bits) };
    }
    throw new WordTooShort('rounding noise alone could fill a word');
  });
  return { sections, scaling, peak, variance: sum(noises.map(varianceOf)) };
}
