import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  chainController,
  chainParameters,
  designController,
  pidController,
} from '../../src/index.ts';
import { complex } from '../../src/linalg/complex.ts';
import { inverse } from '../../src/linalg/lu.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import { diagonalOf } from '../../src/lti/interconnect.ts';
import { withGains } from '../../src/lti/state-space.ts';
import { prepareSweep } from '../../src/lti/sweep.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { casePath } from '../support/cases.ts';
import { expectMatrix, expectRelative, expectSameResponse } from '../support/closeness.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';
import { flexibleMass, fourBlockGamma, readCase, stageAxis, tf } from '../support/plants.ts';

const axis = { system: flexibleMass(3, 120, 0.01), delay: 5e-4 };
const siso = { controls: 1, measurements: 1 };
const chainOf = (types, rest = {}) => ({
  kind: 'chain',
  diagonal: types.map((type) => (typeof type === 'string' ? { type } : type)),
  ...rest,
});
const design = (structure, { model = axis, goals = {}, target = {}, ...rest } = {}) =>
  designController([{ name: 'axis', model }], {
    goals: { bandwidthHz: [20], ...goals },
    structure,
    target: { sampleRateHz: 4000, ...target },
    ...rest,
  });
const valuesOf = ({ chain }) =>
  Object.fromEntries(chainParameters(chain).map(({ name, value }) => [name, value]));

describe('a chain in a design', () => {
  const structure = chainOf(['pid', 'low-pass', 'notch']);
  const first = design(structure);

  it('reaches the γ of the PID that it equals, and its settings are the controller', () => {
    expect(first.gamma).toBeLessThan(1.001 * design({ kind: 'pid', notches: 1 }).gamma);
    expectRelative(first.gamma, fourBlockGamma(axis, chainController(first.chain, siso), 20), 2e-3);
    expectSameResponse(chainController(first.chain, siso), first.controller, [0.1, 20, 120], 1e-8);
  });

  it('finds the same controller in other units and with the other sign', () => {
    const system = withGains(Matrix.row([-1e-9]), axis.system, Matrix.identity(1));
    const other = design(structure, { model: { ...axis, system } });
    expectRelative(other.gamma, first.gamma, 1e-3);
    expectRelative(valuesOf(other).kp, -1e9 * valuesOf(first).kp, 0.02);
  });

  it('takes its result as a start, also for a longer chain', () => {
    expectRelative(design(first.chain, { search: 'none' }).gamma, first.gamma, 1e-9);
    const start = { chain: first.chain };
    const longer = design(chainOf(['pid', 'low-pass', 'notch', 'lead-lag']), { start });
    expect(longer.gamma).toBeLessThan(1.001 * first.gamma);
    const held = chainOf(['pid', { type: 'low-pass', hz: 150 }, 'notch'], {
      locked: ['lowPassHz'],
    });
    expect(valuesOf(design(held, { start, search: 'quick' })).lowPassHz).toBe(150);
    expect(() => design(chainOf(['pid', 'low-pass']), { start })).toThrow(
      /notch1.zeroHz, which this structure lacks/,
    );
  });

  it('keeps the locks and bounds of a PID', () => {
    const most = 0.8 * valuesOf(first).kp;
    const { pid, controller, gamma } = design({
      kind: 'pid',
      notches: 1,
      set: { 'notch1.zeroHz': 118.3, 'notch1.zeroDamping': 0 },
      locked: ['notch1.zeroHz', 'notch1.zeroDamping'],
      bounds: { kp: [null, most], lowPassDamping: [0.9, 1] },
    });
    expect(pid[0].notches[0]).toMatchObject({ zeroHz: 118.3, zeroDamping: 0 });
    expect(pid[0].kp).toBeLessThanOrEqual(most);
    expect(Math.abs(pid[0].lowPassDamping - 0.95)).toBeLessThanOrEqual(0.05 + 1e-15);
    expect(gamma).toBeLessThan(3);
    expectSameResponse(pidController(pid), controller, [0.1, 20, 200], 1e-8);
  });

  it('comes near the fixed order with a PI and a free block', () => {
    const options = {
      model: stageAxis(0),
      goals: { bandwidthHz: [150] },
      target: { sampleRateHz: 5000 },
    };
    // The best value known at order 3, from an independent search in NumPy.
    expect(design(chainOf(['pi', { type: 'free', order: 2 }]), options).gamma).toBeLessThan(
      1.003 * 2.0704,
    );
  });

  it('needs an integrator just where the goals have one', () => {
    const lead = chainOf(['lead-lag', 'low-pass', 'notch']);
    expect(() => design(lead)).toThrow(/has no integrator/);
    const { controller, margins } = design(lead, { goals: { integratorHz: [0] } });
    expect([controller.A.rows, margins.stable]).toEqual([5, true]);
  });

  it('has no gain at Nyquist with a zero there', () => {
    const structure = chainOf(['pi', 'lead-lag', 'notch', 'nyquist-zero']);
    const [atNyquist, , nearby] = prepareSweep(design(structure).discrete)([
      complex(-1),
      complex(-0.5),
    ]);
    expect(Math.abs(atNyquist / nearby)).toBeLessThan(1e-9);
    expect(() => design(structure, { target: { discretization: 'zoh' } })).toThrow(/Tustin/);
  });

  it.each([
    [{ locked: ['kp'] }, /kp is locked but has no value/],
    [{ bounds: { lowPassHz: [9, 3] } }, /lower one first/],
    [{ bounds: { lowPassHz: [-9, 3] } }, /above zero/],
    [{ set: { lowPassHz: -1 } }, /above zero/],
    [{ set: { kp: 5 }, locked: ['kp'], bounds: { kp: [6, 7] } }, /outside its bounds/],
    [{ bounds: { hz: [1, 2] } }, /no parameter "hz"/],
  ])('refuses %j', (settings, message) => {
    expect(() => design({ ...structure, ...settings })).toThrow(message);
  });
});

