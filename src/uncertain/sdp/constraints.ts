// One robust constraint in a program: over its common denominator (thesis 6.3), or by the S-procedure (6.5).
import { range } from '../../base/numbers.ts';
import type { ProofOf } from '../../certify/checker/certificate.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { withScaledStates } from '../../lti/state-space.ts';
import { fractionOf, namesOf } from '../../sos/domain.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram, squaresToJson, type SosSolution } from '../../sos/program.ts';
import type { Condition } from '../../sos/size.ts';
import type { Formulas } from '../model/formulas.ts';
import {
  formToJson,
  fractionAlgebra,
  matrixForm,
  parameterForms,
} from '../model/linear-fraction.ts';
import type { SearchSet } from '../model/search.ts';
import type { RobustMethod } from '../model/settings.ts';
import { congruence, deltaCost, requireOnDelta, selectors, signOf } from '../multipliers.ts';
import { compilePencil } from './pencil.ts';

type Proof = ProofOf<'robust-feasibility'>;

export interface RobustConstraint {
  /** As the certificate states it. */
  readonly matrix: Proof['problem']['positive'][number];
  readonly leastDegree: number;
  readonly cost: (degree: number) => { conditions: Condition[]; free: number };
  readonly require: (
    program: SosProgram,
    y: readonly Polynomial[],
    options: { degree: number; margin: number },
  ) => (solution: SosSolution) => Proof['evidence']['constraints'][number];
}

type Relaxing = (
  formulas: Formulas,
  unknowns: readonly string[],
  set: SearchSet,
  scales: number[],
) => RobustConstraint;

const direct: Relaxing = (formulas, unknowns, { region, domain, samples }, scales) => {
  const fractionIn = (y: readonly Polynomial[]): ReturnType<typeof fractionOf> =>
    fractionOf(formulas, region.parameters, new Map(unknowns.map((name, k) => [name, y[k]])));
  const trial = new SosProgram(domain);
  const fraction = fractionIn(unknowns.map(() => trial.scalar()));
  const denominator = signOf(fraction.denominator, domain, samples[0]);
  return {
    matrix: formulas,
    leastDegree: fraction.numerator.degree,
    cost: (degree) => ({ conditions: [{ size: formulas.length, degree }], free: 0 }),
    require(program, y, options) {
      const F = congruence(
        fractionIn(y).numerator.scaled(denominator.sign),
        Matrix.diagonal(scales),
      );
      const positive = program.require(F, { ...options, unit: fraction.denominator.size() });
      return ({ evidence }) => ({
        scales,
        denominator,
        positive: squaresToJson(evidence(positive), domain.variables),
      });
    },
  };
};

const byMultiplier: Relaxing = (formulas, unknowns, set, scales) => {
  const [{ parameters }, size] = [set.region, formulas.length];
  const { constant, times } = fractionAlgebra;
  // One triangle has the same symmetric part, and half the channels.
  const pencils = formulas.map((row, i) =>
    row.map((formula, j) =>
      compilePencil(
        j < i ? 0 : formula,
        namesOf(parameters),
        unknowns,
        fractionAlgebra,
      )(parameterForms(parameters)).map((form) =>
        times(form, constant((i === j ? 1 : 2) * scales[i] * scales[j])),
      ),
    ),
  );
  const raw = matrixForm(
    range(unknowns.length + 1).flatMap((k) => pencils.map((row) => row.map((pencil) => pencil[k]))),
  );
  const { channels } = raw;
  const r = channels.length;
  if (r === 0) return direct(formulas, unknowns, set, scales);
  const form = { ...withScaledStates(raw), channels };
  const [u, w] = selectors([size, r]);
  const out = form.D.times(u).plus(form.C.times(w));
  const parts = range(unknowns.length + 1).map((k) =>
    u.T.times(out.slice([k * size, (k + 1) * size])).symmetrized(),
  );
  return {
    matrix: formToJson(form),
    leastDegree: 2,
    cost: (degree) => deltaCost(size + r, r, degree),
    require: (program, y, options) =>
      requireOnDelta(
        program,
        Polynomial.of(parts[0]).plus(...y.map((unknown, k) => unknown.times(parts[k + 1]))),
        { w, z: form.B.times(u).plus(form.A.times(w)), channels },
        { ...options, domain: set.domain },
      ),
  };
};

export const robustConstraints: Readonly<Record<RobustMethod, Relaxing>> = {
  direct,
  's-procedure': byMultiplier,
};
