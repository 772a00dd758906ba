import { describe, expect, it } from 'vitest';
import {
  checkLoop,
  designController,
  diagonalOf,
  discretize,
  feedback,
  InputError,
  isStable,
  Matrix,
  modelResponse,
  parallel,
  plantCase,
  poles,
  series,
} from '../../src/index.ts';
import { logSpaced } from '../../src/base/numbers.ts';
import { withPadeDelay } from '../../src/lti/pade.ts';
import { amplified, channels, spedUp, stateCount, withGains } from '../../src/lti/state-space.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { flexibleMass, fourBlockGamma, readCase, stageAxis, tf } from '../support/plants.ts';

const order = (states) => ({ kind: 'fixed-order', order: states });
const pid = (notches) => ({ kind: 'pid', notches });

function design(models, bandwidthHz, structure, sampleRateHz, goals = {}) {
  const cases = [models].flat().map((model, k) => ({ name: `case ${k + 1}`, model }));
  return designController(cases, {
    goals: { bandwidthHz: [bandwidthHz].flat(), ...goals },
    structure,
    target: { sampleRateHz },
  });
}

function expectIntegratorsAndStablePoles({ controller, discrete }, axes = 1) {
  expect(poles(controller).filter((pole) => pole.re >= 0)).toEqual(
    Array(axes).fill({ re: 0, im: 0 }),
  );
  expect(poles(discrete).filter((pole) => pole.re === 1 && pole.im === 0)).toHaveLength(axes);
}

/** The controller that an engineer would type in from the settings. */
function typedIn({ kp, ki, kd, derivativeFilterHz, lowPassHz, lowPassDamping, notches }) {
  const quadratic = (hz, damping) => [(2 * Math.PI * hz) ** -2, damping / (Math.PI * hz), 1];
  const lowPass = quadratic(lowPassHz, lowPassDamping);
  const lag = derivativeFilterHz
    ? tf([1], [1 / (2 * Math.PI * derivativeFilterHz), 1])
    : tf([1], [1]);
  const terms = parallel(
    series(tf([kp, ki], [1, 0]), tf([1], lowPass)),
    series(tf([kd, 0], lowPass), lag),
  );
  return series(
    terms,
    ...notches.map((notch) =>
      tf(quadratic(notch.zeroHz, notch.zeroDamping), quadratic(notch.poleHz, notch.poleDamping)),
    ),
  );
}

describe('reference designs', () => {
  const twoMass = readCase('two-mass.model.json').model;

  it('from the noisy stage response, order 3 gives γ ≤ 2.10 on the true model', () => {
    const measured = plantCase('stage-x.csv', readCase('stage-x.csv'));
    const found = designController([measured], {
      goals: { bandwidthHz: [150] },
      structure: order(3),
      target: { sampleRateHz: 5000 },
    });
    const truth = stageAxis(0);
    expect(fourBlockGamma(truth, found.controller, 150)).toBeLessThanOrEqual(2.1);
    expect(isStable(feedback(withPadeDelay(truth, 4), found.controller))).toBe(true);
    expect(found.margins).toMatchObject({ stable: true, basis: 'measurement' });
    expect(stateCount(found.controller)).toBe(3);
    expectIntegratorsAndStablePoles(found);
  });

  it('the two-mass system gives at most 1.791 at order 4, and that γ is true', () => {
    const found = design(twoMass, 1.30762, order(4), 1000, { rollOffOrder: [2] });
    expect(found.gamma).toBeLessThanOrEqual(1.791);
    expectRelative(fourBlockGamma(twoMass, found.controller, 1.30762, 2), found.gamma, 1e-5);
    expectRelative(found.lowerBound, 1.77808, 1e-5);
  });

  it('and 1.7781 at full order, with a warning that this controller is unstable', () => {
    const found = design(twoMass, 1.30762, { kind: 'full-order' }, 1000, { rollOffOrder: [2] });
    expectRelative(found.gamma, 1.77808, 2e-5);
    expect(found.warnings[0]).toMatch(/itself unstable/);
  });
});

