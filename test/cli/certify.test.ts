import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { casePath } from '../support/cases.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';
import { fourBlockGamma } from '../support/plants.ts';
import { pidController } from '../../src/specify/pid-settings.ts';

function designed(flags) {
  const folder = temporaryFolder();
  const { json } = loopwright(
    ['design', casePath('stage-x.csv'), '--out', folder],
    `--bandwidth 150 --sample-rate 5000 --json ${flags}`,
  );
  return { folder, design: json };
}

function fourthOrder(flags, ...others) {
  const around = join(temporaryFolder(), 'k.json');
  writeFileSync(around, JSON.stringify({ A: [], B: [], C: [], D: [[-38], [-28]] }));
  return loopwright(
    ['certify', casePath('fourth-order.plant.json'), '--around', around, ...others],
    `${flags} --json`,
  );
}

it('writes a certificate that checks, repeats and cannot be raised', () => {
  const out = temporaryFolder();
  const { status, json } = fourthOrder('--box 5 --map', '--out', out);
  expect([status, json.status, json.gamma]).toEqual([0, 'ok', expect.closeTo(0.1832, 3)]);
  expect(readFileSync(join(out, 'map.csv'), 'utf8').split('\n')[313]).toMatch(
    /^-38,-28,0\.(6|59999)/,
  );
  const path = join(out, 'certificate.json');
  expect(loopwright(['check', path, '--json'])).toMatchObject({
    status: 0,
    json: { valid: true, value: json.lowerBound },
  });
  expect(loopwright(['run', join(out, 'certify.design.json'), '--json']).json.certificate).toEqual(
    json.certificate,
  );
  writeFileSync(path, JSON.stringify({ ...json.certificate, lowerBound: 0.19 }));
  expect(loopwright(['check', out, '--json'])).toMatchObject({ status: 1, json: { valid: false } });
  expect(loopwright(['check', join(out, 'best.json')]).status).toBe(2);
});

it.each([
  ['--method dual-sos', 'Say which controllers'],
  ['--box 1 --ball 1', 'only one'],
  ['--box 1 --vary kp', 'choose from D1_1, D2_1'],
  ['--range D1_1=3:2', 'empty'],
  ['--box 1 --vary D1_1 --map', 'two parameters'],
  ['--box 1 --objective h2 --method branch-and-bound', 'H∞'],
])('refuses %s', (flags, cause) => {
  expect(fourthOrder(flags)).toMatchObject({
    status: 2,
    json: { message: expect.stringContaining(cause) },
  });
});

it("closes the gap for a PID on the stage's x axis", () => {
  const { folder, design } = designed('--pid');
  const { json } = loopwright(['certify', folder], '--factor 10 --json');
  expect(json.givenGamma).toBeCloseTo(design.gamma, 6);
  expect(json.gap).toBeLessThanOrEqual(0.01);
  expect(json.meaning).toMatch('stop tuning');
  // The four-block norm written out, with the exact delay, near the optimum where the bound is tightest.
  const [model, random] = [parseModel(design.cases[0].model, 'fit'), seededRandom(1)];
  for (let trial = 0; trial < 10; trial++) {
    const [kp, ki, kd] = ['kp', 'ki', 'kd'].map(
      (name) => design.pid[0][name] * random.uniform(0.97, 1.03),
    );
    expect(
      fourBlockGamma(model, pidController([{ ...design.pid[0], kp, ki, kd }]), 150),
    ).toBeGreaterThan(json.lowerBound);
  }
});

it('closes it with a tunable notch, and returns a better PID for a detuned one', () => {
  const { folder, design } = designed('--pid --notches 1');
  const detuned = join(folder, 'detuned.json');
  writeFileSync(
    detuned,
    JSON.stringify({ ...design, pid: [{ ...design.pid[0], kp: design.pid[0].kp / 2 }] }),
  );
  const notch =
    'notch1.zeroHz=400:1000,notch1.poleHz=400:1000,notch1.zeroDamping=0.01:0.3,notch1.poleDamping=0.1:1';
  const { json } = loopwright(
    ['certify', folder, '--around', detuned],
    `--factor 10 --range ${notch} --tolerance 0.05 --json`,
  );
  expect(json.gap).toBeLessThanOrEqual(0.05);
  expect(json.lowerBound).toBeLessThan(design.gamma);
  expect(json.meaning).toMatch('take the new one');
});

it('closes it on the measured lines, where unstable PIDs have low peaks', () => {
  const { folder, design } = designed('--pid --no-fit');
  const { json } = loopwright(['certify', folder], '--factor 10 --tolerance 0.05 --json');
  expect(json.givenGamma).toBeCloseTo(design.gamma, 6);
  expect(json.gap).toBeLessThanOrEqual(0.05);
  expect(json.certificate.evidence.boxes).toContain('unstable 0');
});

it('beats the full-order bound on 26 states with dual-sos', () => {
  const folder = temporaryFolder();
  loopwright(['synth', casePath('stage-x.plant.json'), '--out', folder], '--order 2');
  const { json } = loopwright(
    ['certify', folder],
    '--vary D1_1,C1_2 --ball 20000 --method dual-sos --degree 0 --json',
  );
  expect(json.fullOrderBound).toBeCloseTo(1.94, 3);
  expect(json.lowerBound).toBeGreaterThan(2);
  expect(json.lowerBound).toBeLessThan(2.1009);
});
