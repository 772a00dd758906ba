// Measured lines in a certificate's problem.
import type { LoopProblem, ProofOf } from './checker/certificate.ts';
import { Cutter } from './checker/cuts.ts';
import type { Values } from './subject.ts';

/** Takes from a controller that is known to stabilize how a stable loop turns. */
export function withStableTurns(problem: LoopProblem, stabilizing: Values): LoopProblem {
  if (problem.states > 0) return problem;
  const [cutter, point] = [
    new Cutter(problem),
    stabilizing.map((value) => [value, value] as const),
  ];
  const plants = problem.plants.map((plant, k) =>
    'lines' in plant ? { ...plant, stableTurn: cutter.turn(k, point)?.turn } : plant,
  );
  return { ...problem, plants };
}

/** Unless turns are counted, lines that no probe uses add nothing to the claim, and there may be thousands. */
export function withUsedLines(proof: ProofOf<'controller-bound'>): ProofOf<'controller-bound'> {
  const { problem, evidence } = proof;
  if (evidence.kind !== 'boxes' || evidence.boxes.some((box) => box.startsWith('unstable')))
    return proof;
  const used = new Set(evidence.probes.map(({ point }) => point[1]));
  const plants = problem.plants.map((plant) =>
    'lines' in plant
      ? { ...plant, lines: plant.lines.filter(({ radPerSecond }) => used.has(radPerSecond)) }
      : plant,
  );
  return { ...proof, problem: { ...problem, plants } };
}
