import { afterAll, describe, expect, it } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { closeLoop } from '../../src/lti/generalized-plant.ts';
import { isStable } from '../../src/lti/state-space.ts';
import { synthesize } from '../../src/synthesize/synthesize.ts';
import { designController } from '../../src/workflow/design.ts';
import { plantCase } from '../../src/workflow/plant-case.ts';
import { searchThreads } from '../../src/workflow/threads/index.ts';
import { packed, unpacked } from '../../src/workflow/threads/parcel.ts';
import { readCase } from '../support/plants.ts';

const { plant } = readCase('stage-x.plant.json');
const twoMass = [plantCase('two-mass', readCase('two-mass.model.json'))];
const designed = (structure, monitor) =>
  designController(
    twoMass,
    { goals: { bandwidthHz: [1.3] }, structure, target: { sampleRateHz: 1000 } },
    monitor,
  ).controller;

describe('a search on three threads', () => {
  const { helpers, jobsShared, close } = searchThreads(3, 0);
  afterAll(close);

  it.each([
    ['a fixed order', (monitor) => synthesize(plant, { order: 2, ...monitor })],
    ['a PID', (monitor) => designed({ kind: 'pid', notches: 1 }, monitor)],
  ])('finds for %s what one thread finds, to the last bit', (_, search) => {
    const [alone, before] = [search({}), jobsShared()];
    // The helpers may still be loading when the first search ends.
    for (let run = 0; run < 50 && jobsShared() === before; run++)
      expect(search({ helpers })).toEqual(alone);
    expect(jobsShared()).toBeGreaterThan(before);
  });

  it('ends early with a usable controller when stopped', () => {
    let isTuning = false;
    const { gamma, controller } = synthesize(plant, {
      order: 2,
      helpers,
      onProgress: (progress) => (isTuning ||= progress.gamma > 0),
      shouldStop: () => isTuning,
    });
    expect(gamma).toBeGreaterThan(2.101);
    expect(isStable(closeLoop(plant, controller))).toBe(true);
  });

  it.each([
    ['cannot be sent', () => ({ closure: () => 1 })],
    ['fail on a helper', () => ({ jobs: [] })],
  ])('does jobs that %s in the calling thread', (_, describe) => {
    const perform = (index) => synthesize(plant, { order: 'full' }) && index;
    expect([...helpers({ count: 4, perform, describe })]).toEqual([0, 1, 2, 3]);
  });
});

it('a parcel keeps matrices, maps and infinities, and refuses what it would not keep', () => {
  const value = { gains: [Matrix.identity(4)], held: new Map([[2, Infinity]]), absent: undefined };
  expect(unpacked(structuredClone(packed(value)))).toStrictEqual(value);
  expect(packed({ when: new Date(0) })).toBeUndefined();
});
