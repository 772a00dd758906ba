// From residues of full rank to terms of rank one, which is where most of the states are saved.
import { geometricMean, range } from '../../base/numbers.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { magnitudeAt } from '../lines.ts';
import { fractionsOver, orderOf, withRealPolesApart, type Section } from '../sections.ts';
import type { SharedPoles } from './residues.ts';
import { denominatorOf, normalized, type MatrixProblem, type Term } from './terms.ts';

/** Two real poles count as this far apart at least, as a share of their frequency. */
const LEAST_SPLIT = 1e-3;

export interface Part {
  readonly term: Term;
  /** About the misfit that leaving it out would cause, if nothing else made up for it. */
  readonly strength: number;
  /** 0 for the strongest of its pole. */
  readonly rank: number;
}

/**
 * Splits (constant + slope·x) / denominator into parts of rank one, by the singular vectors of its
 * value at the pole. Rows and columns are first scaled by how well the data show that pole in them.
 * The denominator has one real pole, a complex pair, or two integrators.
 */
function partsOf(
  problem: MatrixProblem,
  denominator: readonly number[],
  constant: Matrix,
  slope = constant.scaled(0),
): Part[] {
  const { outputs, inputs, entries, unit } = problem;
  const [fraction] = fractionsOver(denominator, entries[0].omega, unit);
  const gains = entries[0].omega.map((_, k) => magnitudeAt(fraction, k));
  const seen = Matrix.build(outputs, inputs, (i, j) => {
    const { weights } = entries[i * inputs + j];
    let squares = 0;
    for (let k = 0; k < gains.length; k++) squares += (weights[k] * gains[k]) ** 2;
    return Math.sqrt(squares);
  });
  const rows = seen.toRows().map(geometricMean);
  const columns = seen
    .map((value, i) => value / rows[i])
    .T.toRows()
    .map(geometricMean);
  const re = denominator.length > 1 ? -denominator[1] / 2 : 0;
  const im = denominator.length > 1 ? Math.sqrt(Math.max(0, denominator[0] - re ** 2)) : 0;
  const [real, imaginary] = [constant.plus(slope, re), slope.scaled(im)].map((part) =>
    part.map((value, i, j) => value * rows[i] * columns[j]),
  );
  // A complex matrix as a real one of twice the size; a complex row [u v] stands beside [−v u].
  let rest =
    im > 0
      ? Matrix.blocks([
          [real, imaginary],
          [imaginary.negated(), real],
        ])
      : real;
  const parts: Part[] = [];
  for (let rank = 0; rank < Math.min(outputs, inputs); rank++) {
    const { values, V } = svd(rest);
    const row = V.slice(ALL, [0, 1]).T;
    const [u, v] = [
      row.slice(ALL, [0, inputs]),
      im > 0 ? row.slice(ALL, [inputs]) : Matrix.zeros(1, inputs),
    ];
    const taken =
      im > 0
        ? Matrix.blocks([
            [u, v],
            [v.negated(), u],
          ])
        : u;
    rest = rest.minus(rest.times(taken.T, taken));
    const b1 = im > 0 ? v.scaled(1 / im) : v;
    const b = denominator.length > 1 ? Matrix.stacked(u.plus(b1, -re), b1) : u;
    const term = normalized(problem, {
      denominator,
      b: b.map((value, _, j) => value / columns[j]),
    });
    parts.push({ term, strength: values[0] ** 2, rank });
  }
  return parts;
}

/** The same for the factors of a section's own fractions; two real poles are taken one by one. */
function partsOfSection(
  problem: MatrixProblem,
  section: Section,
  [first, second]: readonly Matrix[],
): Part[] {
  const { unit } = problem;
  const pace = section.omega / unit;
  if (section.damping === null) return partsOf(problem, [pace], first.scaled(pace));
  const [constant, slope] = [first.scaled(pace ** 2), second.scaled(pace)];
  if (Math.abs(section.damping) < 1)
    return partsOf(problem, denominatorOf(section, unit), constant, slope);
  const damping =
    Math.sign(section.damping) * Math.max(Math.abs(section.damping), 1 + LEAST_SPLIT ** 2);
  const poles = withRealPolesApart([{ ...section, damping }]).map(({ omega }) => omega / unit);
  return poles.flatMap((pole, i) =>
    partsOf(problem, [pole], constant.plus(slope, -pole).scaled(1 / (poles[1 - i] - pole))),
  );
}

/** The parts of every shared pole that `isWorthKeeping`. */
export function lowRankParts(
  problem: MatrixProblem,
  shared: SharedPoles,
  isWorthKeeping: (part: Part) => boolean,
): Part[] {
  const { outputs, inputs } = problem;
  let at = 0;
  const nextFactors = (count: number): Matrix[] =>
    range(count).map(() => {
      const index = at++;
      return Matrix.build(
        outputs,
        inputs,
        (i, j) => shared.fits[i * inputs + j].coefficients.data[index],
      );
    });
  const flexible = shared.sections.flatMap((section) =>
    partsOfSection(problem, section, nextFactors(orderOf(section))),
  );
  const rigid = nextFactors(shared.integrators);
  const masses = rigid.length > 1 ? partsOf(problem, [0, 0], rigid[0]).filter(isWorthKeeping) : [];
  // A mass brings a 1/x part of its own; only what lies beyond the masses' count needs further states.
  const speeds =
    rigid.length > 0
      ? partsOf(problem, [0], rigid[rigid.length - 1]).slice(
          0,
          Math.min(outputs, inputs) - masses.length,
        )
      : [];
  return [...masses, ...[...speeds, ...flexible].filter(isWorthKeeping)];
}

/** The parts by which a pole could explain the residuals best, each entry taken on its own. */
export function partsInResiduals(
  problem: MatrixProblem,
  denominator: readonly number[],
  residuals: readonly Float64Array[],
): Part[] {
  const { outputs, inputs, entries, unit } = problem;
  const factors = fractionsOver(denominator, entries[0].omega, unit).map((fraction) =>
    // The two fractions are at right angles on the imaginary axis, so each is fitted alone.
    Matrix.build(outputs, inputs, (i, j) => {
      const [{ weights }, residual] = [entries[i * inputs + j], residuals[i * inputs + j]];
      let [along, squares] = [0, 0];
      for (let k = 0; k < fraction.length; k++) {
        const value = fraction[k] * weights[k >> 1];
        along += value * residual[k];
        squares += value * value;
      }
      return along / squares;
    }),
  );
  return partsOf(problem, denominator, factors[0], factors.at(1));
}
