// A Lyapunov matrix that is polynomial in the parameters, by matrix sums of squares (thesis 6.3 and 6.6.2).
import { range, sum } from '../../base/numbers.ts';
import { movingPlaces, withRates } from '../../certify/checker/robust-regions.ts';
import { balancingScales } from '../../linalg/balance.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { basisOn } from '../../sos/division.ts';
import { domainOf, fractionOf } from '../../sos/domain.ts';
import { triangle } from '../../sos/gram.ts';
import { monomialCount, valueAt } from '../../sos/monomials.ts';
import { known, Polynomial } from '../../sos/polynomial.ts';
import { SosProgram, squaresToJson } from '../../sos/program.ts';
import { compactSize } from '../../sos/size.ts';
import type { Formulas } from '../model/formulas.ts';
import { congruence, lessSlack, selectors, signOf } from '../multipliers.ts';
import {
  fastestChanges,
  timeUnitOf,
  type LyapunovRelaxation,
  type Stated,
  type Task,
} from './relaxation.ts';

const DEGREES = 4;

/** Scales for the states that even out [A, B; C, 0], over all terms so that uncertain entries count. */
function stateScales(N: Polynomial, n: number): number[] {
  const sizes = N.terms.reduce(
    (all, [, value]) => all.plus(known(value).map(Math.abs)),
    Matrix.zeros(N.rows, N.columns),
  );
  const bordered = Matrix.blocks([
    [sizes.slice([0, n], [0, n]), Matrix.build(n, 1, (i) => sizes.slice([i, i + 1], [n]).norm())],
    [Matrix.build(1, n, (_, j) => sizes.slice([n], [j, j + 1]).norm()), 0],
  ]);
  return Array.from(balancingScales(bordered, n)).slice(0, n);
}

export function directRelaxation(task: Task, formulas: Formulas): LyapunovRelaxation {
  const { uncertain, inside, gainUnit = 1 } = task;
  const { region, rates, states: n, Ts } = uncertain;
  const [domain, withMotion] = [domainOf(region), domainOf(withRates(region, rates))];
  const fraction = fractionOf(formulas, region.parameters);
  const denominator = signOf(fraction.denominator, domain, inside);
  const d = fraction.denominator.scaled(denominator.sign);
  const hasGain = task.gainUnit !== undefined;
  const [inputs, outputs] = hasGain ? [formulas[0].length - n, formulas.length - n] : [0, 0];
  const timeUnit = timeUnitOf(task.nominal);
  const inUnits = Polynomial.of(
    Matrix.diagonal(
      range(n + outputs).map((i) => denominator.sign * (i < n ? timeUnit : 1 / gainUnit)),
    ),
  ).times(fraction.numerator.slice([0, n + outputs], [0, n + inputs]));
  const scales = stateScales(inUnits, n);
  const N = Polynomial.of(
    Matrix.diagonal(range(n + outputs).map((i) => 1 / (scales.at(i) ?? 1))),
  ).times(inUnits, Matrix.diagonal(range(n + inputs).map((j) => scales.at(j) ?? 1)));
  const [x, input, output, next] = selectors([n, inputs, outputs, Ts === null ? 0 : n]);
  const signals = N.times(Matrix.stacked(x, input));
  const [flow, error] = [signals.slice([0, n], ALL), signals.slice([n], ALL)];

  const moving = movingPlaces(rates);
  const changes = fastestChanges(uncertain, timeUnit);
  const own = Math.max(N.degree, d.degree, 1);
  const lyapunovDegreeAt = (degree: number): number =>
    task.lyapunovDegree ?? (rates.every((rate) => rate === null) ? 0 : Math.max(0, degree - own));
  const least = own + (task.lyapunovDegree ?? 1);

  function state(degree: number, margin: number): Stated {
    const program = new SosProgram(domain, { isCompact: true });
    const basis = basisOn(domain, lyapunovDegreeAt(degree)).filter(
      (monomial) =>
        monomial.every((power, k) => power === 0 || rates[k] !== null) &&
        (Ts === null || sum(moving.map((k) => monomial[k])) <= 1),
    );
    // The faster a parameter may move, the less P can depend on it.
    const P = new Polynomial(n, n).plus(
      ...basis.map((monomial) =>
        program
          .symmetric(n, [monomial])
          .scaled(1 / Math.max(1, ...moving.map((place, k) => monomial[place] * changes[k]))),
      ),
    );
    const level = hasGain ? program.scalar() : undefined;
    const strictness = { margin, slack: hasGain ? undefined : program.scalar() };
    if (!hasGain)
      program.require(
        Polynomial.of(n).minus(
          Polynomial.of(P.trace().weighed((monomial) => valueAt(monomial, inside))),
        ),
      );
    const change = new Polynomial(n, n).plus(
      ...moving.map((place, k) =>
        Polynomial.variable(rates.length + k)
          .scaled(changes[k])
          .times(P.derivative(place)),
      ),
    );
    const storage =
      Ts === null
        ? Polynomial.of(x.T)
            .times(P, flow)
            .plusTranspose()
            .plus(d.times(congruence(change, x)))
            .scaled(-1)
        : d
            .times(congruence(P, x).plus(congruence(P.plus(change), next)))
            .minus(Polynomial.of(next.T).times(P.plus(change), flow).plusTranspose());
    const F = level
      ? storage
          .plus(level.times(d, input.T.times(input).plus(output.T.times(output))))
          .minus(Polynomial.of(output.T).times(error).plusTranspose())
      : storage;
    const unit = d.size();
    const positive = program.require(lessSlack(P, strictness), {
      margin,
      degree: P.degree > 0 ? Math.max(2, P.degree) : 0,
    });
    const decreasing = program.require(lessSlack(F, strictness, unit), {
      domain: withMotion,
      degree,
      unit,
      margin,
    });
    return {
      ...{ program, strictness, level },
      read: ({ valueOf, evidence }) => ({
        upperBound: level ? gainUnit * valueOf(level).at([]).data[0] : null,
        evidence: {
          ...{ kind: 'direct', timeUnit, gainUnit, scales, denominator },
          lyapunov: valueOf(P).toJson(rates.length),
          positive: squaresToJson(evidence(positive), domain.variables),
          decreasing: squaresToJson(evidence(decreasing), withMotion.variables),
        },
      }),
    };
  }

  return {
    method: 'direct',
    system: formulas,
    degrees: range(DEGREES).map((k) => Math.max(2, least) + k),
    sizeAt: (degree) =>
      compactSize(
        withMotion,
        [
          { size: x.columns, degree },
          { size: n, degree: lyapunovDegreeAt(degree) },
        ],
        triangle(n) * monomialCount(rates.length, lyapunovDegreeAt(degree)),
      ),
    state,
  };
}
