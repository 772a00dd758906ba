// From a relaxation to a proof that the checker has accepted.
import { attempt as numerically } from '../../base/errors.ts';
import { MARGINS } from '../../sos/ladder.ts';
import { SosProgram, squaresToJson } from '../../sos/program.ts';
import type { LoopProblem, ProofOf } from '../checker/certificate.ts';
import { flawIn } from '../checker/index.ts';
import { roundedDown } from '../figures.ts';
import { dualConditions } from './dual-loop.ts';
import type { Attempt, FeasibleDual, Relaxation } from './method.ts';

type Evidence = Pick<ProofOf<'controller-bound'>, 'lowerBound' | 'evidence'>;

/** With the dual variable known, the bound is the least ratio of two polynomials: one small program more. */
function evidenceOf(
  dual: FeasibleDual,
  { loop, domain, gamma, margin, solver }: Attempt,
  plant: number,
): Evidence | undefined {
  const { power, effort } = dualConditions(loop, dual);
  const [program, input] = [
    new SosProgram(domain),
    effort.times(loop.delta, loop.delta).scaled(gamma ** 2),
  ];
  const t = program.scalar();
  const excess = power.minus(t.times(input));
  const degree = 2 * Math.ceil(excess.degree / 2);
  const performance = program.require(excess, {
    degree,
    margin,
    unit: Math.max(input.size(), Number.MIN_VALUE),
  });
  const { value, evidence } = program.maximize(t, { ...solver, shouldStop: undefined });
  if (!(value > 0 && value < Infinity)) return undefined;
  const { variables } = domain;
  return {
    lowerBound: roundedDown(gamma * Math.sqrt(value), 10),
    evidence: {
      kind: 'dual',
      ...{
        plant,
        transposed: loop.transposed,
        left: loop.left.toRows(),
        right: loop.right.toRows(),
      },
      Z: dual.Z.toJson(variables),
      noise: dual.noise?.toJson(variables),
      positive: squaresToJson(dual.positive, variables),
      dissipation: squaresToJson(dual.dissipation, variables),
      performance: squaresToJson(evidence(performance), variables),
    },
  };
}

export function proveByRelaxation(
  problem: LoopProblem,
  plant: number,
  [method, { solve }]: readonly [string, Relaxation],
  request: Omit<Attempt, 'margin'>,
): ProofOf<'controller-bound'> | undefined {
  for (const margin of MARGINS) {
    const found = numerically(() => {
      const dual = solve({ ...request, margin });
      return dual && evidenceOf(dual, { ...request, margin }, plant);
    });
    if (!found) return undefined;
    const proof = { claim: 'controller-bound', method, ...found, problem } as const;
    if (flawIn(proof) === null) return proof;
    if (request.solver.shouldStop?.()) break;
  }
  return undefined;
}
