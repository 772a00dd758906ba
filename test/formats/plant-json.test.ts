import { describe, expect, it } from 'vitest';
import { parsePlant, plantToJson } from '../../src/formats/plant-json.ts';
import { caseJson } from '../support/cases.ts';
import { refusal } from './support.ts';

/** One state, two disturbances and two performance outputs, as MATLAB writes it. */
const FLAT = { A: -1, B1: [1, 2], B2: 3, C1: [4, 5], C2: 6, D11: 0, D12: [7, 8], D21: [9, 10] };

describe('parsePlant', () => {
  it.each(['fourth-order', 'two-mass', 'stage', 'stage-x', 'stage-y', 'stage-z'])(
    'writes %s back with a zero D22',
    (name) => {
      const value = caseJson(`${name}.plant.json`);
      const D22 = value.C2.map(() => value.B2[0].map(() => 0));
      expect(plantToJson(parsePlant(value, name))).toStrictEqual({ ...value, D22 });
    },
  );

  it('places flat blocks', () => {
    const { system, controls, measurements } = parsePlant({ ...FLAT, D22: 11, Ts: 0.5 }, 'f');
    expect([controls, measurements, system.Ts]).toEqual([1, 1, 0.5]);
    expect(system.B.toRows()).toEqual([[1, 2, 3]]);
    expect(system.C.toRows()).toEqual([[4], [5], [6]]);
    expect(system.D.toRows()).toEqual([
      [0, 0, 7],
      [0, 0, 8],
      [9, 10, 11],
    ]);
  });

  it('takes the sizes of a static plant from its feedthrough', () => {
    const empty = { A: [], B1: [], B2: [], C1: [], C2: [] };
    const { system } = parsePlant({ ...empty, D11: [1, 2], D12: [3, 4], D21: 5 }, 'f');
    expect(system.D.toRows()).toEqual([
      [1, 3],
      [2, 4],
      [5, 0],
    ]);
  });

  it.each([
    [{ ...FLAT, D21: [[9]] }, /field D21: has 1 column, but B1 has 2 columns/],
    [{ ...FLAT, D12: undefined }, /field D12: is missing/],
    [{ ...FLAT, B2: [[]] }, /field B2: is empty/],
    [{ ...FLAT, D222: 1 }, /did you mean "D22"/],
    [{ ...FLAT, delay: 1 }, /unknown key "delay"/],
    [{ A: 1, B: 1, C: 1, D: 0 }, /holds no generalized plant/],
  ])('refuses case %#', (value, message) =>
    expect(refusal(() => parsePlant(value, 'f'))).toMatch(message),
  );
});
