import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Matrix, modelResponse, readInput } from '../../src/index.ts';
import { expectMatrix } from '../support/closeness.ts';
import { loopwright } from '../support/command-line.ts';
import { outsidePath } from '../support/outside.ts';

it('reads the published Grenoble model in powers of 1/z, as NumPy evaluates it', (context) => {
  const path = outsidePath(context, 'measured/grenoble-suspension/landau_model_sec.mat');
  const { model, warnings } = readInput(readFileSync(path), 'model.mat');
  expectMatrix(
    Matrix.row(modelResponse(model, [50, 200]).values),
    Matrix.row([
      -0.5921157894479157, 0.21451365249589044, 0.060582163000273276, -0.037000645090656634,
    ]),
    1e-8,
  );
  expect(warnings[0]).toMatch(/powers of 1\/z/);
});

it.for(['instruments/v73.mat', 'measured/linear-guide/exp1.mat'])(
  'inspect lists the variables of %s',
  (name, context) => {
    const { status, json } = loopwright('inspect --json', [outsidePath(context, name)]);
    expect([status, json.kind]).toEqual([0, 'variables']);
    expect(json.variables.length).toBeGreaterThan(20);
  },
);
