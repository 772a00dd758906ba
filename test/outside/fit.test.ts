import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { selectPoints } from '../../src/lti/frequency-response.ts';
import { stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { resultFiles } from '../../src/workflow/result-files.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { rmsMatrixError } from '../identify/machines.ts';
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

/** The response, with its variance and coherence, that `estimate` makes of raw records. */
function estimated(context, files, settings = {}) {
  const design = {
    version: 1,
    kind: 'estimate',
    records: files.map((file) => ({ file })),
    ...settings,
  };
  const readFile = (name) => readFileSync(outsidePath(context, `measured/${name}`));
  const [{ name, text }] = resultFiles(
    runDesignFile(parseDesignFile(design, 'test'), { readFile }),
  );
  return readInput(Buffer.from(text), name).response;
}

it.for([undefined, 800])(
  'fits the Grenoble suspension within 8 % at order 26 (rate %s)',
  (sampleRateHz, context) => {
    const response = estimated(context, ['grenoble-suspension/data_sec2.mat']);
    const fit = fitResponse(response, { order: 26, bandHz: [0, 350], sampleRateHz });
    const { frequencyHz, values } = selectPoints(response, (hz) => hz <= 350);
    const model = modelResponse(fit.model, frequencyHz).values;
    const error = Math.hypot(...values.map((part, i) => part - model[i])) / Math.hypot(...values);
    expect(error).toBeLessThan(0.08);
    expectRelative(fit.overallError, error, 1e-6);
  },
);

it('fits the steering mirror within 10 % at 40 states', (context) => {
  const files = ['u', 'y'].map((name) => `steering-mirror/${name}_100mV_test.npy`);
  const response = estimated(context, files, { sampleRateHz: 6400 });
  const { model, integrators, decoupling } = fitResponse(response, { order: 40 });
  expect([stateCount(model.system), integrators, decoupling]).toEqual([40, 0, null]);
  expect(rmsMatrixError(modelResponse(model, response.frequencyHz), response)).toBeLessThan(0.1);
});

it('fits the two-mass rig where it is coherent, with its one mode', (context) => {
  const response = estimated(context, ['two-mass-rig/closed-loop.mat'], { excitation: ['d'] });
  const fit = fitResponse(response);
  expect(fit.modes).toEqual([expect.objectContaining({ hz: expect.closeTo(53, 0) })]);
  expect(fit.bandHz[1]).toBeLessThan(300);
  const coherent = selectPoints(response, (_, k) => response.coherence[k] > 0.95);
  expect(rmsRelativeError(modelResponse(fit.model, coherent.frequencyHz), coherent)).toBeLessThan(
    0.05,
  );
});
