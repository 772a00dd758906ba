// The two linear steps of vector fitting on a matrix: residues for given poles, and better poles.
import { clamp, range, sum } from '../../base/numbers.ts';
import {
  accumulate,
  delayedIntegrators,
  product,
  squaredNorm,
  weighted,
  type Spectrum,
} from '../lines.ts';
import { admissible } from '../problem.ts';
import { relocatedPoles } from '../relocate.ts';
import { fractionsOf, fractionsOver, totalOrder, type Section } from '../sections.ts';
import { innerProducts, solved, solveNormal, type Solved } from './equations.ts';
import type { MatrixProblem } from './terms.ts';

/** One step changes the delay by at most this phase at the highest line. */
const MAX_DELAY_STEP = 0.5;

export interface Poles {
  readonly sections: readonly Section[];
  readonly integrators: number;
  readonly delay: number;
}

export interface SharedPoles extends Poles {
  /** For each entry, the factors of the sections' fractions, of 1/x^integrators … 1/x, and of 1. */
  readonly fits: readonly Solved[];
  readonly residuals: readonly Spectrum[];
  readonly misfit: number;
  /** The Gauss–Newton step of the delay, as phase at the highest line. */
  readonly delayStep: number;
}

function functionsOf(
  { entries, unit }: MatrixProblem,
  { sections, integrators }: Poles,
): Spectrum[] {
  const { omega } = entries[0];
  return [
    ...sections.flatMap((section) => fractionsOf(section, omega)),
    ...fractionsOver(
      range(integrators).map(() => 0),
      omega,
      unit,
    ),
    delayedIntegrators(omega, 0),
  ];
}

export function fitResidues(
  problem: MatrixProblem,
  { sections, integrators, delay }: Poles,
): SharedPoles {
  const { omega } = problem.entries[0];
  const functions = functionsOf(problem, { sections, integrators, delay });
  const n = functions.length;
  const advance = delayedIntegrators(omega, -delay);
  const lead = advance.map((_, i) => (i % 2 ? omega[i >> 1] / omega[omega.length - 1] : 0));
  const productsOf = innerProducts(functions, 2, advance.length);
  let [slope, curvature] = [0, 0];
  const each = problem.entries.map(({ target, weights }) => {
    const advanced = product(target, advance);
    const products = productsOf(weights, [advanced, product(advanced, lead)]);
    const fit = solved(products.slice([0, n + 1], [0, n + 1]));
    const cross = products.slice([0, n], [n + 1]);
    slope += products.get(n, n + 1) - cross.T.times(fit.coefficients).get(0, 0);
    curvature += products.get(n + 1, n + 1) - cross.T.times(solveNormal(fit.gram, cross)).get(0, 0);
    const model = new Float64Array(advance.length);
    functions.forEach((values, i) => accumulate(model, fit.coefficients.data[i], values));
    return { fit, residual: accumulate(advanced, -1, weighted(model, weights)) };
  });
  const residuals = each.map(({ residual }) => residual);
  const delayStep =
    problem.isDelayGiven || !(curvature > 0)
      ? 0
      : clamp(-slope / curvature, -MAX_DELAY_STEP, MAX_DELAY_STEP);
  return {
    sections,
    integrators,
    delay,
    fits: each.map(({ fit }) => fit),
    residuals,
    misfit: sum(residuals.map(squaredNorm)),
    delayStep,
  };
}

export function relocated(problem: MatrixProblem, poles: Poles): Section[] | undefined {
  const functions = functionsOf(problem, poles);
  const advance = delayedIntegrators(problem.entries[0].omega, -poles.delay);
  function* channels(): Generator<{ target: Spectrum; functions: Spectrum[] }> {
    for (const { target, weights } of problem.entries) {
      yield {
        target: product(target, advance),
        functions: functions.map((values) => weighted(values, weights)),
      };
    }
  }
  return relocatedPoles(
    poles.sections,
    functions.slice(0, totalOrder(poles.sections)),
    channels(),
  )?.map((pole) => admissible(problem.entries[0], pole));
}
