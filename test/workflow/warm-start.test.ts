import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { logSpaced } from '../../src/base/numbers.ts';
import { designController, modelResponse, pidController, responseEntry } from '../../src/index.ts';
import { abs } from '../../src/linalg/complex.ts';
import { weightBounds } from '../../src/specify/weight-bounds.ts';
import { loopResponses } from '../../src/verify/loop-responses.ts';
import { judge, usualRequirements } from '../../src/verify/requirements.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';
import { flexibleMass, fourBlockGamma } from '../support/plants.ts';

const model = { system: flexibleMass(3, 120, 0.01), delay: 5e-4 };
const design = (hz, structure, rest = {}) =>
  designController([{ name: 'axis', model }], {
    goals: { bandwidthHz: [hz] },
    structure,
    target: { sampleRateHz: 4000 },
    ...rest,
  });

const pid = { kind: 'pid', notches: 1 };
const first = design(20, pid);

describe('going on from a controller', () => {
  it.each([pid, { kind: 'fixed-order', order: 5 }])(
    'reaches for a new bandwidth what a fresh search does, with %o',
    (structure) => {
      const earlier = design(20, structure);
      const start = earlier.pid ? { pid: earlier.pid } : { controller: earlier.controller };
      expect(design(14, structure, { start }).gamma).toBeLessThan(
        1.01 * design(14, structure).gamma,
      );
      expectSameResponse(
        design(20, structure, { start, search: 'none' }).controller,
        earlier.controller,
        [0.1, 20, 120],
        1e-7,
      );
    },
  );

  it.each(['local', 'global'])(
    'keeps locked parameters exactly in a %s search, beyond the usual ranges too',
    (search) => {
      const [settings] = first.pid;
      const typed = {
        ...settings,
        lowPassHz: 150,
        notches: [{ ...settings.notches[0], zeroDamping: 0 }],
      };
      const start = { pid: [typed], locked: ['lowPassHz', 'notch1.zeroDamping'] };
      const tuned = design(20, pid, { start, search });
      expect([tuned.pid[0].lowPassHz, tuned.pid[0].notches[0].zeroDamping]).toEqual([150, 0]);
      expect(tuned.gamma).toBeLessThan(design(20, pid, { start, search: 'none' }).gamma);
      expectRelative(fourBlockGamma(model, pidController(tuned.pid), 20), tuned.gamma, 1e-3);
    },
  );

  it('refuses a start of another structure, an unknown lock and mixed signs', () => {
    expect(() => design(20, { kind: 'pid', notches: 2 }, { start: { pid: first.pid } })).toThrow(
      /PID with 1 notch/,
    );
    expect(() => design(20, pid, { start: { pid: first.pid, locked: ['kq'] } })).toThrow(
      /no parameter "kq"/,
    );
    expect(() => design(20, pid, { start: { pid: [{ ...first.pid[0], kp: -1 }] } })).toThrow(
      /same sign/,
    );
    expect(() => design(20, pid, { search: 'local' })).toThrow(/needs a controller/);
  });

  it('works from the command line', () => {
    const out = temporaryFolder();
    const command = [
      'design',
      [projectPath('resources/examples/linear-axis.csv')],
      '--bandwidth 60 --pid --sample-rate 4000 --json --out',
      [out],
    ];
    loopwright(...command);
    const { json } = loopwright(...command, '--set kp=4e5 --lock kp --start', [
      join(out, 'result.json'),
    ]);
    expect(json.pid[0].kp).toBe(4e5);
    expect(JSON.parse(readFileSync(join(out, 'design.json'), 'utf8')).start.locked).toEqual(['kp']);
  });
});

it('the four blocks lie under the weights’ bounds, and reach them within a factor of two', () => {
  const hz = logSpaced(0.1, 1000, 400);
  const responses = loopResponses(modelResponse(model, hz), first.controller);
  const shares = Object.entries(weightBounds(model, first.goals[0], 0, first.gamma, hz)).map(
    ([block, bounds]) =>
      Math.max(...bounds.map((bound, k) => abs(responseEntry(responses[block], k)) / bound)),
  );
  expect(Math.max(...shares)).toBeLessThanOrEqual(1.001);
  expect(Math.min(...shares)).toBeGreaterThan(0.5);
});

it('margins pass or fail against the requirements, and all fail for an unstable loop', () => {
  const failing = (check, required) =>
    judge(check, required)
      .filter(({ passes }) => !passes)
      .map(({ figure }) => figure);
  expect(failing(first.margins, usualRequirements)).toEqual([]);
  expect(failing(first.margins, { ...usualRequirements, phaseMarginDegrees: 60 })).toEqual([
    'phaseMarginDegrees',
  ]);
  expect(failing({ ...first.margins, stable: false }, usualRequirements)).toHaveLength(4);
});
