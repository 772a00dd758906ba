import { join } from 'node:path';
import { expect, it } from 'vitest';
import { casePath } from '../support/cases.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

it('proves a stage axis stable for an uncertain mass and mode, and bounds its γ', () => {
  const folder = temporaryFolder();
  const design = loopwright(
    ['design', casePath('stage-x.csv'), '--out', folder],
    '--bandwidth 150 --pid --sample-rate 5000 --json',
  ).json;
  const robust = (flags, ...others) => loopwright(['robust', folder, ...others], `${flags} --json`);

  const stable = robust('--mass 20 --mode 460:5%', '--out', folder);
  expect([stable.status, stable.json.status, stable.json.warnings]).toEqual([0, 'ok', []]);
  expect(loopwright(['check', join(folder, 'certificate.json'), '--json'])).toMatchObject({
    status: 0,
    json: { valid: true, claim: 'robust-stability' },
  });
  expect(
    loopwright(['run', join(folder, 'robust.design.json'), '--json']).json.certificate.digest,
  ).toBe(stable.json.certificate.digest);

  const { value, found, nominalGain } = robust('--mass 20 --mode 460:5 --worst gamma').json;
  expect(nominalGain).toBeCloseTo(design.gamma, 3);
  expect(found.value).toBeGreaterThan(nominalGain);
  expect(value / found.value - 1).toSatisfy((gap) => gap >= 0 && gap < 0.01);

  expect(robust('--mass 90')).toMatchObject({
    status: 1,
    json: { status: 'unstable', certificate: null },
  });
  expect(robust('--mode 100:5')).toMatchObject({
    status: 2,
    json: { message: expect.stringMatching(/no resonance near 100 Hz: it has 462/) },
  });
});
