import { describe, expect, it } from 'vitest';
import { logSpaced, toDecibels, toHz } from '../../src/base/numbers.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { parsePlant } from '../../src/formats/plant-json.ts';
import { abs } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { diagonalOf, series, sideBySide, stacked } from '../../src/lti/interconnect.ts';
import { amplified, isStable, stateCount, withGains } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { weightBounds } from '../../src/specify/weight-bounds.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { loopResponses } from '../../src/verify/loop-responses.ts';
import { designController } from '../../src/workflow/design.ts';
import { expectRelative } from '../support/closeness.ts';
import { tf } from '../support/plants.ts';

const FULL = { kind: 'full-order' };
const order = (states) => ({ kind: 'fixed-order', order: states });
const system = (text) => parseModel({ tf: text }, 'model').system;
const own = (on, text, more = {}) => ({ on, model: { tf: text }, ...more });
const mixed = (...weights) => ({ problem: 'mixed-sensitivity', weights });

function design(systems, bandwidthHz, structure, goals, settings = {}) {
  const cases = [systems].flat().map((G) => ({ name: 'plant', model: { system: G, delay: null } }));
  const sampleRateHz = 1 / (cases[0].model.system.Ts ?? 1e-4 / bandwidthHz);
  return designController(cases, {
    goals: { bandwidthHz: [bandwidthHz], ...goals },
    structure,
    target: { sampleRateHz, extraDelay: 0 },
    ...settings,
  });
}

const gains = (G, K, block, hz, axis = 0) => {
  const response = loopResponses(modelResponse({ system: G, delay: null }, hz), K)[block];
  return hz.map((_, k) => abs(responseEntry(response, k, axis, axis)));
};

const mass = system('1/(2*s^2)');
const suspension = system('s/(s^2+0.1*s+1)/(s/8+1)');
const lag = system('200/((10*s+1)*(0.05*s+1)^2)');
const onLag = own('s', '(s/1.5+10)/(s+0.001)');
const coupled = stacked(
  sideBySide(system('10/(s+2)'), system('3/(s+5)')),
  sideBySide(system('-2/(s+1)'), system('40/((s+4)*(0.1*s+1))')),
);
const onCoupled = mixed(
  own('s', '(s/2+3)/(s+0.03)', { axis: 1 }),
  own('s', '(s/2+6)/(s+0.06)', { axis: 2 }),
  own('ks', '0.2', { axis: 1 }),
  own('ks', '(s+20)/(s+200)', { axis: 2 }),
  own('t', '(s+10)/(0.02*s+20)'),
);
const onSuspension = {
  integratorHz: [0],
  weights: [own('output', '(s+2)/(s+1)', { multiply: true }), own('input', '3/(s+2)')],
  peaks: [{ hz: toHz(2), db: 12, widthHz: toHz(0.2) }],
};

// Each γ is from Octave 7.3 with control 3.4: augw, or the plant put together by hand, then hinfsyn.
// That fails on the mass, whose γ is from a bisection on the two Riccati equations in SciPy.
const PROBLEMS = [
  ['S/KS', lag, 10, mixed(onLag, own('ks', '1'), own('t', '0')), 1.3659253],
  ['S/KS/T', lag, 10, mixed(onLag, own('ks', '0.1'), own('t', '(s+20)/(0.01*s+40)')), 1.0037212],
  ['S/KS/T with weights per axis', coupled, 5, onCoupled, 0.8051616],
  [
    'the S/KS/T recipe',
    system('5/((s+0.2)*(0.1*s+1))'),
    1,
    { problem: 'mixed-sensitivity' },
    0.7429043,
  ],
  ['four blocks with shaped disturbances and a peak', suspension, 1.5, onSuspension, 1.2608415],
  ['the S/KS/T recipe on a mass', mass, 1, { problem: 'mixed-sensitivity' }, 0.9533649],
];

