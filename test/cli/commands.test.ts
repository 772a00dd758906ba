import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseModel } from '../../src/formats/model-json.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { casePath } from '../support/cases.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';
import { runCompiled, simulate } from '../support/compiled-controller.ts';

const example = [projectPath('resources/examples/linear-axis.csv')];
const goals = '--bandwidth 60 --pid --notches 1 --sample-rate 4000';

function fileWith(name, contents) {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, typeof contents === 'string' ? contents : JSON.stringify(contents));
  return [path];
}

describe('design', () => {
  it('writes C that runs the discrete controller, and a design file that repeats the run when moved', () => {
    const out = join(temporaryFolder(), 'new', 'axis');
    const { status, json, stderr } = loopwright('design', example, goals, '--json --out', [out]);
    expect([status, json.status, json.margins.stable, json.discrete.Ts]).toEqual([
      0,
      'ok',
      true,
      1 / 4000,
    ]);
    expect(stderr).toMatch(/Tuning/);
    const sources = ['controller.h', 'controller.c'].map((name) => ({
      name,
      text: readFileSync(join(out, name), 'utf8'),
    }));
    const errors = Array.from({ length: 2000 }, (_, k) => [1e-6 * (0.1 + Math.sin(k * k))]);
    expectMatrix(
      Matrix.from(runCompiled(sources, errors)),
      Matrix.from(simulate(parseModel(json.discrete, 'discrete').system, errors)),
      1e-10,
    );

    renameSync(out, `${out} moved`);
    const again = loopwright('run --json', [join(`${out} moved`, 'design.json')]).json;
    expect([again.value, again.discrete]).toEqual([json.gamma, json.discrete]);
  });

  it('prints a summary with the settings and margins for the bundled example', () => {
    const { stdout } = loopwright('run', [
      projectPath('resources/examples/linear-axis.design.json'),
    ]);
    for (const line of [/kp +\d/, /Notch 1 +zeros 3\d\d/, /Stable +yes/, /Sensitivity peak +\d/])
      expect(stdout).toMatch(line);
  });

  it('exits with 1 and writes nothing where the goals cannot be met', () => {
    const out = join(temporaryFolder(), 'out');
    const model = fileWith('slow.json', { num: [1], den: [1, 0, 0], delay: 0.02 });
    const { status, json, stderr } = loopwright(
      'design',
      model,
      '--bandwidth 20 --pid --sample-rate 1000 --json --quiet --out',
      [out],
    );
    expect([status, json.status, existsSync(out)]).toEqual([1, 'goals-not-met', false]);
    expect(stderr).toMatch(/delay of 20 ms/);
  });

  it('does not write over its own input', () => {
    const [model] = fileWith('controller.json', { num: [1], den: [1, 0, 0] });
    const { status } = loopwright(
      'design',
      [model],
      '--bandwidth 5 --pid --sample-rate 1000 --out',
      [join(model, '..')],
    );
    expect([status, readdirSync(join(model, '..'))]).toEqual([2, ['controller.json']]);
  });

  it('says when a time limit cut it short', () => {
    const { json } = loopwright('design', example, goals, '--time-limit 1e-3 --json');
    expect([json.message, ...(json.warnings ?? [])].join()).toMatch(/cut short/);
  });
});

