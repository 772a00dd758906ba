// A controller with named parameters: as formulas for the checker, and as a system for any values.
import type { Formula } from '../base/expression.ts';
import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { StateSpace } from '../lti/state-space.ts';
import type { ChainPlan, Section } from '../specify/chain/plan.ts';
import type { Term } from '../specify/chain/sections.ts';
import type { Tunable } from './ranges.ts';
import type { Values } from './subject.ts';

export interface Family {
  readonly tunables: readonly Tunable[];
  readonly states: number;
  /** The controller, from a name or a number for each of `tunables`. */
  readonly formulas: (settings: readonly Formula[]) => Formula[][];
}

/** The entries of A, B, C and D, named as "A1_2". */
export function entryFamily(
  K: StateSpace,
): Family & { readonly system: (values: Values) => StateSpace } {
  const names = ['A', 'B', 'C', 'D'] as const;
  const tunables = names.flatMap((name) =>
    K[name].toRows().flatMap((row, i) =>
      row.map((value, j) => ({
        name: `${name}${i + 1}_${j + 1}`,
        value,
        unit: '',
        isUsual: true,
        isPositive: false,
      })),
    ),
  );
  function blocksOf<Entry>(settings: readonly Entry[]): Entry[][][] {
    let at = 0;
    return names.map((name) =>
      range(K[name].rows).map(() => settings.slice(at, (at += K[name].columns))),
    );
  }
  return {
    tunables,
    states: K.A.rows,
    formulas(settings) {
      const [A, B, C, D] = blocksOf(settings);
      return [...D.map((row, i) => [...row, ...C[i]]), ...B.map((row, i) => [...row, ...A[i]])];
    },
    system(values) {
      const [A, B, C, D] = blocksOf(values).map(
        (rows, k) => new Matrix(rows.length, K[names[k]].columns, Float64Array.from(rows.flat())),
      );
      return { A, B, C, D, Ts: K.Ts };
    },
  };
}

const powerOf = (name: string, exponent: number): string =>
  exponent === 1 ? name : `${name}^${exponent}`;

/** Settings that are numbers go into the factor, so that the checker has less to do for each box. */
function termText({ power, factor, settings }: Term<number>, all: readonly Formula[]): string {
  const names = power > 0 ? [powerOf('s', power)] : [];
  let number = factor;
  for (const [place, exponent] of settings) {
    const setting = all[place];
    if (typeof setting === 'number') number *= setting ** exponent;
    else names.push(powerOf(setting, exponent));
  }
  return (number === 1 && names.length > 0 ? names : [number, ...names]).join('*');
}

function sectionText(
  { numerator, denominator, integrates }: Section,
  all: readonly Formula[],
): string {
  const [above, below] = [numerator, denominator].map((terms) =>
    terms.map((term) => termText(term, all)).join(' + '),
  );
  return `(${above})${below === '1' ? '' : `/(${below})`}${integrates ? '/s' : ''}`;
}

/** A PID or a chain, in the user's units, of the error alone. */
export function chainFamily(plan: ChainPlan, values: Values): Family {
  const { actuatorMatrix, sensorMatrix, units } = plan;
  return {
    tunables: plan.parameters.map(({ name, unit, quantity }, k) => ({
      ...{ name, unit, value: values[k] },
      isUsual: quantity.kind === 'gain',
      isPositive: quantity.kind === 'frequency' || quantity.kind === 'damping',
    })),
    states: 0,
    formulas(settings) {
      const factor = (places: ChainPlan['sensorMatrix'], i: number, j: number): Formula =>
        places ? settings[places[i][j]] : Number(i === j);
      return units.controls.map((_, i) =>
        units.measurements.map((__, j) => {
          const paths = plan.entries.flatMap(({ output, input, sections }) => {
            const factors = [factor(actuatorMatrix, i, output), factor(sensorMatrix, input, j)];
            if (factors.includes(0)) return [];
            const texts = sections.map((section) => `(${sectionText(section, settings)})`);
            return [...factors.filter((one) => one !== 1), ...texts].join('*');
          });
          return paths.join(' + ') || 0;
        }),
      );
    },
  };
}
