import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { flawIn } from '../../src/certify/checker/index.ts';
import { describeRates } from '../../src/certify/claims.ts';
import { describeRegion } from '../../src/certify/meaning.ts';
import { checkCertificate, parseCertificate } from '../../src/index.ts';

const stored = (name) =>
  parseCertificate(
    JSON.parse(readFileSync(new URL(`version-1/${name}.json`, import.meta.url), 'utf8')),
    name,
  );
const NAMES = ['gain-direct', 'gain-s-procedure', 'program-direct', 'program-s-procedure', 'cost'];

it.each(NAMES)('still accepts the stored certificate %s', (name) => {
  expect(checkCertificate(stored(name))).toMatchObject({ valid: true, message: null });
});

const lowered = (proof) => (proof.upperBound *= 0.99);
const widened = (proof) => (proof.problem.region.parameters[0].high += 0.2);
const atRate = (rate) => (proof) => (proof.problem.rates[0] = rate);
const sampled = (proof) => (proof.problem.Ts = 1);

// Without the digest, so that the evidence itself must fail.
it.each([
  ...[lowered, widened, atRate(5), atRate(null), sampled].map((edit) => ['gain-direct', edit]),
  ['gain-direct', (proof) => (proof.problem.system[1][1] = -0.05)],
  ['gain-direct', (proof) => (proof.evidence.denominator.sign *= -1)],
  ...[lowered, atRate(5), atRate(null), sampled].map((edit) => ['gain-s-procedure', edit]),
  ['gain-s-procedure', (proof) => (proof.problem.system.D[0][0] += 0.5)],
  ['gain-s-procedure', (proof) => (proof.problem.system.channels[0] = 1)],
  ['gain-s-procedure', (proof) => (proof.evidence.decreasing.alongDelta.squares = [])],
  ...['program-direct', 'program-s-procedure'].flatMap((name) => [
    [name, lowered],
    [name, (proof) => ((proof.evidence.values[0] *= 0.99), lowered(proof))],
    [name, (proof) => (proof.evidence.constraints = [])],
  ]),
  ['program-direct', widened],
  ['cost', widened],
  ['cost', (proof) => (proof.problem.K[0].value[0][0] *= 1.2)],
  ['cost', (proof) => (proof.problem.P[0].value[0][0] *= 0.99)],
  ['cost', (proof) => (proof.problem.Q[0][0] = 1.01)],
  ['cost', (proof) => (proof.problem.R[0][0] = 1.1)],
])('rejects %s after the edit %s', (name, edit) => {
  const proof = stored(name);
  edit(proof);
  expect(flawIn(proof)).toMatch(/\w/);
});

const parameters = [{ name: 'a', low: -1, high: 1 }];

it('rejects a region whose constraint holds a rate still', () => {
  const term = (powers, value) => ({ powers, value: [[value]] });
  const plain = { squares: [], multipliers: [] };
  // For ẋ = −x and V = (2 + a)·x², V̇ = (ȧ − 4 − 2a)·x² is negative only while ȧ < 2.
  const proof = (rate, zero, multipliers) => ({
    ...{ claim: 'robust-stability', method: 'direct', upperBound: null },
    problem: {
      ...{ system: [[-1]], states: 1, Ts: null, rates: [rate] },
      region: { parameters, shape: 'box', zero },
    },
    evidence: {
      ...{ kind: 'direct', timeUnit: 1, gainUnit: 1, scales: [1] },
      denominator: { sign: 1, positive: plain },
      lyapunov: [term([0], 2), term([1], 1)],
      positive: plain,
      decreasing: { squares: [], multipliers },
    },
  });
  expect(flawIn(proof(1.9, [], []))).toBeNull();
  expect(flawIn(proof(100, [], []))).toMatch(/falls/);
  expect(flawIn(proof(100, ['a.rate'], [[term([0, 0], -100)]]))).toMatch(/no parameter/);
});

it('states no larger a region or rate than was proven', () => {
  const region = { parameters, shape: 'box' };
  expect(describeRegion(region)).toBe('a from -1 to 1');
  expect(describeRegion({ ...region, nonNegative: [[['a']]], zero: ['a^2 - a'] })).toBe(
    'a from -1 to 1, cut by 2 constraints',
  );
  expect(describeRates(region, [0.99996])).toBe('a changes by up to 0.9999 per second');
});