describe.each(PROBLEMS)('%s', (_, G, radPerSecond, goals, gamma) => {
  const bandwidthHz = toHz(radPerSecond);
  const designed = () => design(G, bandwidthHz, FULL, goals, { writePlant: true });

  it('has the reference optimum, and so has the plant that is written', () => {
    const result = designed();
    expectRelative(result.lowerBound, gamma, 2e-5);
    expectRelative(result.gamma, gamma, 2e-4);
    const plant = parsePlant(result.plants[0], 'plant');
    expectRelative(synthesize(plant, { order: 'full' }).lowerBound, gamma, 2e-5);
  });

  it('keeps each block below its bound, and comes near one', () => {
    const result = designed();
    const hz = logSpaced(bandwidthHz / 100, bandwidthHz * 100, 300);
    const bounds = weightBounds({ system: G, delay: null }, result.goals[0], 0, result.gamma, hz);
    const shares = Object.entries(bounds).flatMap(([block, bound]) =>
      gains(G, result.controller, block, hz).map((gain, k) => gain / bound[k]),
    );
    expect(Math.max(...shares)).toBeLessThan(1 + 1e-6);
    // Two blocks that share γ evenly each reach 1/√2 of it.
    expect(Math.max(...shares)).toBeGreaterThan(0.7);
  });
});

