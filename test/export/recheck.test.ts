import { describe, expect, it } from 'vitest';
import { checkExport } from '../../src/export/checked-export.ts';
import { exportJob } from '../../src/export/job.ts';
import { marginsOn, recheck } from '../../src/export/recheck.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { amplified } from '../../src/lti/state-space.ts';
import { tf } from '../support/plants.ts';

/** The loop k·z⁻¹/(z − 1) is stable for k < 1, so its gain margin is 1/k. */
const integrator = { name: 'rig', model: { system: tf([1], [1, -1, 0], 1), delay: null } };
const gain = (k) => tf([k], [1], 1);

function roundedBy(factor, k) {
  const discrete = gain(k);
  const target = {
    build: () => ({
      arithmetic: 'coarse steps',
      operations: { multiplications: 1, additions: 0 },
      rounded: amplified(discrete, factor),
      files: [{ name: 'code', text: '' }],
    }),
  };
  const loop = { discrete, cases: [integrator] };
  return recheck(target, exportJob({ discrete, notes: [] }), marginsOn(loop));
}

describe('the recheck', () => {
  it('takes the margins from the rounded coefficients, and warns of one that is lost', () => {
    const { refusal, cases, warnings, responseError } = roundedBy(1.08, 0.5);
    expect(refusal).toBeNull();
    expect(cases[0].margins.axes[0].gainMarginDb).toBeCloseTo(-20 * Math.log10(0.54), 6);
    expect(responseError).toBeCloseTo(0.08, 2);
    expect(warnings).toContain(
      'In coarse steps, the gain margin goes from 6.02 dB to 5.35 dB on rig.',
    );
    expect(roundedBy(1 + 1e-7, 0.5).warnings).toEqual([]);
  });

  it('refuses a loop that rounding makes unstable, and a response that is far off', () => {
    expect(roundedBy(1.02, 0.99)).toMatchObject({
      refusal: 'In coarse steps, the sampled loop is unstable on rig.',
      files: [],
    });
    expect(roundedBy(0.5, 0.5).refusal).toMatch(/response is off by 49 %/);
    expect(roundedBy(1.12, 0.5).refusal).toMatch(/response is off by 12 %/);
  });

  it('names the precision that would do', () => {
    const discrete = gain(1e-40);
    const settings = { precision: 'float', errorRange: [1] };
    const job = exportJob({ discrete, notes: [] }, settings);
    expect(checkExport(job, { discrete, cases: [] }, settings).refusal).toMatch(
      /off by 97 %.* give --precision double/,
    );
  });

  it('names the sample rate that would do', () => {
    // 1000/s crosses over at 1000 rad/s, where 1.5 samples may cost 90°: 955 Hz is the least rate.
    const loopAt = (hz) => ({
      discrete: tf([1000], [1], 1 / hz),
      cases: [{ name: 'rig', model: { system: tf([1], [1, 0]), delay: 1.5 / hz } }],
    });
    const loop = loopAt(400);
    const job = exportJob({ discrete: loop.discrete, notes: [] });
    expect(checkExport(job, loop, {}, loopAt).refusal).toBe(
      'Even with exact coefficients, the sampled loop is unstable on rig. A sample rate of 1600 Hz would do.',
    );
  });

  it.each([
    ['cmsis', 1],
    ['fixed', 0.1],
  ])('names a lower sample rate at which %s passes', (target, cornerHz) => {
    const w = 2 * Math.PI * cornerHz;
    const continuous = tf([w * w], [1, 1.4 * w, w * w]);
    const loopAt = (hz) => ({ continuous, discrete: discretize(continuous, 1 / hz), cases: [] });
    const refusalAt = (hz) => {
      const [loop, settings] = [loopAt(hz), { targets: [target] }];
      const job = exportJob({ ...loop, notes: [] }, settings);
      return checkExport(job, loop, settings, loopAt).refusal;
    };
    const namedHz = Number(/sample rate of ([\d.]+) Hz would do/.exec(refusalAt(48_000))[1]);
    expect(refusalAt(namedHz)).toBeNull();
    expect(refusalAt(2 * namedHz)).toMatch(/is refused/);
  });

  it('warns of a pole beyond the Nyquist frequency', () => {
    const continuous = tf([2 * Math.PI * 800], [1, 2 * Math.PI * 800]);
    const discrete = discretize(continuous, 1e-3);
    const job = exportJob({ discrete, continuous, notes: [] });
    expect(checkExport(job, { discrete, cases: [] }, {}).warnings.join()).toMatch(
      /pole at 800 Hz, beyond the Nyquist frequency of 500 Hz/,
    );
  });
});
