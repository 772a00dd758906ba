// The chains and their matrices as one controller. Constant matrices commute with the integral, so the
// entries share their integrators.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { add, complex, divide, multiply, type Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { diagonalOf, series } from '../../lti/interconnect.ts';
import {
  dual,
  withGains,
  withScaledStates,
  type ContinuousSystem,
  type SampleTime,
} from '../../lti/state-space.ts';
import { inUserUnits } from '../scaling.ts';
import type { StructureResponse } from '../structures/structure.ts';
import { realizeEntry, respondEntry } from './entry.ts';
import { expandChain, type ChainSize } from './expand.ts';
import {
  givenValues,
  integrates,
  outerMatrices,
  planChain,
  type ChainPlan,
  type PlannedEntry,
} from './plan.ts';
import type { ChainSettings } from './schema.ts';

/** Where an integrator of the controller's own is evaluated in place of s = 0. */
const NEAR_ORIGIN = complex(1e-9);

/** The scaled controller: of (e; ∫e) if the plan shares the integral, and else of e. */
export function realizeChain(plan: ChainPlan, values: readonly number[]): ContinuousSystem {
  const { entries, units } = plan;
  const { left, right } = outerMatrices(plan, values);
  const rows = diagonalOf(
    ...entries.map((entry) => realizeEntry(entry, values, units.radPerSecond)),
  );
  type Side = 'output' | 'input';
  const wired = (to: Side, after: Matrix, from: Side): ContinuousSystem => {
    const count = from === 'input' ? right.rows : left.columns;
    const sources = entries.flatMap((entry) => [entry[from], count + entry[from]]);
    const sums = after.pickColumns(entries.map((entry) => entry[to]));
    return withGains(sums, rows, Matrix.identity(2 * count).pickRows(sources));
  };
  if (plan.sharesIntegral) {
    const [I, both] = [Matrix.identity(left.rows), Matrix.blockDiagonal(right, right)];
    return withScaledStates(withGains(I, wired('output', left, 'input'), both));
  }
  const integrated = (side: Side): number[] => [
    ...new Set(entries.filter(integrates).map((entry) => entry[side])),
  ];
  const withIntegrals = (before: Matrix, from: Side): ContinuousSystem => {
    const picked = Matrix.identity(before.rows).pickRows(integrated(from));
    const C = Matrix.stacked(picked.T.scaled(0), picked.T);
    const D = Matrix.stacked(before, before.scaled(0));
    return { A: Matrix.zeros(picked.rows), B: picked.times(before), C, D, Ts: null };
  };
  // Integrators go on the side that needs fewer: a spare one would be a hidden pole at the origin.
  return withScaledStates(
    integrated('input').length <= integrated('output').length
      ? series(withIntegrals(right, 'input'), wired('output', left, 'input'))
      : dual(series(withIntegrals(left.T, 'output'), wired('input', right.T, 'output'))),
  );
}

const integratorCount = ({ sections }: PlannedEntry): number =>
  sections.filter((section) => section.integrates).length;

/** The response of `realizeChain`, with the gradient in all the values. */
export function respondChain(
  plan: ChainPlan,
  values: readonly number[],
  grid: readonly Complex[],
): StructureResponse {
  const { sharesIntegral, units, actuatorMatrix, sensorMatrix } = plan;
  const hasPoleAtOrigin = plan.entries.some(
    (entry) => integratorCount(entry) > Number(sharesIntegral),
  );
  const points = grid.map((s) => (hasPoleAtOrigin && s.re === 0 && s.im === 0 ? NEAR_ORIGIN : s));
  const { left, right } = outerMatrices(plan, values);
  const width = (sharesIntegral ? 2 : 1) * right.columns;
  const [stride, toIntegral] = [2 * left.rows * width, 2 * right.columns];
  const K = new Float64Array(stride * points.length);
  const isTuned = (at: number | undefined): boolean =>
    at !== undefined && !plan.parameters[at].isLocked;

  const adjoints = plan.entries.map((entry) => {
    const response = respondEntry(entry, values, units.radPerSecond, points);
    const integrals = !sharesIntegral && integrates(entry);
    const direct = integrals
      ? points.map((s, k) => add(response.onError[k], divide(response.onIntegral[k], s)))
      : response.onError;
    const signals = sharesIntegral ? [direct, response.onIntegral] : [direct];
    // The entries of K that this chain reaches, or would with other matrices.
    const links = range(left.rows)
      .flatMap((i) => range(right.columns).map((j) => [i, j]))
      .map(([i, j]) => ({
        ...{ i, j, offset: 2 * (i * width + j) },
        ...{ after: left.get(i, entry.output), before: right.get(entry.input, j) },
        ...{ afterAt: actuatorMatrix?.[i][entry.output], beforeAt: sensorMatrix?.[entry.input][j] },
      }))
      .filter((link) => link.after !== 0 || isTuned(link.afterAt))
      .filter((link) => link.before !== 0 || isTuned(link.beforeAt));
    for (const { offset, after, before } of links) {
      signals.forEach((signal, part) => {
        for (let k = 0, at = offset + part * toIntegral; k < points.length; k++, at += stride) {
          K[at] += after * before * signal[k].re;
          K[at + 1] += after * before * signal[k].im;
        }
      });
    }
    return (S: Float64Array, sum: number[]): void => {
      const byLink = links.map(() => 0);
      const gathered = (k: number, part: number): Complex => {
        let [re, im] = [0, 0];
        links.forEach(({ offset, after, before }, n) => {
          const at = k * stride + offset + part * toIntegral;
          re += after * before * S[at];
          im += after * before * S[at + 1];
          byLink[n] += multiply(complex(S[at], S[at + 1]), signals[part][k]).re;
        });
        return complex(re, im);
      };
      response.addGradient((k) => {
        const byError = gathered(k, 0);
        const byOwn = integrals ? divide(byError, points[k]) : complex(0);
        const slopes: [Complex, Complex] = [byError, sharesIntegral ? gathered(k, 1) : byOwn];
        return slopes.some(({ re, im }) => re !== 0 || im !== 0) ? slopes : undefined;
      }, sum);
      links.forEach(({ i, j, after, before, afterAt, beforeAt }, n) => {
        if (afterAt !== undefined) sum[afterAt] += (byLink[n] * before) / units.controls[i];
        if (beforeAt !== undefined) sum[beforeAt] += (byLink[n] * after) / units.measurements[j];
      });
    };
  });
  return {
    values: K,
    gradient(slopes) {
      const sum = values.map(() => 0);
      for (const adjoint of adjoints) adjoint(slopes, sum);
      return sum;
    },
  };
}

/** The values, which must all have been given. */
export function completeValues(plan: ChainPlan): number[] {
  const missing = plan.parameters.filter(({ value }) => value === undefined);
  if (missing.length === 0) return givenValues(plan);
  throw new InputError(
    `The structure has no value for ${missing.map(({ name }) => name).join(', ')}: give them with --start or --set, or let them be tuned.`,
  );
}

/**
 * The continuous controller that the settings describe, in the user's units. `Ts` is needed by blocks that
 * are defined in discrete time; Tustin's method then gives the discrete controller.
 */
export function chainController(
  settings: ChainSettings,
  { Ts = null, ...size }: ChainSize & { readonly Ts?: SampleTime },
): ContinuousSystem {
  const [controls, measurements] = [size.controls, size.measurements].map((count) =>
    range(count).map(() => 1),
  );
  const units = { radPerSecond: 1, controls, measurements };
  const plan = planChain(expandChain(settings, size), { units, Ts, sharesIntegral: false });
  return inUserUnits(realizeChain(plan, completeValues(plan)), units);
}