describe('own weights', () => {
  it("give the recipe's γ when they spell it out in the plant's units, whatever the scale", () => {
    const G = amplified(mass, 1e-6);
    const weights = [
      own('s', '(s+2)/(2*s)'),
      own('ks', '2.5e-9*(s/50+1)/(s/5000+1)'),
      own('input', '2e8'),
    ];
    const spelt = design(G, toHz(10), FULL, { weights, scale: [7] });
    expectRelative(spelt.gamma, design(G, toHz(10), FULL, {}).gamma, 1e-5);
  });

  it('are judged against their own optimum, whatever their size', () => {
    const weights = ['s', 'ks'].map((on) => own(on, '100', { multiply: true }));
    const result = design(mass, 10, order(3), { weights });
    expectRelative(result.gamma, 100 * design(mass, 10, order(3), {}).gamma, 1e-3);
    expect(result).toMatchObject({ status: 'ok', warnings: [] });
  });

  it('decide on the integrator, unless one is asked for', () => {
    const goals = mixed(onLag);
    expect(design(lag, 1, order(2), goals).goals[0].integratorHz).toBe(0);
    const asked = design(lag, 1, { kind: 'pid', notches: 0 }, { ...goals, integratorHz: [0.01] });
    expect(asked.remarks.join()).toMatch(/multiplied by \(s \+ ω\)\/s/);
    const spelt = mixed(onLag, own('s', `(s+${0.02 * Math.PI})/s`, { multiply: true }));
    expectRelative(asked.lowerBound, design(lag, 1, FULL, spelt).gamma, 1e-4);
  });

  it.each([
    [own('s', '1/(s-3)'), /error weight .* unstable pole at 0.4775 Hz/],
    [own('s', '1/(s^2+4)'), /undamped pole .* --peak/],
    [own('s', 's+1'), /error weight .* more zeros than poles/],
    [own('s', '(s+1)/s', { multiply: true }), /2 integrators, the recipe's among them/],
    [own('s', 's/(s+1)', { multiply: true }), /cancels the integral action/],
    [own('s', '0'), /nothing asks for control/],
    [own('s', 'exp(-s)/s'), /has a delay/],
    [own('s', '1/s', { axis: 2 }), /for axis 2, but the plant has 1 axis/],
    [own('ks', '1/(s+1)'), /nothing limits the control effort/],
    [own('ks', '(s+1)/s'), /effort weight .* has an integrator/],
    [own('output', '1/(s+1)'), /free of noise/],
    [own('t', '2', { multiply: true }), /nothing to multiply/],
    [{ on: 'ks', model: { tf: 'z/(z-0.5)', Ts: 0.1 } }, /sampled at 10 Hz, .* continuous/],
  ])('are refused: %j', (weight, message) => {
    expect(() => design(mass, 1, FULL, { weights: [weight] })).toThrow(message);
  });
});

describe('without integral action', () => {
  const none = { integratorHz: [0] };

  it('a plant with a zero at 0 Hz gets a stable controller, which can be tuned on', () => {
    const result = design(suspension, 0.25, order(2), none);
    expect(result.status).toBe('ok');
    expect([stateCount(result.discrete), isStable(result.discrete)]).toEqual([2, true]);
    expect(result.gamma / result.lowerBound).toBeLessThan(1.05);
    const start = { controller: result.controller };
    const again = design(suspension, 0.25, order(2), none, { start, search: 'quick' });
    expectRelative(again.gamma, result.gamma, 1e-3);
  });

  it("two axes and two cases have the worst γ of the written plants' loops", () => {
    const G = diagonalOf(mass, amplified(mass, 1e3));
    const skewed = withGains(
      Matrix.from([
        [1.1, 1e-4],
        [0, 0.9],
      ]),
      G,
      Matrix.identity(2),
    );
    const result = design(
      [G, skewed],
      10,
      order(4),
      { ...none, scale: [1, 1e-3] },
      { writePlant: true },
    );
    const norms = result.plants.map(
      (plant) => hinfNorm(closeLoop(parsePlant(plant, 'plant'), result.controller)).norm,
    );
    expectRelative(Math.max(...norms), result.gamma, 1e-6);
    expect(result.gamma).toBeLessThan(1.7);
  });

  it('a PID, an integrating weight and a mix of axes are refused', () => {
    expect(() => design(mass, 1, { kind: 'pid', notches: 0 }, none)).toThrow(
      /PID has an integrator/,
    );
    expect(() => design(mass, 1, FULL, { ...none, weights: [own('s', '1/s')] })).toThrow(
      /leave out --integrator 0/,
    );
    expect(() => design(coupled, 1, FULL, { integratorHz: [0.2, 0] })).toThrow(/Axis 2 has no/);
  });
});

describe('a peak', () => {
  it.each([
    ['at full order', FULL, FULL],
    ['with two more states', order(3), order(5)],
  ])('buys its attenuation %s, less what γ rises', (_, without, withPeak) => {
    const plain = design(mass, 20, without, {});
    const peaked = design(mass, 20, withPeak, { peaks: [{ hz: 6, db: 20 }] });
    const [before, after] = [plain, peaked].map(({ discrete }) =>
      toDecibels(gains(mass, discrete, 'S', [6])[0]),
    );
    expect(before - after + toDecibels(peaked.gamma / plain.gamma)).toBeGreaterThan(19);
    expect(before - after).toBeGreaterThan(18);
    expect(peaked.rejections[0].sensitivityDb).toBeCloseTo(after, 6);
  });

  // At a fifth of the sample rate, the bilinear map alone would put it at 179 Hz.
  const sampled = discretize(system('300/(s+300)'), 1e-3, { method: 'zoh' });
  const w = 2 * Math.PI * 200;
  it.each([
    { peaks: [{ hz: 200, db: 20, widthHz: 4 }] },
    { weights: [own('s', `(s^2+0.2*${w}*s+${w}^2)/(s^2+0.02*${w}*s+${w}^2)`, { multiply: true })] },
  ])('lands on its frequency with a sampled model: %j', (goals) => {
    const result = design(sampled, 40, FULL, goals, { writePlant: true });
    const hz = logSpaced(150, 250, 1000);
    const S = gains(sampled, result.discrete, 'S', hz);
    expectRelative(hz[S.indexOf(Math.min(...S))], 200, 2e-3);
    const [bound] = weightBounds({ system: sampled, delay: null }, result.goals[0], 0, 1, [200]).S;
    expectRelative(bound, 0.2, 5e-3);
    expect(gains(sampled, result.discrete, 'S', [200])[0]).toBeLessThan(bound * result.gamma);

    const plant = parsePlant(result.plants[0], 'plant');
    const filter = discretize(tf([1, 16 * Math.PI], [2, 0]), 1e-3, { method: 'tustin' });
    const K = series(filter, synthesize(plant, { order: 'full' }).controller);
    expectRelative(
      gains(sampled, K, 'S', [200])[0],
      gains(sampled, result.discrete, 'S', [200])[0],
      0.02,
    );
  });

  it('is refused above the Nyquist frequency', () => {
    expect(() => design(sampled, 40, FULL, { peaks: [{ hz: 500, db: 10 }] })).toThrow(/Nyquist/);
  });
});
