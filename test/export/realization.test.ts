import { describe, expect, it } from 'vitest';
import { inFixedPoint } from '../../src/export/fixed/index.ts';
import { exportJob } from '../../src/export/job.ts';
import { realize } from '../../src/export/realization.ts';
import { runningController } from '../../src/export/reference.ts';
import { responseGap } from '../../src/export/section-check.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { discretize } from '../../src/lti/discretize.ts';

const Ts = 0.01;
const chain = (B, C) => ({
  A: B.map((_, i) => B.map((_, j) => Number(j === i + 1))),
  ...{ B: B.map((value) => [value]), C: [C], D: [[10]] },
});

/** The plant 1/(s + 1), with commands within ±1, is asked for 2 for a while and then for 0.5. */
function secondsToRecover(model, secondsAtLimit) {
  const discrete = discretize(parseModel(model, 'K').system, Ts);
  const running = runningController(realize(discrete), [[-1, 1]]);
  const pole = Math.exp(-Ts);
  let [y, lastOff] = [0, 0];
  for (let k = -secondsAtLimit / Ts; k < 3000; k++) {
    y = pole * y + (1 - pole) * running.step([(k < 0 ? 2 : 0.5) - y])[0];
    if (Math.abs(y - 0.5) > 0.01) lastOff = k;
  }
  return lastOff * Ts;
}

describe('chained integrators at a limit', () => {
  it.each([
    ['as a transfer function', { num: [10, 20, 10], den: [1, 0, 0] }],
    ['with a state that the command does not show', chain([20, 10], [1, 0])],
    ['with a state that the command shows negated', chain([50, 10], [1, -3])],
    ['with two states that offset each other', chain([-30, 10], [1, 5])],
    ['of three', chain([20, 10, 1], [1, 0, 0])],
    [
      'beside a faint resonant term',
      {
        A: [
          [0, 1, 0, 0],
          [0, 0, 0, 0],
          [0, 0, 0, 30],
          [0, 0, -30, 0],
        ],
        ...{ B: [[20], [10], [1e-3], [0]], C: [[1, 0, 1, 0]], D: [[10]] },
      },
    ],
  ])('do not wind up, %s', (_, model) => {
    const seconds = secondsToRecover(model, 10);
    // Five time constants of the plant.
    expect(seconds).toBeLessThan(5);
    expect(secondsToRecover(model, 60)).toBeCloseTo(seconds, 1);
  });
});

it('keeps the gain of a slow double integrator in fixed point', () => {
  const discrete = discretize(parseModel(chain([20, 10], [1, 0]), 'K').system, 1e-4);
  const { rounded } = inFixedPoint(exportJob({ discrete, notes: [] }));
  expect(responseGap(rounded, discrete).share).toBeLessThan(1e-4);
});
