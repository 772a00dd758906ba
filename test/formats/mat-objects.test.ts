// Expected responses are closed forms, evaluated here.
import { describe, expect, it } from 'vitest';
import { add, complex, divide, multiply, polar } from '../../src/linalg/complex.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { byName, fixture } from './mat/support.ts';
import { array, cell, lti, matFile, oldObject } from './mat/writer.ts';
import { expectClose, refusal } from './support.ts';

const one = (value) => cell([1, 1], value);
const read = (G, options?, unit?) => byName(matFile({ G }, options)).G.read(unit);
const refused = (G) => refusal(() => read(G));

const tf = (num, den, more?, own?) => lti('tf', { num: one(num), den: one(den), ...more }, own);
const ss = (more, own?) => lti('ss', { a: -2, b: 1, c: 3, d: 0, e: [], ...more }, own);
function frd(Frequency, more?, own?) {
  const Response = array(
    [1, 1, Frequency.length],
    Frequency.map((_, k) => k + 1),
  );
  return lti('frd', { Frequency, Response, FreqUnits: [], ...more }, own);
}

const polynomial = (coefficients, x) =>
  coefficients.reduce((value, next) => add(multiply(value, x), complex(next)), complex(0));
const ratio = ([num, den], x) => divide(polynomial(num, x), polynomial(den, x));

/** `channels` holds [numerator, denominator] in descending powers, row after row. */
function expectModel({ model }, channels, { Ts = null, delay = null } = {}) {
  expect([model.system.Ts, model.delay]).toEqual([Ts, delay]);
  for (const w of [0.3, 2, 11]) {
    const x = Ts ? polar(1, w * Ts) : complex(0, w);
    const expected = channels.map((each) => ratio(each, x)).flatMap(({ re, im }) => [re, im]);
    expectClose([...systemResponse(model.system, [w / (2 * Math.PI)]).values], expected, 1e-10);
  }
}
const over = (num, den) => [num, den];

