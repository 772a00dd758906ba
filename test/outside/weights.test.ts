// The published model of the Grenoble active suspension (Landau and others, GIPSA-lab; MIT licence).
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { designController } from '../../src/workflow/design.ts';
import { expectRelative } from '../support/closeness.ts';
import { outsidePath } from '../support/outside.ts';

it('reaches the optimum of the suspension with the sampled weights of thesis 7.4.1', (context) => {
  const path = outsidePath(context, 'measured/grenoble-suspension/landau_model_sec.mat');
  const { model } = readInput(readFileSync(path), 'model.mat');
  const weight = (on, num, den = [1]) => ({ on, model: { num, den, Ts: 1 / 800 } });
  const weights = [
    weight('s', [1]),
    weight('input', [0.01]),
    weight('output', [0.575, -1.207, 1.205, -0.75, 0.2335], [1, -2.498, 3.022, -2.336, 0.8914]),
    weight(
      'ks',
      [8.952, -17.52, 14.16, -6.046, 1.437, -0.1799, 0.009276],
      [1, 0.8845, 0.4842, 0.1615, 0.03581, 0.004889, 0.0002892],
    ),
  ];
  const { gamma, margins } = designController([{ name: 'suspension', model }], {
    goals: { bandwidthHz: [50], weights },
    structure: { kind: 'full-order' },
    target: { sampleRateHz: 800 },
  });
  // The optimum of the generalized plant that comes with the data.
  expectRelative(gamma, 2.93974, 1e-4);
  expect(margins.stable).toBe(true);
});
