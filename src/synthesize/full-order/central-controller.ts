// The two-Riccati solution of thesis 2.3.4, for a general D₁₁ as Glover and Doyle (1988) give it.
import { attempt } from '../../base/errors.ts';
import { largest, range } from '../../base/numbers.ts';
import { solve } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { qr } from '../../linalg/qr.ts';
import { solveRiccati } from '../../linalg/riccati.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { spectralNorm, svd } from '../../linalg/svd.ts';
import { keepLeadingStates } from '../../lti/balanced-reduction.ts';
import {
  plantBlocks,
  type ContinuousPlant,
  type PlantBlocks,
} from '../../lti/generalized-plant.ts';
import { feedback } from '../../lti/interconnect.ts';
import { staticGain, withGains, type ContinuousSystem } from '../../lti/state-space.ts';

/** A plant with D₁₂ = (I; 0), D₂₁ = (I, 0) and D₂₂ = 0, and the way back for its controllers. */
export interface StandardForm {
  readonly blocks: PlantBlocks;
  readonly restore: (K: ContinuousSystem) => ContinuousSystem;
}

export const dualBlocks = (p: PlantBlocks): PlantBlocks => ({
  A: p.A.T,
  B1: p.C1.T,
  B2: p.C2.T,
  C1: p.B1.T,
  C2: p.B2.T,
  D11: p.D11.T,
  D12: p.D21.T,
  D21: p.D12.T,
  D22: p.D22.T,
});

export function withUnitD12(p: PlantBlocks): { blocks: PlantBlocks; gain: Matrix } {
  const { R, timesQTransposed: rotate } = qr(p.D12, { pivot: false });
  const gain = solve(R, Matrix.identity(R.rows));
  const D12 = p.D12.map((_, i, j) => Number(i === j));
  return {
    blocks: { ...p, B2: p.B2.times(gain), C1: rotate(p.C1), D11: rotate(p.D11), D12 },
    gain,
  };
}

/** Assumes that D₁₂ has full column rank and D₂₁ full row rank. */
export function standardForm(plant: ContinuousPlant): StandardForm {
  const original = plantBlocks(plant);
  const controls = withUnitD12({ ...original, D22: original.D22.scaled(0) });
  const measurements = withUnitD12(dualBlocks(controls.blocks));
  return {
    blocks: dualBlocks(measurements.blocks),
    // Thesis 2.2.2.
    restore: (K) =>
      feedback(withGains(controls.gain, K, measurements.gain.T), staticGain(original.D22, null)),
  };
}

/** The gain at infinite frequency that no controller can change (Parrott). */
export const feedthroughBound = ({ D11, D22 }: PlantBlocks): number =>
  Math.max(spectralNorm(D11.slice([D22.columns])), spectralNorm(D11.slice(ALL, [D22.rows])));

interface StateFeedback {
  readonly X: Matrix;
  /** The worst disturbance is w = F₁x and the best control u = F₂x. */
  readonly F1: Matrix;
  readonly F2: Matrix;
}

/** The control Riccati equation's stabilizing X, where that exists and is positive semidefinite. */
export function stateFeedback(p: PlantBlocks, gamma: number): StateFeedback | undefined {
  const nw = p.B1.columns;
  const [B, D] = [
    Matrix.beside(p.B1.scaled(1 / gamma), p.B2),
    Matrix.beside(p.D11.scaled(1 / gamma), p.D12),
  ];
  const R = D.T.times(D).minus(Matrix.diagonal(range(D.columns).map((j) => Number(j < nw))));
  const S = p.C1.T.times(D);
  return attempt(() => {
    const X = solveRiccati({ A: p.A, B, Q: p.C1.T.times(p.C1), R, S });
    const F = solve(R, S.T.plus(B.T.times(X))).negated();
    const [F1, F2] = [F.slice([0, nw]).scaled(1 / gamma), F.slice([nw])];
    // X ⪰ 0 just when the loop is stable with w = 0, and that test needs no tolerance.
    const undisturbed = p.A.plus(p.B2.times(F2.plus(p.D12.T.times(p.D11, F1))));
    return eigenvalues(undisturbed).every((pole) => pole.re < 0) ? { X, F1, F2 } : undefined;
  });
}

export interface RiccatiPair {
  readonly gamma: number;
  readonly control: StateFeedback;
  readonly filter: StateFeedback;
  /** √ρ(XY). A controller reaches γ just when this is below γ. */
  readonly coupling: number;
}

/** Both Riccati solutions, for a γ above the feedthrough bound. */
export function solveRiccatiPair(p: PlantBlocks, gamma: number): RiccatiPair | undefined {
  const control = stateFeedback(p, gamma);
  const filter = control && stateFeedback(dualBlocks(p), gamma);
  if (!control || !filter) return undefined;
  const radius = largest([0, ...eigenvalues(control.X.times(filter.X)).map((value) => value.re)]);
  return { gamma, control, filter, coupling: Math.sqrt(radius) };
}

/**
 * The central controller. It is formed as a descriptor system with E = I − YX/γ², which turns singular
 * at the optimum. States whose singular value in E is below `instantBelow` are made instant, which
 * spares an optimal controller its nearly infinite pole.
 */
export function centralController(
  form: StandardForm,
  pair: RiccatiPair,
  instantBelow = 0,
): ContinuousSystem {
  const { A, B1, B2, C2, D11, D22 } = form.blocks;
  const { gamma, control, filter } = pair;
  const [reached, beyond] = [[0, D22.columns], [D22.columns]] as const;
  const [seen, unseen] = [[0, D22.rows], [D22.rows]] as const;
  const corner = D11.slice(beyond, unseen);
  const slack = corner
    .times(corner.T)
    .negated()
    .shifted(gamma ** 2);
  const D = D11.slice(reached, unseen)
    .times(corner.T, solve(slack, D11.slice(beyond, seen)))
    .plus(D11.slice(reached, seen))
    .negated();
  const predicted = C2.plus(control.F1.slice(seen));
  const EB = B2.plus(filter.F1.slice(reached).T).times(D).minus(filter.F2.T);
  const E = filter.X.times(control.X)
    .scaled(-(gamma ** -2))
    .shifted(1);
  const EA = E.times(A.plus(B1.times(control.F1)).plus(B2.times(control.F2))).minus(
    EB.times(predicted),
  );
  const { U, values, V } = svd(E);
  const kept = values.filter((value) => value >= instantBelow).length;
  const roots = Matrix.diagonal(values.map((value) => 1 / Math.sqrt(value)));
  const [left, right] = [roots.times(U.T), V.times(roots)];
  const K = {
    A: left.times(EA, right),
    B: left.times(EB),
    C: control.F2.minus(D.times(predicted)).times(right),
    D,
    Ts: null,
  };
  return form.restore(keepLeadingStates(K, kept, 'residualize'));
}
