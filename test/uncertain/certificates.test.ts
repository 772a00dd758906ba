import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { flawIn } from '../../src/certify/checker/index.ts';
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