describe('a strongly coupled plant', () => {
  const coupling = Matrix.from([
    [1, 9e2],
    [-1.2e-3, 1],
  ]);
  const coupled = (body) => ({
    system: withGains(Matrix.identity(2), diagonalOf(body, body), coupling),
    delay: 5e-4,
  });
  const model = coupled(tf([0.2], [1, 0, 0]));
  const goals = { scale: [1, 1e3] };
  const pid = (rest, on = model) =>
    design({ kind: 'pid', notches: 0, ...rest }, { model: on, goals });
  const decoupled = pid({ actuatorMatrix: { values: 'plant' } });

  it('is decoupled by the inverse of its gain, which helps', () => {
    const product = coupling.times(Matrix.from(decoupled.chain.actuatorMatrix.values));
    expectMatrix(product, Matrix.identity(2), 1e-8);
    expect(decoupled.pid).toBeNull();
    expect(decoupled.gamma).toBeLessThan(1.1 * decoupled.lowerBound);
    expect(pid({}).gamma).toBeGreaterThan(1.5 * decoupled.gamma);
    const K = chainController(decoupled.chain, { controls: 2, measurements: 2 });
    expectSameResponse(K, decoupled.controller, [0.1, 20, 200], 1e-8);
  });

  it('is decoupled at the crossover where it has no rigid body', () => {
    const { chain, remarks } = pid(
      { actuatorMatrix: { values: 'plant' } },
      coupled(tf([0.2], [1, 2, 100])),
    );
    expectMatrix(Matrix.from(chain.actuatorMatrix.values), inverse(coupling), 1e-8);
    expect(remarks.join()).toMatch(/Output 2 has no rigid body, so it is decoupled at 20 Hz/);
  });

  it('does as well with a tuned matrix, or with chains off the diagonal', () => {
    const tuned = pid({ actuatorMatrix: { values: 'identity', tuned: true } });
    expect(tuned.gamma).toBeLessThan(1.02 * decoupled.gamma);
    const { diagonal: blocks } = chainOf(['pid', 'low-pass']);
    const entries = [1, 2].map((output) => ({ output, input: 3 - output, blocks }));
    const full = design({ kind: 'chain', diagonal: blocks, entries }, { model, goals });
    expect(full.gamma).toBeLessThan(1.02 * decoupled.gamma);
  });
});

describe('a chain on a generalized plant', () => {
  // The best values known for any controller of that order, from independent searches in NumPy.
  it.each([
    ['stage-x.plant.json', 2, 2.1009],
    ['stage-z.plant.json', 3, 2.1985],
    ['two-mass.plant.json', 3, 1.8301],
  ])('reaches the fixed-order value on %s with a free block', (name, order, best) => {
    const { gamma, controller } = synthesize(readCase(name).plant, {
      structure: chainOf([{ type: 'free', order }]),
    });
    expect(controller.A.rows).toBe(order);
    expect(gamma).toBeLessThan(1.002 * best);
  });

  it('finds the best two gains in a box, as thesis 5.5.1 bounds them', () => {
    const entries = [1, 2].map((output) => ({ output, input: 1, blocks: [{ type: 'gain' }] }));
    const bounds = { 'axis1.gain': [-43, -33], 'entry2_1.gain': [-33, -23] };
    const structure = { kind: 'chain', entries, bounds };
    expectRelative(
      synthesize(readCase('fourth-order.plant.json').plant, { structure }).gamma,
      0.1832,
      1e-3,
    );
  });

  it('refuses a direct path where that makes the H2 norm infinite', () => {
    const system = {
      A: Matrix.row([-1]),
      B: Matrix.row([1, 0, 1]),
      C: Matrix.column([1, 0, 1]),
      D: Matrix.from([
        [0, 0, 0],
        [0, 0, 1],
        [0, 1, 0],
      ]),
      Ts: null,
    };
    const tuned = (type) =>
      synthesize(
        { system, controls: 1, measurements: 1 },
        { structure: chainOf([type]), objective: 'h2' },
      );
    expect(() => tuned('lead-lag')).toThrow(/add a low-pass/);
    // Both Riccati equations give √2 − 1, and the LQG controller is a first-order lag.
    const x = Math.SQRT2 - 1;
    expectRelative(tuned('low-pass-1').gamma, Math.sqrt(x + x ** 3), 1e-4);
  });

  it('is tuned in the w-plane where the plant is discrete', () => {
    const { plant } = readCase('stage-x.plant.json');
    const Ts = 2e-4;
    const { gamma, controller, chain } = synthesize(
      { ...plant, system: bilinearToDiscrete(plant.system, Ts) },
      { structure: chainOf([{ type: 'free', order: 2 }]) },
    );
    expectRelative(gamma, 2.1009, 2e-3);
    expectSameResponse(
      bilinearToDiscrete(chainController(chain, siso), Ts),
      controller,
      [1, 150, 2000],
      1e-8,
    );
  });

  it('finds a PI, with an integrator of its own', () => {
    // z = (e/10, u/2) with e = w − u/(s + 1). At 0 Hz an integrator makes u = w, so γ ≥ ½.
    const system = {
      A: Matrix.row([-1]),
      B: Matrix.row([0, 1]),
      C: Matrix.column([-0.1, 0, -1]),
      D: Matrix.from([
        [0.1, 0],
        [0, 0.5],
        [1, 0],
      ]),
      Ts: null,
    };
    const { gamma, chain } = synthesize(
      { system, controls: 1, measurements: 1 },
      { structure: chainOf(['pi']) },
    );
    expectRelative(gamma, 0.5, 1e-4);
    expect(valuesOf({ chain }).ki).toBeGreaterThan(0);
  });
});