describe('the other commands', () => {
  it('inspect gives the response by output, input and rising frequency', () => {
    const { json } = loopwright(
      'inspect --json',
      fileWith('bode.txt', 'f (kHz);Gain (dB);Phase (deg)\n2;20;90\n1;0;180\n'),
    );
    expect(json).toMatchObject({
      status: 'ok',
      frequencyHz: [1000, 2000],
      warnings: expect.any(Array),
      seconds: expect.any(Number),
    });
    expectMatrix(Matrix.from([json.real[0][0], json.imag[0][0]]), Matrix.diagonal([-1, 10]));
    expect(loopwright('inspect', [casePath('stage.plant.json')]).stdout).toMatch(/39 states/);
  });

  it('fit finds the example’s delay and noise', () => {
    const { json } = loopwright('fit --json --order 6', example);
    expect(json.model.A).toHaveLength(6);
    expectRelative(json.model.delay, 400e-6, 0.02);
    expect(json.relativeError).toBeLessThan(0.03);
  });

  it('analyze gives margins in Hz, and null for an infinite norm', () => {
    const { json } = loopwright(
      'analyze --json',
      fileWith('loop.json', { num: [2], den: [1, 3, 2, 0] }),
    );
    expect(json).toMatchObject({ stable: false, hinfNorm: null });
    expect(json.gainMargins).toEqual([
      { factor: expect.closeTo(3, 8), hz: expect.closeTo(Math.SQRT2 / (2 * Math.PI), 8) },
    ]);
  });

  it('synth gives the two-mass optimum', () => {
    const { json } = loopwright('synth --json --order full', [casePath('two-mass.plant.json')]);
    expect([json.gamma.toFixed(4), json.lowerBound.toFixed(4)]).toEqual(['1.7781', '1.7781']);
  });

  it('help and the version succeed', () => {
    expect(loopwright('design --help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--bandwidth <hz|max>'),
    });
    expect(loopwright('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  });
});

describe('bad input gets status 2 and one line', () => {
  const designFile = { version: 1, kind: 'analyze', plant: { file: 'x.json' } };

  it.each([
    ['a missing file', () => ['inspect nowhere.csv'], /nowhere.csv: there is no such file/],
    ['a folder', () => ['inspect', [temporaryFolder()]], /is a folder/],
    [
      'a bad cell',
      () => ['fit', fileWith('a.csv', 'Hz,Real,Imag\n1,1,0\n2,NaN,0\n3,1,0\n')],
      /a\.csv.*line 3/,
    ],
    [
      'too few points',
      () => ['fit --order 10', fileWith('b.csv', 'Hz,Real,Imag\n1,1,0\n2,1,0\n3,1,0\n')],
      /b\.csv/,
    ],
    [
      'an improper model',
      () => ['analyze', fileWith('c.json', { num: [1, 0], den: [1] })],
      /c\.json.*more zeros than poles/,
    ],
    [
      'a unit in a number',
      () => ['design', example, '--bandwidth 60Hz --pid --sample-rate 4000'],
      /--bandwidth.*without a unit/,
    ],
    [
      'no structure',
      () => ['design', example, '--bandwidth 60 --sample-rate 4000'],
      /--pid.*--order/,
    ],
    ['two structures', () => ['design', example, goals, '--order 3'], /cannot be used with/],
    [
      'a misspelt flag',
      () => ['design', example, goals, '--integratr 3'],
      /Did you mean --integrator/,
    ],
    [
      'a bandwidth beyond the data',
      () => ['design', example, '--bandwidth 3000 --pid --sample-rate 1e5'],
      /usable up to/,
    ],
    [
      'a file in place of the folder',
      () => ['design', example, goals, '--out', fileWith('taken', '')],
      /not a folder/,
    ],
    [
      'a model for synth',
      () => ['synth --order 2', [casePath('two-mass.model.json')]],
      /generalized plant/,
    ],
    [
      'a misspelt key',
      () => ['run', fileWith('d.json', { ...designFile, descripton: '' })],
      /"description"/,
    ],
    [
      'a newer design file',
      () => ['run', fileWith('e.json', { ...designFile, version: 99 })],
      /update Loopwright/,
    ],
  ])('%s', (_, command, message) => {
    const { status, stderr, json } = loopwright(...command(), '--json --quiet');
    expect([status, json.status]).toEqual([2, 'bad-input']);
    expect(stderr).toMatch(message);
    expect(stderr.trim().split('\n')).toHaveLength(1);
  });
});

describe('the output folder', () => {
  const quick = '--order full --sample-rate 1000 --json --quiet --bandwidth';
  const mass = () => fileWith('mass.json', { num: [1], den: [1, 0, 0] });

  it('is not the working folder for an empty name', () => {
    expect(loopwright('design', mass(), quick, '20 --out', ['']).status).toBe(2);
  });

  it('is said to hold an older controller where a run wrote none', () => {
    const out = [temporaryFolder()];
    expect(loopwright('design', mass(), quick, '20 --out', out).json.warnings).toEqual([]);
    for (const { json } of [
      loopwright('design', mass(), quick, '200 --out', out),
      loopwright('fit --json', example, '--out', out),
    ])
      expect(json.warnings.join()).toMatch(/still holds controller\.c/);
  });

  it('keeps a design file that repeats it', () => {
    const out = temporaryFolder();
    loopwright('design', mass(), quick, '20 --out', [out]);
    const again = (flags) => loopwright('run', [join(out, 'design.json'), '--out', out], flags);
    expect([again('--quiet').status, again('--seed 5').status]).toEqual([0, 2]);
  });
});

it('a goal of the wrong type names both forms that it may take', () => {
  const design = JSON.parse(
    readFileSync(projectPath('resources/examples/linear-axis.design.json')),
  );
  const file = fileWith('design.json', { ...design, goals: { bandwidthHz: '20 Hz' } });
  expect(loopwright('run', file).stderr).toMatch(
    /bandwidthHz: must be a number, an array .* or "max"/,
  );
});
