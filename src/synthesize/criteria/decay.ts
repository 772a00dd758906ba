// A least rate at which every mode of the loop dies out.
import { attempt } from '../../base/errors.ts';
import { largest, smallest, sum } from '../../base/numbers.ts';
import {
  abs,
  add,
  complex,
  distance,
  divide,
  multiply,
  scale,
  subtract,
  type Complex,
} from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { plantBlocks, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { feedback } from '../../lti/interconnect.ts';
import { minimalRealization } from '../../lti/minimal.ts';
import { amplified, poles, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { sumOfGradients, type CriterionKind } from './criterion.ts';

/** `rate` over the decay of the slowest closed-loop mode. */
export interface DecayCriterion {
  readonly kind: 'decay';
  /** For each case, the system from u to y. */
  readonly paths: readonly ContinuousSystem[];
  readonly rate: number;
  /** Where s stands for the bilinear map of z: half the sample time. Else 0. */
  readonly halfSample: number;
}

/** A residue is read this share of the way to the nearest other pole, */
const RESIDUE_STEP = 1e-3;
/** but no closer than this share of the pole's size, where rounding would take over. */
const CLOSEST = 1e-9;
/** Poles with a smaller share in the norm are left out of its gradient. */
const NEGLIGIBLE = 1e-12;

/** From u to y, without the modes that no controller can move, such as those of weights. */
export function feedbackPath(plant: ContinuousPlant): ContinuousSystem {
  const { A, B2, C2, D22 } = plantBlocks(plant);
  return minimalRealization({ A, B: B2, C: C2, D: D22, Ts: null });
}

/** (I − P·K)⁻¹·P. */
const loopOf = (path: ContinuousSystem, K: ContinuousSystem): ContinuousSystem =>
  feedback(path, amplified(K, -1));

/** −Re s, or −ln|z|/Ts with z = (1 + h·s)/(1 − h·s). */
function decayOf({ re, im }: Complex, h: number): number {
  if (h === 0) return -re;
  return Math.log1p((-4 * h * re) / ((1 + h * re) ** 2 + (h * im) ** 2)) / (4 * h);
}

/** The decay of the slowest mode; negative for an unstable loop, and infinite for a static one. */
export const slowestDecay = ({ paths, halfSample }: DecayCriterion, K: ContinuousSystem): number =>
  attempt(() =>
    smallest(
      paths.flatMap((path) => poles(loopOf(path, K))).map((pole) => decayOf(pole, halfSample)),
    ),
  ) ?? -Infinity;

/** The residue of the loop at each chosen pole, by a central difference of its response around it. */
function residues(
  loop: ContinuousSystem,
  all: readonly Complex[],
  chosen: readonly Complex[],
): ComplexStack {
  const steps = chosen.map((pole) => {
    const gap = smallest(
      all.filter((other) => other !== pole).map((other) => distance(other, pole)),
    );
    return Math.max(RESIDUE_STEP * Math.min(gap, abs(pole)), CLOSEST * abs(pole));
  });
  const sweep = prepareSweep(loop);
  const [right, left] = [1, -1].map(
    (side) =>
      new ComplexStack(
        loop.D.rows,
        loop.D.columns,
        sweep(chosen.map((pole, k) => add(pole, complex(side * steps[k])))),
      ),
  );
  return right.plus(left, -1).scaled((k) => complex(steps[k] / 2));
}

/** A simple pole λ moves by tr(residue·dK(λ)). Where poles meet, the slope grows without bound. */
export const decay: CriterionKind<DecayCriterion> = {
  assess(spec, K) {
    const slowest = slowestDecay(spec, K);
    return { gamma: slowest > 0 ? spec.rate / slowest : Infinity, peaks: [], poles: [] };
  },
  surrogate: ({ paths, rate, halfSample: h }, { structure }, _, p) => ({
    evaluate(parameters) {
      const K = structure.realize(parameters);
      const loops = attempt(() =>
        paths.map((path) => loopOf(path, K)).map((loop) => ({ loop, values: poles(loop) })),
      );
      const decays = loops?.flatMap(({ values }) => values.map((pole) => decayOf(pole, h)));
      const slowest = smallest(decays ?? [0]);
      const flat = (): number[] => parameters.map(() => 0);
      if (!loops || !decays || !(slowest > 0)) return { value: Infinity, gradient: flat };
      if (slowest === Infinity) return { value: -Infinity, gradient: flat };
      const total = sum(decays.map((own) => (slowest / own) ** p));
      const shareOf = (pole: Complex): number => (slowest / decayOf(pole, h)) ** p / total;
      const gradientOn = ({ loop, values }: (typeof loops)[number]): number[] => {
        const chosen = values.filter((pole) => shareOf(pole) > NEGLIGIBLE);
        if (chosen.length === 0) return flat();
        const slopes = residues(loop, values, chosen).T.scaled((k) => {
          const [pole, mapped] = [chosen[k], scale(chosen[k], h)];
          const warp = subtract(complex(1), multiply(mapped, mapped));
          return divide(complex(shareOf(pole) / decayOf(pole, h)), warp);
        });
        // The slope is lost where a pole of the loop lies exactly on one of the controller.
        const gradient = structure.respond(parameters, chosen).gradient(slopes.data);
        return Number.isFinite(largest(gradient.map(Math.abs))) ? gradient : flat();
      };
      return {
        value: Math.log(rate / slowest) + Math.log(total) / p,
        gradient: () => sumOfGradients(loops.map(gradientOn)),
      };
    },
  }),
};
