import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { readMat } from '../../src/formats/mat/index.ts';
import { contents, fixture } from './mat/support.ts';
import { array, cell, integers, lti, matFile, object } from './mat/writer.ts';

const SEED = 1;

function orRefused(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^a\.mat/);
    return undefined;
  }
}

function expectSoundOrRefused(bytes) {
  for (const variable of orRefused(() => readMat(bytes, 'a.mat'))?.variables ?? []) {
    const { real, response, model } = orRefused(() => variable.read?.()) ?? {};
    if (real) expect(real.length).toBe(variable.shape.reduce((a, b) => a * b));
    if (response) expect(response.values.every(Number.isFinite)).toBe(true);
    if (model) expect([...'ABCD'].every((name) => model.system[name].isFinite())).toBe(true);
  }
}

/** Sizes and tags lie at multiples of four, so half of the edits go there. */
function expectAnyDamageHandled(sound, numRuns) {
  const place = fc.noBias(fc.nat(sound.length - 1));
  const edit = fc.tuple(
    fc.oneof(
      place,
      place.map((at) => at & ~3),
    ),
    fc.oneof(fc.nat(20), fc.nat(255)),
  );
  const length = fc.oneof({ arbitrary: fc.constant(sound.length), weight: 9 }, place);
  const property = fc.property(fc.array(edit, { maxLength: 6 }), length, (edits, end) => {
    const bytes = Uint8Array.from(sound);
    for (const [at, value] of edits) bytes[at] = value;
    expectSoundOrRefused(bytes.subarray(0, end));
  });
  fc.assert(property, { seed: SEED, numRuns });
}

const withObjects = (numbers) => {
  const [a, b, c, d, e, f] = numbers;
  const poles = array([2, 1], [a, a], [b, -b]);
  const Frequency = Array.from({ length: 9 }, (_, k) => (k + 1) * Math.abs(a));
  const info = object('tsdata.timemetadata', { Start_: a, Increment_: b, Length: 2 });
  return matFile({
    S: lti('ss', {
      a: array([2, 2], [a, b, c, d]),
      b: array([2, 1], [e, f]),
      c: [a, f],
      d,
      e: array([2, 2], [f, e, a, c]),
    }),
    T: lti('tf', { num: cell([1, 2], [a], [b, c]), den: cell([1, 2], [d, e], [f, 1, a]) }),
    Z: lti('zpk', { z: cell([1, 1], c), p: cell([1, 1], poles), k: d, Delay: { IO: e } }),
    F: lti('frd', { Frequency, Response: array([1, 1, 9], Frequency), Delay: { IO: f } }),
    ts: object('timeseries', { Data_: [a, b], TimeInfo: info }),
    s: object('string', { any: integers(8, [1n, 2n, 1n, 1n, 1n, 97n]) }),
  });
};

describe('any MAT-file ends in sound variables or an InputError', () => {
  it.each([
    ['scipy-4', 1000],
    ['scipy-6', 1500],
    ['scipy-7', 300],
    ['octave', 200],
    ['h5py-7.3', 60],
    ['h5py-objects', 60],
  ])('holds for %s when damaged, and the sound file still reads', async (name, runs) => {
    const bytes = await fixture(name);
    const names = () => readMat(bytes, 'a.mat').variables.map((each) => each.name);
    const before = names();
    expectAnyDamageHandled(bytes, runs);
    expect(names()).toEqual(before);
  });

  it('holds for damaged objects', () => {
    const bytes = withObjects([1, 2, 3, 4, 5, 6]);
    expect(Object.keys(contents(bytes))).toHaveLength(7);
    expectAnyDamageHandled(bytes, 1000);
  });

  it('holds for objects with numbers of any size', () => {
    const number = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double());
    const numbers = fc.array(number, { minLength: 6, maxLength: 6 });
    const property = fc.property(numbers, (each) => expectSoundOrRefused(withObjects(each)));
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });
});
