import { expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { logSpaced } from '../../src/base/numbers.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { complex } from '../../src/linalg/complex.ts';
import { buildResponse } from '../../src/lti/frequency-response.ts';
import { constant, lag, measured } from './plants.ts';

const lines = logSpaced(1, 100, 20);
const sound = measured(lag(10), lines);
const pureNoise = measured(constant(0), logSpaced(1, 100, 300), { floor: 1 });

it.each([
  ['a dead input', buildResponse(lines, 2, 2, (k, i, j) => complex(1 - j)), {}, /input 2 is zero/],
  ['a dead output', buildResponse(lines, 2, 2, (k, i) => complex(i)), {}, /output 1 is zero/],
  [
    'one entry that is no number',
    buildResponse(lines, 2, 2, (k, i, j) => complex(1 / (1 - i * j))),
    {},
    /at 1 Hz/,
  ],
  ['too many entries', buildResponse(lines, 21, 20, () => complex(1)), {}, /at most 400 entries/],
  [
    'too high an order for a matrix',
    buildResponse(lines, 2, 2, () => complex(1)),
    { order: 19 },
    /81 unknowns.*80 points.*to 18 or less/,
  ],
  [
    'too few variances',
    { ...sound, variance: new Float64Array(3) },
    {},
    /20 values but a variance for 3/,
  ],
  ['no coherence', { ...sound, coherence: new Float64Array(20) }, {}, /no coherence/],
  ['a sample time for a rate', sound, { sampleRateHz: 0.001 }, /not the sample time/],
  ['a sample rate of zero', sound, { sampleRateHz: 0 }, /above 0 Hz/],
  ['more unknowns than points', sound, { order: 10 }, /22 unknowns.*20 points.*to 9 or less/],
  ['three points', measured(lag(10), [1, 2, 3]), {}, /3 non-zero points.*more lines/],
  ['only zeros', measured(constant(0), lines), {}, /0 non-zero points/],
  ['only noise', pureNoise, {}, /pure noise/],
  ['a value that is no number', measured(constant(NaN), lines), {}, /at 1 Hz/],
  ['falling frequencies', measured(lag(10), lines.toReversed()), {}, /must rise/],
  ['a band without lines', sound, { bandHz: [200, 300] }, /widen the band/],
  ['a reversed band', sound, { bandHz: [50, 5] }, /LOW,HIGH/],
  ['a fractional order', sound, { order: 2.5 }, /whole number/],
  ['an order beyond the limit', sound, { order: 101 }, /0 to 100/],
  ['an order below the integrators', sound, { order: 1, integrators: 2 }, /at least 2/],
  ['three integrators', sound, { integrators: 3 }, /0, 1 or 2/],
  ['a negative delay', sound, { delay: -1 }, /0 or more/],
])('refuses %s', (_, response, options, message) => {
  expect(() => fitResponse(response, options)).toThrow(InputError);
  expect(() => fitResponse(response, options)).toThrow(message);
});
