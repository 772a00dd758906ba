// The primal-dual interior point solver: scale, remove what is redundant, follow the path, and scale back.
import { sum } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { followPath, type Iterate, type Path } from './path-following.ts';
import { presolve, type Unknowns } from './presolve.ts';
import { requireWellFormed, type ConicProblem } from './problem.ts';
import { scaledProblem, type ScaledProblem } from './scaling.ts';
import { usualSettings, type ConicSettings, type ConicStatus } from './settings.ts';
import { requireAffordable, shapeOf } from './size.ts';

export interface ConicOptions extends Partial<ConicSettings> {
  readonly shouldStop?: () => boolean;
  /** Before each iteration, with the two objectives and the largest relative error. */
  readonly onIteration?: (state: { value: number; dualValue: number; error: number }) => void;
}

export interface ConicSolution {
  readonly status: ConicStatus;
  /** cᵀx and −⟨F₀, Z⟩. Both are infinite where a side is infeasible. */
  readonly value: number;
  readonly dualValue: number;
  /** For `infeasible-dual`, the certificate: Σ xᵢ·Fᵢ is in the cones, and cᵀx = −1. */
  readonly x: number[];
  /** Z for each block, as a column unless it is semidefinite. For `infeasible-primal`, ⟨Fᵢ, Z⟩ = 0 and ⟨F₀, Z⟩ = −1. */
  readonly duals: Matrix[];
  /** Relative, on the scaled problem. A certificate has its own miss on its side, and NaN for the others. */
  readonly residuals: { readonly primal: number; readonly dual: number; readonly gap: number };
  readonly iterations: number;
  /** Variables and equalities that others made redundant. Those variables, and those multipliers, are zero. */
  readonly removed: number;
}

/** A start must outweigh the solution. The second is for where that turns out to be large. */
const START_SIZES = [1, 1e5];

function inGivenUnits(
  { blocks, variableUnits, dualUnits }: ScaledProblem,
  { x, duals }: Unknowns,
  factor: number,
): Pick<ConicSolution, 'x' | 'duals'> {
  return {
    x: variableUnits.map((unit, j) => factor * unit * x[j]),
    duals: blocks.map(({ size }, k) => {
      const entries = dualUnits[k].map((unit, at) => factor * unit * duals[k][at]);
      return new Matrix(size, entries.length / size, entries);
    }),
  };
}

function certified(
  scaled: ScaledProblem,
  status: 'infeasible-primal' | 'infeasible-dual',
  { x, duals }: Unknowns,
  { objective, miss }: { objective: number; miss: number },
): Omit<ConicSolution, 'iterations' | 'removed'> {
  const isPrimal = status === 'infeasible-primal';
  const ray = isPrimal
    ? { x: x.map(() => 0), duals }
    : { x, duals: duals.map((Z) => Z.map(() => 0)) };
  const value = isPrimal ? Infinity : -Infinity;
  return {
    ...{ status, value, dualValue: value },
    ...inGivenUnits(scaled, ray, 1 / Math.abs(objective * scaled.objectiveUnit)),
    residuals: { primal: isPrimal ? NaN : miss, dual: isPrimal ? miss : NaN, gap: NaN },
  };
}

/** Never throws for a hard problem: the status says how it ended, and the best iterate is returned. */
export function solveConic(problem: ConicProblem, options: ConicOptions = {}): ConicSolution {
  requireAffordable(shapeOf(problem));
  requireWellFormed(problem);
  const {
    tolerance = usualSettings.tolerance,
    roughTolerance = Math.max(tolerance, usualSettings.roughTolerance),
    maxIterations = usualSettings.maxIterations,
  } = options;
  const scaled = scaledProblem(problem);
  const unit = scaled.objectiveUnit;
  const presolved = presolve(scaled);
  if ('status' in presolved) {
    const found = certified(scaled, presolved.status, presolved.certificate, {
      objective: 1,
      miss: 0,
    });
    return { ...found, iterations: 0, removed: 0 };
  }
  const { program, removed, restore } = presolved;
  // One loose bound makes all else look tiny, so an error must be small in the given units too.
  const leastObjective = Math.min(1, 1 / unit);
  function onIterate({ primal, dual, error }: Iterate): 'stop' | 'go on' {
    options.onIteration?.({ value: unit * primal, dualValue: unit * dual, error });
    return options.shouldStop?.() ? 'stop' : 'go on';
  }
  const paths: Path[] = [];
  const spent = (): number => sum(paths.map((path) => path.iterations));
  for (const factor of START_SIZES) {
    const size = factor * Math.max(10, Math.sqrt(program.cone.degree));
    const settings = { tolerance, roughTolerance, maxIterations: maxIterations - spent() };
    paths.push(followPath(program, size, leastObjective, settings, onIterate));
    if (paths[paths.length - 1].status !== 'stalled') break;
  }
  const { status, iterate: last } = paths[paths.length - 1];
  const counts = { iterations: spent(), removed };
  if (status === 'infeasible-primal' || status === 'infeasible-dual') {
    const ray =
      status === 'infeasible-primal'
        ? { objective: last.dual, miss: last.rays.primal }
        : { objective: last.primal, miss: last.rays.dual };
    return { ...certified(scaled, status, restore(last), ray), ...counts };
  }
  const best = paths[0].iterate.error < last.error ? paths[0].iterate : last;
  const { primal, dual } = best;
  return {
    ...{ status, value: unit * primal, dualValue: unit * dual, ...counts },
    ...inGivenUnits(scaled, restore(best), 1),
    residuals: best.errors,
  };
}
