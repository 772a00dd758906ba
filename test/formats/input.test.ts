import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/formats/input.ts';
import { responseEntry } from '../../src/lti/frequency-response.ts';
import { casePath } from '../support/cases.ts';
import { refusal, utf8 } from './support.ts';

const readCase = (name) => readInput(readFileSync(casePath(name)), 'data.txt');

describe('readInput', () => {
  it('goes by content', () => {
    expect(readCase('two-mass.model.json').kind).toBe('model');
    expect(readCase('two-mass.plant.json').kind).toBe('plant');
    expect(readInput(utf8('[Setup]\nHz,Re,Im\n1,2,3'), 'f.json').kind).toBe('response');
  });

  it('reads the 3×3 stage', () => {
    const { response, warnings } = readCase('stage-centre.csv');
    expect([response.frequencyHz.length, response.outputs, response.inputs]).toEqual([4889, 3, 3]);
    expect(responseEntry(response, 0, 0, 1)).toEqual({ re: -1.81493e-7, im: 4.35771e-8 });
    expect(warnings).toEqual([]);
  });

  it('complains of broken JSON as JSON', () => {
    const bytes = utf8('// lag\n{"num": 1, "den": [1, 2, 3]}');
    expect(refusal(() => readInput(bytes, 'f'))).toMatch(/JSON has no comments/);
  });
});