describe('models', () => {
  it.each([{}, { isPacked: true }, { isBigEndian: true }, { indexVersion: 2 }])(
    'reads a tf with %o',
    (options) => expectModel(read(tf([0, 1, 2], [1, 2, 3]), options), [over([1, 2], [1, 2, 3])]),
  );

  it('reads a tf from version 7.3', async () => {
    const { G } = byName(await fixture('h5py-objects'));
    expectModel(G.read(), [over([3], [1, 2])], { delay: 0.5 });
  });

  it('keeps channels in place, and shared poles once', () => {
    const den = [1, 2, 0, 0];
    const G = lti('tf', {
      num: cell([2, 3], [1], [2], [3], [6], [0], [0]),
      den: cell([2, 3], den, den, den, den, [1], [1]),
    });
    const found = read(G);
    expectModel(
      found,
      [1, 3, 0, 2, 6, 0].map((gain) => over([gain], den)),
    );
    expect(found.model.system.A.rows).toBe(3);
  });

  it('reads a zpk, whose variable is only for show', () => {
    const p = array([2, 1], [0.5, 0.5], [0.5, -0.5]);
    const data = { z: cell([2, 1], 0.2, []), p: cell([2, 1], p, 0.1), k: array([2, 1], [2, 3]) };
    expectModel(
      read(lti('zpk', { ...data, Ts: 0.1 }, { Variable_: 'z^-1' })),
      [over([2, -0.4], [1, -1, 0.5]), over([3], [1, -0.1])],
      { Ts: 0.1 },
    );
  });

  it.each([
    ['z', [2]],
    ['z^-1', [2, 0]],
    ['q^-1', [2, 0]],
  ])('reads coefficients in %s', (Variable_, num) => {
    const G = tf([2], [1, -0.5], { Ts: 0.1 }, { Variable_ });
    expectModel(read(G), [over(num, [1, -0.5])], { Ts: 0.1 });
  });

  it('solves for a descriptor matrix, however its rows are scaled', () => {
    // m·x″ + 3·x′ + 5·x = u with m = 2, the second row in other units.
    const G = ss({
      e: array([2, 2], [1, 0, 0, 2e-14]),
      a: array([2, 2], [0, -5e-14, 1, -3e-14]),
      b: array([2, 1], [0, 1e-14]),
      c: [1, 0],
    });
    expectModel(read(G), [over([1], [2, 3, 5])]);
  });

  it('converts time units, also where they are a default of the class', () => {
    const own = { TimeUnit_: 'milliseconds' };
    const Delay = { Input: 1, Output: 3 };
    expectModel(read(ss({ Delay }, own)), [over([3000], [1, 2000])], { delay: 0.004 });
    expectModel(read(ss({ Delay, Ts: 250 }, own)), [over([3], [1, 2])], { Ts: 0.25, delay: 1 });
    const G = ss({});
    delete G.elements[0].TimeUnit_;
    expectModel(read(G, { defaults: { ss: own } }), [over([3000], [1, 2000])]);
  });

  it('takes the delay that all channels but the zero ones share', () => {
    const data = { num: cell([1, 3], [1], [2], [0]), den: cell([1, 3], [1, 1], [1, 2], [1]) };
    const Delay = { Input: array([3, 1], [0.25, 0.5, 0]), IO: [0.25, 0, 0] };
    expect(read(lti('tf', { ...data, Delay })).model.delay).toBe(0.5);
    expect(refused(lti('tf', { ...data, Delay: { IO: [1, 2, 0] } }))).toMatch(
      /different delays, from 1 to 2 s.*pade/,
    );
  });

  it('lists the members of a model array', () => {
    const sets = [1, 2].map((pole) => ({ num: one([1]), den: one([1, pole]) }));
    const found = byName(matFile({ G: lti('tf', sets, { Name_: 'axis' }) }));
    expect(Object.keys(found)).toEqual(['G(:,:,1)', 'G(:,:,2)']);
    expect(found['G(:,:,2)'].description).toBe('axis (tf)');
    expectModel(found['G(:,:,2)'].read(), [over([1], [1, 2])]);
  });

  it('reads old-style objects', () => {
    const parent = oldObject('lti', { Ts: 0.5, ioDelay: 1, InputDelay: 2, OutputDelay: 0 });
    const fields = { a: one(0.5), b: one(1), c: one(3), d: 0, e: one([]), lti: parent };
    expectModel(read(oldObject('ss', fields)), [over([3], [1, -0.5])], { Ts: 0.5, delay: 1.5 });
  });

  it("reads Octave's objects", async () => {
    const { G, S, Z, K, F } = byName(await fixture('octave'));
    expectModel(G.read(), [over([1, 2], [1, 2, 3]), over([3], [1, 2, 3])]);
    expectModel(S.read(), [over([2, 4], [4, 2])]);
    expectModel(Z.read(), [over([1, 0], [1, -0.5, 0.06])], { Ts: 0.1 });
    expectModel(K.read(), [over([3], [1])]);
    const { frequencyHz, values } = F.read().response;
    expectClose([...frequencyHz, ...values], [5 / Math.PI, 10 / Math.PI, 1, 2, 3, -4]);
  });

  it.each([
    [ss({ e: 0 }), /E is singular: save ss\(G, 'explicit'\)/],
    [ss({ Delay: { Internal: 0.1 } }), /internal delays/],
    [ss({ Ts: -1 }), /gives no sample time/],
    [ss({ a: NaN }), /matrix A are real and finite/],
    [ss({ b: array([1, 1], [1], [1]) }), /matrix B are real and finite/],
    [ss({}, { TimeUnit_: 'months' }), /"months"/],
    [tf([1, 0], [1]), /more zeros than poles/],
    [oldObject('tf', { Variable: 's' }), /in a known way/],
  ])('refuses what it cannot honour (%#)', (G, message) => {
    expect(refused(G)).toMatch(message);
    expect(refused(G)).toMatch(/^a\.mat, variable G: /);
  });
});

