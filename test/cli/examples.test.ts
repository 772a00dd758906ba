import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { modelResponse, parseModel } from '../../src/index.ts';
import { caseJson } from '../support/cases.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';

const example = (name) => [projectPath(`resources/examples/${name}`)];

it.each(['wafer-stage', 'active-suspension'])('runs the example %s through to C', (id) => {
  const out = temporaryFolder();
  const { status, json } = loopwright('run --json', example(`${id}.design.json`), ['--out', out]);
  expect([status, json.margins.stable, json.warnings]).toEqual([0, true, []]);
  expect(json.gamma).toBeLessThan(1.1 * json.lowerBound);
  expect(readFileSync(join(out, 'controller.c'), 'utf8')).toContain('controller_step');
});

it("estimates from the wafer stage's records the model that made them", () => {
  const { frequencyHz, real, imag } = loopwright(
    'run --json',
    example('wafer-stage.estimate.json'),
  ).json;
  // A hold and one sample delay by 300 µs. Up to 300 Hz, what folds back is small.
  const lines = frequencyHz.filter((hz) => hz <= 300);
  const { values } = modelResponse(
    parseModel({ ...caseJson('stage-centre.model.json'), delay: 300e-6 }, 'stage'),
    lines,
  );
  for (const axis of [0, 1, 2]) {
    lines.forEach((_, k) => {
      const [re, im] = values.slice(18 * k + 8 * axis);
      expect(Math.hypot(real[axis][axis][k] - re, imag[axis][axis][k] - im)).toBeLessThan(
        0.03 * Math.hypot(re, im),
      );
    });
  }
});
