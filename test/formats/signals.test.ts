import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { readDataFile } from '../../src/formats/read-data-file.ts';
import { readSignals } from '../../src/formats/signals.ts';
import { npy, npz, refusal, utf8 } from './support.ts';

const opened = (name, bytes) => ({ name, file: readDataFile(bytes, name) });
// The digits of a value are its sample, channel, experiment and period.
const coded = range(24).map(
  (k) =>
    1000 * ((k >> 3) + 1) + 100 * (((k >> 2) & 1) + 1) + 10 * (((k >> 1) & 1) + 1) + (k & 1) + 1,
);
const files = [
  opened('runs/a.csv', utf8('Time (s),u (V),y,-x\n0,1,4,7\n0.5,2,5,8\n1,3,NaN,9\n')),
  opened(
    'b.npz',
    npz({
      y: [
        [2, 3],
        [1, 2, 3, 4, 5, 6],
      ],
      z: [
        [2],
        [
          [1, 0],
          [2, 3],
        ],
      ],
    }),
  ),
  opened('runs/cube.npy', npy([3, 2, 2, 2], coded)),
];
const samples = (selector) =>
  readSignals(files, selector).samples.map((channels) => channels.map((each) => [...each]));

describe('readSignals', () => {
  it.each([
    ['u (V)', [[[1, 2, 3]]]],
    ['-u', [[[-1, -2, -3]]]],
    ['-x', [[[7, 8, 9]]]],
    ['-2.5e-1 * u(2:end)', [[[-0.5, -0.75]]]],
    ['a.csv:y(1:end-1)', [[[4, 5]]]],
    [
      'b:y',
      [
        [
          [1, 2, 3],
          [4, 5, 6],
        ],
      ],
    ],
    [
      'b.npz:y([2 1], :)',
      [
        [
          [4, 5, 6],
          [1, 2, 3],
        ],
      ],
    ],
    ['runs/cube.npy(:,1,2,:)', [[[1121, 2121, 3121, 1122, 2122, 3122]]]],
    [
      'cube(1:2,:,:,2)',
      [
        [
          [1112, 2112],
          [1212, 2212],
        ],
        [
          [1122, 2122],
          [1222, 2222],
        ],
      ],
    ],
  ])('reads %s', (selector, expected) => expect(samples(selector)).toEqual(expected));

  it('copies nothing that lies in order', () => {
    const { samples, sampleTime } = readSignals(files, 'u');
    expect(samples[0][0].buffer).toBe(files[0].file.variables[1].read().real.buffer);
    expect(sampleTime).toBe(0.5);
  });

  it('takes a description that is unique', () => {
    const [variable] = files[1].file.variables;
    const described = (...names) => [
      {
        name: 'f',
        file: { variables: names.map((name) => ({ ...variable, name, description: 'Force' })) },
      },
    ];
    expect(readSignals(described('Y(1).Data'), 'Force').samples[0].length).toBe(2);
    expect(refusal(() => readSignals(described('a', 'b'), 'Force'))).toMatch(/"a" or "b"/);
  });

  it.each([
    ['y', /"runs\/a.csv:y" or "b.npz:y"/],
    ['v', /No signal.*"v".*u \(V\)/],
    ['a:y', /^runs\/a.csv: sample 3 of y is not a finite number/],
    ['z', /sample 2 of z is complex/],
    ['b:y(3,:)', /no index "3".*1 to 2/],
    ['b:y(0,:)', /no index "0"/],
    ['b:y(:,2)', /time on its longest axis/],
    ['cube(:,1)', /needs 4 indices/],
    ['0*u', /not zero/],
  ])('refuses %s', (selector, message) =>
    expect(refusal(() => samples(selector))).toMatch(message),
  );

  it('refuses a lost sample, unless the sample time is given', () => {
    const times = [0, 1, 2, 3, 5, 6, 7, 8].map((k) => k / 8);
    const text = utf8(`t,u\n${times.map((time) => `${time},1.5\n`).join('')}`);
    for (const bytes of [text, npz({ t: [[8], times], u: [[8], times] })]) {
      const gappy = [opened('f', bytes)];
      expect(refusal(() => readSignals(gappy, 'u'))).toMatch(/uneven.*0.375 to 0.625 at sample 5/);
      const { sampleTime, warnings } = readSignals(gappy, 'u', { sampleTime: 0.1 });
      expect([sampleTime, warnings]).toEqual([0.1, [expect.stringMatching(/uneven/)]]);
    }
  });
});