describe('a PID', () => {
  const model = { system: flexibleMass(3, 120, 0.01), delay: 5e-4 };

  it.each([1, 2])(
    'with roll-off order %i is the controller that its settings describe',
    (rollOffOrder) => {
      const found = design(model, 20, pid(1), 4000, { rollOffOrder: [rollOffOrder] });
      expectSameResponse(typedIn(found.pid[0]), found.controller, [0.1, 20, 120, 2000]);
      expectRelative(fourBlockGamma(model, found.controller, 20, rollOffOrder), found.gamma, 1e-3);
      expectRelative(found.pid[0].notches[0].zeroHz, 120, 0.05);
      expectIntegratorsAndStablePoles(found);
    },
  );

  it('is the same in any units and with a reversed sensor', () => {
    const usual = design(model, 20, pid(1), 4000);
    const odd = design(
      { system: amplified(spedUp(model.system, 1e3), -1e-9), delay: 5e-7 },
      2e4,
      pid(1),
      4e6,
    );
    expectRelative(odd.gamma, usual.gamma, 1e-3);
    expectRelative(odd.pid[0].kp, -1e9 * usual.pid[0].kp, 0.02);
  });

  it.each([
    ['a speed loop', tf([50], [1, 2])],
    ['a spring', tf([4e5], [1, 60, 4e5])],
    ['a soft suspension', tf([1], [1, 1, 150])],
    ['a levitated mass', tf([1], [1, 0, -400])],
  ])('controls %s', (_, system) => {
    const found = design({ system, delay: 5e-4 }, 20, pid(0), 4000);
    expect(found.status).toBe('ok');
    expect(isStable(feedback(withPadeDelay({ system, delay: 5e-4 }, 4), found.controller))).toBe(
      true,
    );
  });
});

describe('other plants', () => {
  it('several cases get one controller, whose γ is that of the worst', () => {
    const models = [100, 130].map((hz) => ({ system: flexibleMass(3, hz, 0.02), delay: 5e-4 }));
    const both = design(models, 15, pid(1), 4000);
    expect(both.cases.map(({ margins }) => margins.stable)).toEqual([true, true]);
    expect(both.gamma).toBeGreaterThan(design(models[0], 15, pid(1), 4000).gamma);
    expect(both.margins.sensitivityPeakDb).toBe(
      Math.max(...both.cases.map(({ margins }) => margins.sensitivityPeakDb)),
    );
  });

  it.each([pid(0), order(6)])('two coupled axes get one integrator each with %o', (structure) => {
    const coupling = Matrix.from([
      [1, 0.1],
      [-0.05, 1],
    ]);
    const system = withGains(
      coupling,
      diagonalOf(tf([0.2], [1, 0, 0]), tf([-0.5], [1, 3, 0])),
      Matrix.identity(2),
    );
    const found = design({ system, delay: 5e-4 }, [20, 30], structure, 4000);
    expect(found.gamma).toBeLessThan(1.15 * found.lowerBound);
    expect(isStable(feedback(withPadeDelay({ system, delay: 5e-4 }, 4), found.controller))).toBe(
      true,
    );
    expectIntegratorsAndStablePoles(found, 2);
  });

  it('a sampled model is closed by the discrete controller as it is', () => {
    const system = discretize(flexibleMass(3, 200, 0.03), 1 / 2000, { method: 'zoh' });
    const found = design({ system, delay: null }, 20, order(3), 2000);
    expect(isStable(feedback(system, found.discrete))).toBe(true);
    expect(found.margins.sensitivityPeakDb).toBeLessThan(7);
    expect(() => design({ system, delay: null }, 20, order(3), 3000)).toThrow(/sampled at 2000 Hz/);
  });

  it('a bare model is checked with the hold and computing delay', () => {
    const system = tf([1], [1, 0, 0]);
    const found = design({ system, delay: null }, 20, order(3), 1000);
    expect(found.margins).toEqual(checkLoop({ model: { system, delay: 1.5e-3 } }, found.discrete));
  });
});