describe('responses', () => {
  it.each([
    [[], [], 'rad/s', 1 / (2 * Math.PI)],
    ['Hz', 'minutes', 'Hz', 1],
    ['kHz', [], 'kHz', 1e3],
    ['rpm', [], 'rpm', 1 / 60],
    ['cycles/TimeUnit', [], 'Hz', 1],
    ['cycles/TimeUnit', 'milliseconds', 'cycles/milliseconds', 1e3],
    ['rad/TimeUnit', 'minutes', 'rad/minutes', 1 / (120 * Math.PI)],
  ])('converts %s with time in %s', (FrequencyUnit_, TimeUnit_, shown, hz) => {
    const { G } = byName(matFile({ G: frd([1, 2], {}, { FrequencyUnit_, TimeUnit_ }) }));
    expect(G.description).toBe(`frd, frequencies in ${shown}`);
    expectClose([...G.read().response.frequencyHz], [hz, 2 * hz]);
  });

  it('sorts the points, and gives each channel its own delay', () => {
    // At 1 Hz a sample of 0.25 s turns a value by a quarter.
    const Response = array([2, 2, 2], [1, 2, 3, 4, 5, 6, 7, 8]);
    const Delay = { Input: array([2, 1], [0, 1]), Output: array([2, 1], [0, 2]) };
    const { response } = read(frd([1, 0], { Response, Delay, Ts: 0.25, FreqUnits: 'Hz' }));
    expect([...response.frequencyHz]).toEqual([0, 1]);
    expectClose([...response.values], [5, 0, 7, 0, 6, 0, 8, 0, 1, 0, 0, -3, -2, 0, 0, 4]);
  });

  it('applies a delay at the frequencies that the user states', () => {
    const { response, warnings } = read(frd([1], { Delay: { IO: 0.25 } }), {}, 'Hz');
    expectClose([...response.frequencyHz, ...response.values], [1, 0, -1]);
    expect(warnings).toEqual([expect.stringMatching(/in Hz, not rad\/s, as --frequency-unit/)]);
  });

  it('refuses an unknown unit, and values that are not finite', () => {
    expect(refused(frd([1], {}, { FrequencyUnit_: 'octaves' }))).toMatch(/--frequency-unit/);
    expect(refused(frd([1], { Response: NaN }))).toMatch(/not finite at point 1/);
  });

  describe('a label that the file speaks against', () => {
    const channel = over([1e4], [1, 10, 1e4]);
    const hz = Array.from({ length: 20 }, (_, k) => 3 * 1.2345678 ** k);
    const inRadians = (all) => all.map((f) => 2 * Math.PI * f);
    function warningsFor(written, FrequencyUnit_, others = { fit: tf(...channel) }) {
      const values = inRadians(hz).map((w) => ratio(channel, complex(0, w)));
      const Response = array([1, 1, 20], ...['re', 'im'].map((part) => values.map((z) => z[part])));
      const G = frd(written, { Response }, { FrequencyUnit_ });
      return byName(matFile({ G, ...others }))
        .G.read()
        .warnings.join();
    }

    it('is doubted where a model fits only in the other unit', () => {
      expect(warningsFor(inRadians(hz), 'Hz')).toMatch(/model fit .*--frequency-unit rad\/s/);
      expect(warningsFor(hz, 'rad/s')).toMatch(/model fit .*--frequency-unit Hz/);
    });

    it('is doubted where hertz are 2π times round numbers', () => {
      expect(warningsFor(inRadians(hz.map((_, k) => k + 0.5)), 'Hz', {})).toMatch(/2π times/);
    });

    it('is not doubted when right, or on the word of an unrelated model', () => {
      expect(warningsFor(hz, 'Hz')).toBe('');
      expect(warningsFor(inRadians(hz), 'rad/s')).toBe('');
      expect(warningsFor(hz, 'Hz', { K: tf([500], [1, 1]) })).toBe('');
    });
  });
});
