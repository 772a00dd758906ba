import { expect, test } from 'vitest';
import { largest, range, sum } from '../../../src/base/numbers.ts';
import { inverseTransform, realTransform } from '../../../src/identify/estimate/fourier.ts';
import { whiteNoise } from './simulation.ts';

test.each([4, 16, 32, 17, 100, 127, 341, 50.4])(
  'a period of %d gives the defining sum',
  (period) => {
    const x = whiteNoise(Math.ceil(period), 1);
    const expected = range(Math.floor(period / 2) + 1).flatMap((k) =>
      [Math.cos, Math.sin].map((wave) =>
        sum(x.map((v, n) => v * wave((-2 * Math.PI * k * n) / period))),
      ),
    );
    const found = realTransform(period)(x);
    expect(found).toHaveLength(expected.length);
    expect(largest(found.map((v, k) => Math.abs(v - expected[k])))).toBeLessThan(1e-10);
  },
);

test.each([16, 17, 2046, 2500])('the inverse restores %d samples', (period) => {
  const x = whiteNoise(period, 2);
  const back = inverseTransform(period)(realTransform(period)(x));
  expect(largest(back.map((v, n) => Math.abs(v - x[n])))).toBeLessThan(1e-12);
});