describe('a design that cannot be met says what stands in the way', () => {
  const mass = tf([1], [1, 0, 0]);

  it('a delay', () => {
    const found = design({ system: mass, delay: 0.02 }, 20, order(3), 1000);
    expect(found).toMatchObject({
      status: 'goals-not-met',
      message: expect.stringMatching(/delay of 20 ms costs 144°/),
    });
  });

  it('the structure', () => {
    expect(() => design({ system: mass, delay: 1e-3 }, 20, order(1), 1000)).toThrow(
      /structure stands in the way.*raise the order/,
    );
  });

  it('a plant without steady-state gain', () => {
    expect(() =>
      design({ system: tf([1, 0], [1, 5, 100]), delay: 1e-3 }, 20, order(3), 1000),
    ).toThrow(/steady-state gain/);
  });

  it('a measurement that the model misses', () => {
    const measured = modelResponse(
      { system: flexibleMass(1, 45, 0.005), delay: 1e-3 },
      logSpaced(1, 400, 3000),
    );
    const cases = [{ name: 'rig.csv', model: { system: mass, delay: 1e-3 }, measured }];
    const found = designController(cases, {
      goals: { bandwidthHz: [20] },
      structure: pid(0),
      target: { sampleRateHz: 2000 },
    });
    expect(found).toMatchObject({
      status: 'unstable',
      message: expect.stringMatching(/measured response of rig.csv.*the fit/),
    });
  });

  it('a resonance that folds back from above the Nyquist frequency', () => {
    const system = parallel(mass, tf([30], [1, 6, (2 * Math.PI * 480) ** 2]));
    const model = { system, delay: 3e-3 };
    // A model is sampled exactly, which shows the mode at 500 − 480 Hz; a measurement leaves it in doubt.
    const { status, margins } = design(model, 10, pid(0), 500);
    expect([status, Math.abs(margins.sensitivityPeakHz - 20) < 2]).toEqual(['goals-not-met', true]);
    const measured = modelResponse(model, logSpaced(1, 600, 4000));
    const settings = {
      goals: { bandwidthHz: [10] },
      structure: pid(0),
      target: { sampleRateHz: 500 },
    };
    expect(designController([{ name: 'rig.csv', model, measured }], settings).status).toBe(
      'unverified',
    );
  });

  it('a sample rate or a shape that rules it out', () => {
    expect(() => design({ system: mass, delay: null }, 300, pid(0), 1000)).toThrow(InputError);
    expect(() =>
      design(
        { system: withGains(Matrix.column([1, 1]), mass, Matrix.identity(1)), delay: null },
        3,
        pid(0),
        1000,
      ),
    ).toThrow(/one input per output/);
  });
});

describe('frequencies that lie far apart', () => {
  const mass = tf([1], [1, 0, 0]);
  const full = { kind: 'full-order' };

  it.each([
    ['a slow integrator', { integratorHz: [0.01] }],
    ['a high roll-off', { rollOffHz: [1e5] }],
  ])('%s only relaxes the goals', (_, goals) => {
    const model = { system: mass, delay: 4e-4 };
    const found = design(model, 20, full, 4000, goals);
    expect(found.status).toBe('ok');
    expect(found.gamma).toBeLessThan(design(model, 20, full, 4000).gamma);
  });

  it.each([
    ['a very fast pole', { system: tf([1e8], [1, 1e8, 0, 0]), delay: 0 }],
    ['a very short delay', { system: mass, delay: 1e-6 }],
    ['a delay that is mere rounding', { system: mass, delay: 1e-12 }],
  ])('%s leaves the optimum of a mass as it is', (_, model) => {
    const plain = design({ system: mass, delay: 0 }, 1, full, 1e4);
    const found = design(model, 1, full, 1e4);
    expectRelative(found.gamma, plain.gamma, 1e-4);
    expectRelative(found.lowerBound, plain.gamma, 1e-4);
  });

  it.each([
    [0, 1e12, {}, /sample rate .* too far above/],
    [0, 4000, { integratorHz: [1e-30] }, /integrator frequency .* from 0.002 to/],
    [0, 4000, { rollOffHz: [1e200] }, /roll-off frequency/],
    [250, 4000, {}, /give the delay in seconds/],
  ])('a delay of %d s at %d Hz with %o is bad input', (delay, rateHz, goals, message) => {
    const run = () => design({ system: mass, delay }, 20, pid(0), rateHz, goals);
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  });
});

describe('awkward models', () => {
  const caseOf = (model) => plantCase('model.json', { kind: 'model', model });

  it('γ holds with the exact delay where the loop damps a tall resonance', () => {
    const model = { system: tf([4e7], [1, 100, 4e7]), delay: 375e-6 };
    const found = design(model, 20, order(3), 4000);
    expectRelative(found.gamma, fourBlockGamma(model, found.controller, 20), 0.02);
  });

  it('one axis cut out of the stage loses the other axes’ free bodies, with a warning', () => {
    const { system, delay } = readCase('stage-centre.model.json').model;
    const { model, warnings } = caseOf({ system: channels(system, [0], [0]), delay });
    expect(warnings.join()).toMatch(/4 undamped poles/);
    expectRelative(design(model, 150, { kind: 'full-order' }, 5000).gamma, 1.94, 1e-4);
  });

  it('a hidden pole that grows is refused', () => {
    const { model } = caseOf({ system: tf([1, -1], [1, -1, 0, 0]), delay: 1e-3 });
    expect(() => design(model, 20, pid(0), 1000)).toThrow(/pole at 0.1592 Hz.*Remove it/);
  });

  it('a pole at z = −1 is bad input', () => {
    const model = { system: tf([1], [1, 1], 1e-3), delay: null };
    expect(() => design(model, 20, pid(0), 1000)).toThrow(InputError);
  });
});
