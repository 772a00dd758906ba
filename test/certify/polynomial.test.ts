import { expect, it } from 'vitest';
import { flawIn } from '../../src/certify/checker/index.ts';
import { runDesign } from '../support/designs.ts';

const minimum = (names, minimize, constraints?, others = {}) =>
  runDesign({
    kind: 'polynomial',
    variables: names.map((name) => (typeof name === 'string' ? { name } : name)),
    ...{ minimize, constraints, ...others },
  });

it('solves example 4.10 of the thesis', () => {
  const G = [
    [-1, '-x1^2', 0],
    ['-x1^2', '-9 + x2^2', 0],
    [0, 0, '-1 + (x1^2 + x2^2)/100'],
  ];
  const {
    lowerBound,
    minimizer: [x1, x2],
    certificate,
  } = minimum(['x1', 'x2'], 'x1 + x2', [{ nonPositive: G }]);
  expect(lowerBound).toBeCloseTo(-3.845312, 5);
  // On the curve x₁⁴ + x₂² = 9, the normal is parallel to the cost's gradient.
  expect([x1 ** 4 + x2 ** 2, 2 * x1 ** 3 - x2]).toEqual([
    expect.closeTo(9, 4),
    expect.closeTo(0, 3),
  ]);
  expect(flawIn(certificate)).toBeNull();
  expect(flawIn({ ...certificate, lowerBound: -3.8452 })).toMatch('do not show');
  const { region } = certificate.problem;
  expect(
    flawIn({
      ...certificate,
      problem: { minimize: 'x1 + x2', region: { ...region, nonNegative: [] } },
    }),
  ).toMatch('has no');
});

it('solves example 4.13 of the thesis', () => {
  const found = minimum(['x'], '-x^6 + 4*x^4 - 4*x^2 + x/5', [
    { nonPositive: 'x - 1' },
    { nonPositive: '-x - 1' },
  ]);
  expect([found.lowerBound, found.minimizer]).toEqual([
    expect.closeTo(-1.350346, 5),
    [expect.closeTo(-0.83505, 4)],
  ]);
});

it('finds both minima of the six-hump camel', () => {
  const { lowerBound, minimizers } = minimum(
    ['x', 'y'],
    '4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4',
  );
  expect(lowerBound).toBeCloseTo(-1.0316285, 5);
  expect(minimizers.map(({ point }) => point).sort((a, b) => a[0] - b[0])).toEqual(
    [1, -1].map((sign) => [expect.closeTo(-0.0898 * sign, 3), expect.closeTo(0.7126 * sign, 3)]),
  );
});

it('takes equations, and variables of any size', () => {
  const variables = [
    { name: 'm', low: -2e-6, high: 2e-6 },
    { name: 'k', low: -2e5, high: 2e5 },
  ];
  const found = minimum(variables, '3e6*m + 4e-5*k', [{ zero: '1e12*m^2 + 1e-10*k^2 - 1' }]);
  expect(found.lowerBound).toBeCloseTo(-5, 5);
  expect(found.minimizer).toEqual([expect.closeTo(-0.6e-6, 9), expect.closeTo(-0.8e5, -2)]);
});

it.each([
  [['x'], 'x', undefined, 'do not bound x'],
  [['x'], 'x', [{ nonPositive: 'x^2 + 1' }], 'No point meets'],
  [['x', 'x'], 'x^2', undefined, 'twice'],
  [['x'], '1/x', undefined, 'divides by a parameter'],
  [
    ['x'],
    'x^2',
    [
      {
        nonNegative: [
          [1, 'x'],
          [0, 1],
        ],
      },
    ],
    'symmetric',
  ],
  [['x'], 'x^2', [{ nonPositive: 'x) + (1' }], 'expression'],
  [
    Array.from({ length: 30 }, (_, k) => ({ name: `x${k}`, low: 0, high: 1 })),
    'x0^8',
    undefined,
    'hopeless',
  ],
])('refuses the bad problem %#', (names, cost, constraints, cause) => {
  expect(() => minimum(names, cost, constraints)).toThrow(cause);
});