describe('the command line', () => {
  const synth = ['synth', [casePath('stage-x.plant.json')]];

  it('prints a chain, saves it, and goes on from it', () => {
    const out = temporaryFolder();
    const { stdout } = loopwright(
      ...synth,
      '--chain lead-lag,low-pass --bound lowPassHz=:900 --out',
      [out],
    );
    expect(stdout).toMatch(/Chain: gain × lead-lag × low-pass\n {2}gain +\d+ u\/e/);
    const result = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
    expect(valuesOf(result).lowPassHz).toBeLessThanOrEqual(900);
    const rated = loopwright(...synth, '--json --search none --structure', [
      join(out, 'structure.json'),
    ]);
    expectRelative(rated.json.gamma, result.gamma, 1e-9);
    const changed = loopwright(
      ...synth,
      '--json --set leadLag1.zeroHz=45 --lock leadLag1.zeroHz --start',
      [join(out, 'result.json')],
    );
    expect(valuesOf(changed.json)['leadLag1.zeroHz']).toBe(45);
  });

  it('names the fault in a structure', () => {
    const file = join(temporaryFolder(), 'chain.json');
    writeFileSync(file, '{"diagonal": [{"type": "notch", "zeroHz": -1}]}');
    for (const [words, message] of [
      [['--structure', file], /chain\.json.*zeroHz/],
      [['--chain', 'pi,noch'], /"noch" is no block/],
      [['--order', '2', '--bound', 'kp=1:2'], /act on a PID or a chain/],
    ]) {
      const { status, stderr } = loopwright(...synth, words);
      expect(status).toBe(2);
      expect(stderr).toMatch(message);
    }
  });
});

describe('the lowest frequency of a filter', () => {
  const speedLoop = { system: tf([5], [1, 0]), delay: 5e-4 };
  const slowNotch = { 'notch1.zeroHz': 0.1, 'notch1.poleHz': 0.1 };
  const lowest = ({ pid: [{ notches }] }) => Math.min(notches[0].zeroHz, notches[0].poleHz);

  it('is a twentieth of the bandwidth for a PID and for its chain, unless bounds ask for less', () => {
    const asChain = (extras) =>
      design({ kind: 'pid', notches: 1, set: slowNotch, ...extras }, { search: 'quick' });
    const tuned = asChain({});
    expect(lowest(tuned)).toBeGreaterThan(0.999);
    const notches = [{ ...tuned.pid[0].notches[0], zeroHz: 0.1, poleHz: 0.1 }];
    const start = { pid: [{ ...tuned.pid[0], notches }] };
    expect(lowest(design({ kind: 'pid', notches: 1 }, { start, search: 'quick' }))).toBeGreaterThan(
      0.999,
    );
    const bounds = { 'notch1.zeroHz': [null, 0.5], 'notch1.poleHz': [null, 0.5] };
    expect(lowest(asChain({ bounds }))).toBeLessThan(0.5);
  });

  it('lets a PID follow a slow peak of the weight', () => {
    const goals = { peaks: [{ hz: 0.6, db: 20 }] };
    const { pid } = design({ kind: 'pid', notches: 1 }, { model: speedLoop, goals });
    expectRelative(pid[0].notches[0].poleHz, 0.6, 0.05);
  });
});

it('names the bounds, or the missing low-pass, that stand in the way', () => {
  expect(design(chainOf(['pid'])).message).toMatch(/add a low-pass/);
  expect(() =>
    design({ kind: 'pid', notches: 0, bounds: { kp: [null, -1] } }, { search: 'quick' }),
  ).toThrow(/loosen the bounds or locks on kp/);
});
