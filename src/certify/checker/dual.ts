// A lower bound from the dual of the bounded real lemma (thesis 5.1), or of the Gramian's inequality.
// Let Z ⪰ 0 be a covariance of (x; w) under which the state's energy does not fall. A stable loop cannot
// create energy, so its gain is at least that of z over w under Z.
import { Balls } from './balls.ts';
import type { DualEvidence, LoopProblem } from './certificate.ts';
import { closedLoop } from './closed-loop.ts';
import { withControllerStates } from './plants.ts';
import { enclose, Enclosure } from './polynomials.ts';
import { demand } from './rounding.ts';
import { demandPositive, isDominant } from './squares.ts';

export function checkDual(problem: LoopProblem, evidence: DualEvidence, bound: number): void {
  const { region, objective } = problem;
  const given = problem.plants.at(evidence.plant);
  demand(given !== undefined && 'A' in given, 'The evidence names no model.');
  const plant = withControllerStates(given, problem.states);
  const n = plant.A.rows;
  const closed = closedLoop(plant, enclose(problem.controller, region.parameters));
  const [loop, delta] = [evidence.transposed ? closed.loop.T : closed.loop, closed.delta];
  const [width, nw] = [loop.columns, loop.columns - n];

  const [left, right] = [evidence.left, evidence.right].map((M) => Balls.of(M, n, n));
  demand(
    isDominant(Enclosure.constant(left.times(right))),
    'The change of coordinates is not shown to be invertible.',
  );
  const toStates = Enclosure.constant(right).window(0, 0, n, width);
  const toInputs = Enclosure.identity(nw).window(0, -n, nw, width);
  const signals = loop.times(Enclosure.blocks([[toStates], [toInputs]]));
  const L = Enclosure.constant(left);
  const state = L.times(delta.times(toStates));
  const next = L.times(signals.window(0, 0, n, width));
  const output = signals.window(n, 0, loop.rows - n, width);

  const read = (json: DualEvidence['Z']): Enclosure =>
    Enclosure.read(json, region.parameters.length);
  const written = read(evidence.Z);
  const half = written.plusTranspose().times(Enclosure.constant(0.5));
  demand(
    (objective === 'h2') === (evidence.noise !== undefined),
    'The evidence is for another norm.',
  );
  // For the H2 norm, w is white noise of a strength that may depend on the controller.
  const noise = evidence.noise && read(evidence.noise);
  demand(!noise || (noise.rows === 1 && noise.columns === 1), 'The noise is no scalar.');
  demand(half.rows === (noise ? n : width), 'Z has the wrong size.');
  const white = noise?.times(Enclosure.identity(nw)).window(-n, -n, width, width);
  const Z = white ? half.window(0, 0, width, width).plus(white) : half;
  const under = (M: Enclosure, covariance = Z): Enclosure => M.times(covariance).times(M.T);

  const drift = next.times(Z).times(state.T).plusTranspose();
  const dissipation =
    given.Ts === null
      ? white
        ? drift.plus(under(next, white))
        : drift
      : under(next).minus(under(state));
  const effort = noise ? under(delta, noise) : under(delta.times(toInputs)).trace();
  const gamma = Enclosure.constant(bound);
  const excess = under(output).trace().minus(gamma.times(gamma).times(effort));
  demandPositive(noise ?? Z, region, evidence.positive, 'the dual variable is positive');
  demandPositive(dissipation, region, evidence.dissipation, 'the dual variable is feasible');
  demandPositive(excess, region, evidence.performance, 'the gain exceeds the bound');
}
