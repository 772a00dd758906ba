import { describe, expect, it } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { channels, spedUp, withGains } from '../../src/lti/state-space.ts';
import { fourBlockProblem, weightInLoopPlant } from '../../src/specify/four-block.ts';
import { goalsPerAxis } from '../../src/specify/goals.ts';
import { loopDelay, rationalPlant } from '../../src/specify/loop-delay.ts';
import { expectSameResponse } from '../support/closeness.ts';
import { readCase, tf } from '../support/plants.ts';

describe('the four-block plant', () => {
  it.each([
    [
      'two-mass.model.json',
      'two-mass.plant.json',
      { bandwidthHz: [8.216 / (2 * Math.PI)], rollOffOrder: [2] },
    ],
    [
      'stage-centre.model.json',
      'stage.plant.json',
      {
        bandwidthHz: [150, 150, 80],
        integratorHz: [30, 30, 80 / 3],
        rollOffOrder: [1, 1, 2],
        scale: [1, 4, 1],
      },
    ],
  ])('of %s is the reference plant', (modelFile, plantFile, wanted) => {
    const { model } = readCase(modelFile);
    const goals = goalsPerAxis(wanted, model.system.D.rows);
    const { models, axes, units } = fourBlockProblem([rationalPlant(model, goals)], goals);
    const ours = spedUp(weightInLoopPlant(models[0], axes).system, units.radPerSecond);
    const all = [...Array(3 * axes.length).keys()];
    const inputs = Matrix.diagonal(all.map((k) => units.controls[k - 2 * axes.length] ?? 1));
    const reference = withGains(
      Matrix.identity(all.length),
      readCase(plantFile).plant.system,
      inputs,
    );
    for (const output of all) {
      expectSameResponse(
        channels(ours, [output], all),
        channels(reference, [output], all),
        [0.3, 7, 150, 900, 1e4],
        1e-5,
      );
    }
  });
});

describe('goals', () => {
  it('default to a fifth of and five times each bandwidth', () => {
    expect(goalsPerAxis({ bandwidthHz: [10, 50], rollOffOrder: [2] }, 2)[1]).toEqual({
      bandwidthHz: 50,
      integratorHz: 10,
      rollOffHz: 250,
      rollOffOrder: 2,
      scale: 1,
    });
  });

  it('are refused with the wrong count, sign or order', () => {
    expect(() => goalsPerAxis({ bandwidthHz: [1, 2] }, 3)).toThrow(/2 values.*3 axes/);
    expect(() => goalsPerAxis({ bandwidthHz: [1], scale: [-1] }, 1)).toThrow(
      /scale must be a positive/,
    );
    expect(() => goalsPerAxis({ bandwidthHz: [1], integratorHz: [9] }, 1)).toThrow(
      /below the roll-off/,
    );
  });
});

describe('delay is counted once', () => {
  const goals = goalsPerAxis({ bandwidthHz: [20] }, 1);
  const system = tf([1], [1, 0, 0]);

  it('a bare model gets 1.5 samples, which the synthesis sees unless they cost under 1°', () => {
    expect(loopDelay({ system, delay: null }, 1000, goals)).toMatchObject({
      added: 1.5e-3,
      designedFor: 1.5e-3,
    });
    expect(loopDelay({ system, delay: null }, 1e5, goals)).toMatchObject({
      added: 1.5e-5,
      designedFor: 0,
    });
  });

  it('a stated or sampled plant gets none, with a warning if its delay is too short for a hold', () => {
    expect(loopDelay({ system, delay: 1e-3 }, 1000, goals)).toMatchObject({
      added: 0,
      warnings: [],
    });
    expect(loopDelay({ system: tf([1], [1, -1], 1e-3), delay: null }, 1000, goals).added).toBe(0);
    expect(loopDelay({ system, delay: 1e-5 }, 1000, goals).warnings[0]).toMatch(
      /--extra-delay 0.0015/,
    );
  });

  it('a long delay gets a Padé approximant of higher order', () => {
    expect(rationalPlant({ system, delay: 1e-3 }, goals).A.rows).toBe(4);
    expect(rationalPlant({ system, delay: 8e-3 }, goals).A.rows).toBeGreaterThan(5);
  });
});
