import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { parseMatrixText } from '../../src/formats/typed/matrix-text.ts';
import { parseTransferFunction } from '../../src/formats/typed/transfer-function.ts';
import { poles, responseEntry, systemResponse } from '../../src/index.ts';
import { expectClose, refusal, utf8 } from './support.ts';

/** The response at ω rad/s, as [re, im]. */
const at = ({ system }, omega, ...entry) =>
  Object.values(responseEntry(systemResponse(system, [omega / (2 * Math.PI)]), 0, ...entry));

describe('transfer functions as text', () => {
  // The values at s = 2j are worked by hand.
  it.each([
    ['1/(s+2)', 1, [0.25, -0.25]],
    ['G(s) = 2s/((s+2)(s+2));', 2, [0.5, 0]],
    ['-s^2/(s**2 + 0*s + 8)', 2, [1, 0]],
    ['1/s^2 − 3/(s^2+1)', 4, [0.75, 0]],
    ['(1 + 2/s)/(1 + 4/s)', 1, [0.6, 0.2]],
    ['(1/(s+1))/(1 + 1/(s+1))', 1, [0.25, -0.25]],
    ['sqrt(4)*pi/(2*pi)*s^-1', 1, [0, -0.5]],
    ['1/(s^3 + 2s^2 + 4s + 4)', 3, [-0.25, 0]],
    ['2^-1', 0, [0.5, 0]],
  ])('reads %s', (text, states, value) => {
    const model = parseTransferFunction(text);
    expect(model.system.A.rows).toBe(states);
    expectClose(at(model, 2), value);
  });

  it('reads the two-mass system with a delay', () => {
    const model = parseModel({ tf: '(s+3000)/(2*s^2*(s^2+s+3000))*exp(-250e-6*s)' }, 'f');
    const expanded = parseModel({ num: [1, 3000], den: [2, 2, 6000, 0, 0] }, 'f');
    for (const omega of [1, 55, 1e4]) expectClose(at(model, omega), at(expanded, omega), 1e-10);
    expect(model.delay).toBe(250e-6);
    expect(parseTransferFunction('e^(-s/4)/s').delay).toBe(0.25);
  });

  it('keeps repeated roots exact', () => {
    const found = poles(parseTransferFunction('1/(s+3)^20').system);
    expect(found.map(({ re, im }) => [re, im])).toEqual(Array(20).fill([-3, 0]));
  });

  it('reads powers of z', () => {
    const model = parseModel({ tf: 'z^-1/(1 - 0.5z^-1)', Ts: 1 }, 'f');
    expect([model.system.Ts, model.system.A.toRows()]).toEqual([1, [[0.5]]]);
    expectClose(at(model, Math.PI / 2), [-0.4, -0.8]);
  });

  it.each([
    ['1/(s+1)(s+2)', /character 8.*above or below the line/],
    ['1/(s+1', /ends where/],
    ['1/(s+1,5)', /decimals with a point/],
    ['1 2', /expected an operator/],
    ['process.exit(1)', /not "process"/],
    ['s+1', /more zeros than poles/],
    ['1/(z-1)', /give Ts/],
    ['1/(s-s)', /divides by zero/],
    ['1/s^0.5', /whole number/],
    ['2^3^2', /needs brackets/],
    ['1/s^1e9', /order up to/],
    ['exp(s)', /looks ahead/],
    ['1/(1+exp(-s))', /differ in delay/],
    ['('.repeat(100), /nest too deeply, beyond 64 levels/],
  ])('refuses %s', (text, message) =>
    expect(refusal(() => parseTransferFunction(text))).toMatch(message),
  );
});

describe('modes', () => {
  const hz = 1 / Math.PI;
  // At s = 2j: 3·(1/s² − 2/(s² + 0.4s + 4)) = −0.75 + 7.5j.
  const VALUE = [-0.75, 7.5];

  it('sums them', () => {
    const modes = [
      { hz: 0, gain: 1 },
      { hz, damping: 0.1, gain: -2 },
    ];
    const model = parseModel({ modes, gain: 3, delay: 0.01 }, 'f');
    expectClose(at(model, 2), VALUE);
    expect(model.delay).toBe(0.01);
  });

  it('takes shapes for several axes, in JSON or a table', () => {
    const json = parseModel({ modes: [{ hz: 0, inputs: [1, 2], outputs: [3, 5, 7] }] }, 'f');
    const text = 'Hz,Damping,Input 2,Input 1,Output 1,Output 2,Output 3\n0,0,2,1,3,5,7\n';
    for (const model of [json, readInput(utf8(text), 'f').model])
      expectClose(at(model, 2, 2, 1), [-3.5, 0]);
  });

  it('reads one actuator of a table', () => {
    const text =
      '# gain = 3\nDelay;1e-3 s\nAxis;Mode;omega (rad/s);Damping (%);kappa\nx;1;0;0;1\nx;2;2,0;10;-2\ny;1;5;1;1\n';
    expect(refusal(() => readInput(utf8(text), 'f'))).toMatch(/--variable x or y/);
    const { model, warnings } = readInput(utf8(text), 'f', { variable: 'x' });
    expectClose(at(model, 2), VALUE);
    expect([model.delay, warnings]).toEqual([1e-3, []]);
  });

  it.each([
    [{ modes: [{ hz: 1, gain: 1 }] }, /mode 1 needs a "damping"/],
    [
      {
        modes: [
          { hz: 0, gain: 1 },
          { hz: 0, inputs: [1, 2] },
        ],
      },
      /mode 2 has 2 inputs/,
    ],
    [{ modes: [{ hz: 0, gain: 1 }], Ts: 1 }, /continuous time/],
    [{ tf: 'exp(-s)', delay: 1 }, /keep one/],
  ])('refuses %j', (value, message) =>
    expect(refusal(() => parseModel(value, 'f'))).toMatch(message),
  );
});

describe('matrices as text', () => {
  it.each([
    '[0 1; -5 -2]',
    'A = [0, 1\n -5, -2]; % stiff',
    '[[0, 1], [-5, -2]]',
    '0\t1\r\n-5\t-2\r\n',
    '[1-1 (3 -2); 1 - 6 ...\n -4 / 2;]',
  ])('reads %j', (text) =>
    expect(parseMatrixText(text)).toEqual([
      [0, 1],
      [-5, -2],
    ]),
  );

  it('reads an empty one', () => expect(parseMatrixText('[]')).toEqual([]));

  it.each([
    ['[1 2; 3]', /^A, row 2: has 1 entry/],
    ['[1 s]', /"s" is not a finite number/],
    ['[1,5 2,5]', /decimal mark/],
    ['[1,,2]', /missing/],
    ["[1 2]'", /not a finite number/],
  ])('refuses %s', (text, message) =>
    expect(refusal(() => parseMatrixText(text, 'A'))).toMatch(message),
  );
});
