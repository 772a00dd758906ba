import { describe, expect, it } from 'vitest';
import { designController } from '../../src/index.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { diagonalOf } from '../../src/lti/interconnect.ts';
import { withGains } from '../../src/lti/state-space.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { tf } from '../support/plants.ts';

const mass = tf([1], [1, 0, 0]);
const coupling = Matrix.from([
  [1, 0.3],
  [0.2, 1],
]);

/** Two coupled masses, whose second output is multiplied by `unit`. */
function design(unit, scale, structure = { kind: 'full-order' }) {
  const system = withGains(Matrix.diagonal([1, unit]), diagonalOf(mass, mass), coupling);
  return designController([{ name: 'stage', model: { system, delay: 1e-3 } }], {
    goals: { bandwidthHz: [10, 6], scale },
    structure,
    search: structure.actuatorMatrix && 'quick',
    target: { sampleRateHz: 2000 },
  });
}

describe('outputs in unlike units', () => {
  it('are judged with their scales, as the same plant in like units is', () => {
    const [like, unlike] = [design(1, [1, 1]), design(1e6, [1, 1e-6])];
    expect([like.status, unlike.status]).toEqual(['ok', 'ok']);
    expectRelative(unlike.gamma, like.gamma, 1e-4);
    expect(unlike.margins.sensitivityPeakDb).toBeGreaterThan(60);
    const [, db] = /With their scales it is ([\d.]+) dB/.exec(unlike.remarks.join());
    expectRelative(Number(db), like.margins.sensitivityPeakDb, 5e-3);
  });

  it('are named as the cause where no scales are given', () => {
    expect(design(1e3, [1, 1], { kind: 'pid', notches: 0 }).message).toMatch(
      /Input 1 moves output 2 200 times.*--scale/,
    );
  });

  it('can be decoupled', () => {
    const { chain } = design(1e6, [1, 1], {
      kind: 'pid',
      notches: 0,
      actuatorMatrix: { values: 'plant' },
    });
    expectMatrix(
      coupling.times(Matrix.from(chain.actuatorMatrix.values)),
      Matrix.identity(2),
      1e-8,
    );
  });
});
