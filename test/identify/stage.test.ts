import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { fitResponse } from '../../src/identify/fit.ts';
import { buildResponse, responseEntry, selectPoints } from '../../src/lti/frequency-response.ts';
import { channels, stateCount } from '../../src/lti/state-space.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { casePath } from '../support/cases.ts';
import { expectRelative } from '../support/closeness.ts';
import { rmsMatrixError } from './machines.ts';
import { rmsRelativeError } from './plants.ts';

const read = (name) => readInput(readFileSync(casePath(name)), name);

it.each([
  ['stage-x.csv', 0, 'centre'],
  ['stage-centre.csv', 1, 'centre'],
  ['stage-centre.csv', 2, 'centre'],
  ['stage-corner.csv', 0, 'corner'],
  ['stage-corner.csv', 1, 'corner'],
  ['stage-corner.csv', 2, 'corner'],
])('finds the simulated stage in %s, axis %d', (file, axis, position) => {
  const { response } = read(file);
  const { frequencyHz } = response;
  const { system, delay } = read(`stage-${position}.model.json`).model;
  const truth = modelResponse({ system: channels(system, [axis], [axis]), delay }, frequencyHz);

  const fit = fitResponse(
    buildResponse(frequencyHz, 1, 1, (k) => responseEntry(response, k, axis, axis)),
  );
  expect(rmsRelativeError(modelResponse(fit.model, frequencyHz), truth)).toBeLessThan(0.005);
  expectRelative(fit.model.delay, 250e-6, 0.02);
  expectRelative(fit.rigidBody.gain, 1 / 22, 0.005);
  expect([fit.integrators, fit.warnings]).toEqual([2, []]);
  expect(stateCount(fit.model.system)).toBeLessThanOrEqual(22);
});

it.each(['centre', 'corner'])(
  'finds all three axes of the simulated stage at its %s',
  (position) => {
    const { response } = read(`stage-${position}.csv`);
    const truth = read(`stage-${position}.model.json`).model;
    const fit = fitResponse(response);
    const { frequencyHz } = selectPoints(response, (hz) => hz > 30);
    const [found, expected] = [fit.model, truth].map((model) => modelResponse(model, frequencyHz));
    expect(rmsMatrixError(found, expected)).toBeLessThan(0.002);
    expectRelative(fit.model.delay, 250e-6, 0.005);
    expect([stateCount(fit.model.system), fit.integrators, fit.warnings]).toEqual([26, 6, []]);
    fit.rigidBodyGain.forEach((row, axis) => expectRelative(row[axis], 1 / 22, 0.005));
  },
);

it('keeps the rigid body of the stage when states are scarce', () => {
  const fit = fitResponse(read('stage-centre.csv').response, { order: 12 });
  expect([stateCount(fit.model.system), fit.integrators]).toEqual([12, 6]);
  expect(fit.warnings).toContainEqual(expect.stringMatching(/poor.*Raise/));
});
