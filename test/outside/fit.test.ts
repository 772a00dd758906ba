import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { selectPoints } from '../../src/lti/frequency-response.ts';
import { stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { rmsRelativeError } from '../identify/plants.ts';
import { expectRelative } from '../support/closeness.ts';
import { outsidePath } from '../support/outside.ts';

const read = (context, name) =>
  readInput(readFileSync(outsidePath(context, `measured/motor-bench/${name}`)), name).response;

it.for(['load.csv', 'motor.csv'])('fits %s of the motor bench with few states', (name, context) => {
  const response = read(context, name);
  const fit = fitResponse(response);
  expect(stateCount(fit.model.system)).toBeLessThanOrEqual(6);
  expect([fit.integrators, fit.warnings]).toEqual([1, []]);
  expect(fit.modes.filter(({ hz }) => Math.abs(hz - 77) < 1.5)).toHaveLength(1);
  const rigid = selectPoints(response, (hz) => hz <= 40);
  expect(rmsRelativeError(modelResponse(fit.model, rigid.frequencyHz), rigid)).toBeLessThan(0.05);
  expect(fit.relativeError).toBeLessThan(0.15);
});

it('finds one rigid body from both sensors of the motor bench', (context) => {
  const [load, motor] = ['load.csv', 'motor.csv'].map((name) => fitResponse(read(context, name)));
  expectRelative(load.rigidBody.gain, motor.rigidBody.gain, 0.05);
  expectRelative(load.rigidBody.frictionHz, motor.rigidBody.frictionHz, 0.15);
});
