// ‖G(z)‖ ≤ level on a whole band, as one matrix inequality. G is P(z) / p(z) with P affine in the law and p fixed
// (section 3 of Ben-Tal, Boyd and Nemirovski). Powers of z are a poor basis for P when poles cluster, so G is
// expanded in the orthonormal functions with the same p, and the generalized KYP lemma says when it is bounded.
import { InputError } from '../../base/errors.ts';
import { range, toRadPerSecond } from '../../base/numbers.ts';
import { Affine } from '../../conic/affine.ts';
import { LmiProblem } from '../../conic/lmi.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { leastSquares } from '../../linalg/qr.ts';
import { stateSpace } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { affineOf, embedded, spectrumVariables, type Spectrum } from './affine-spectrum.ts';
import { bandGrid, pointsAt } from './band-gain.ts';
import type { BandGain } from './gains.ts';
import type { LawBasis } from './law-basis.ts';
import type { Slot } from './relaxation.ts';
import { blockPart, type Part } from './solver/part.ts';

const FIT_STEP = 0.4;
/** Of the multipliers of one inequality. */
const MOST_VARIABLES = 1400;

/** The orthogonal matrix [A B; C D] of an all-pass filter with this pole, and its mirror image if it is complex. */
function allPass({ re, im }: Complex): Matrix {
  const rest = (k: number): number => Math.sqrt((1 - k) * (1 + k));
  if (im === 0)
    return Matrix.from([
      [re, rest(re)],
      [rest(re), -re],
    ]);
  const k2 = re * re + im * im;
  const k1 = (-2 * re) / (1 + k2);
  const [c1, c2] = [rest(k1), rest(k2)];
  return Matrix.from([
    [-k1, -c1 * k2, c1 * c2],
    [c1, -k1 * k2, k1 * c2],
    [0, c2, k2],
  ]);
}

const degreeOf = ({ loop, shape }: LawBasis): number => loop.poles.length + shape.order - 1;

/** [A B] of a chain of all-pass filters. Its states and its input span every response that a law can have. */
function orthonormalChain(basis: LawBasis): Matrix {
  const degree = degreeOf(basis);
  const delays = range(basis.shape.order - 1).map(() => complex(0));
  const unit = Matrix.identity(degree + 1);
  let [next, signal] = [unit.slice([0, 0]), unit.slice([degree])];
  for (const pole of [...delays, ...basis.loop.poles.filter(({ im }) => im >= 0)]) {
    const section = allPass(pole);
    const size = section.rows - 1;
    const image = section.times(Matrix.stacked(unit.slice([next.rows, next.rows + size]), signal));
    [next, signal] = [Matrix.stacked(next, image.slice([0, size])), image.slice([size])];
  }
  return next;
}

/** G = [C D]·[states; input], with one chain for each column of G, or of Gᵀ if that has fewer. */
function expansion(
  basis: LawBasis,
  chain: Matrix,
  spectrum: Spectrum,
): { output: Affine; copies: number } {
  const { loop, shape } = basis;
  const [{ Ts }, degree] = [loop.plant, chain.rows];
  const points = pointsAt(bandGrid(loop, shape.order, [0, 0.5 / Ts], FIT_STEP), Ts);
  const unit = Matrix.identity(degree + 1);
  const split = (M: Matrix): [Matrix, Matrix] => [
    M.pickColumns(range(degree)),
    M.pickColumns([degree]),
  ];
  const functions = prepareSweep(stateSpace(...split(chain), ...split(unit), Ts))(points);
  const samples = points.map(spectrum);
  const [{ rows, columns }] = samples[0];
  const entries = rows * columns;
  // Real and imaginary parts take turns.
  const fitted = leastSquares(
    Matrix.build(
      2 * points.length,
      degree + 1,
      (i, j) => functions[2 * ((i >> 1) * (degree + 1) + j) + (i % 2)],
    ),
    Matrix.build(
      2 * points.length,
      samples[0].length * entries,
      (i, j) => samples[i >> 1][Math.floor(j / entries)].data[2 * (j % entries) + (i % 2)],
    ),
  );
  const copies = Math.min(rows, columns);
  const output = affineOf(
    spectrumVariables(basis),
    entries / copies,
    copies * (degree + 1),
    (k, i, j) => {
      const copy = Math.floor(j / (degree + 1));
      const entry = copies === columns ? i * columns + copy : copy * columns + i;
      return fitted.get(j % (degree + 1), k * entries + entry);
    },
  );
  return { output, copies };
}

/** The band as an arc of the circle, in radians. With its mirror image it is one arc, unless it is an inner one. */
function arcOf(
  { bandHz: [low, high] }: BandGain,
  Ts: number,
): { kind: 'whole' | 'end' | 'inner'; centre: number; reach: number } {
  const [from, to] = [low, high].map((hz) => toRadPerSecond(hz) * Ts);
  const isToNyquist = high === 0.5 / Ts;
  if (low === 0) return { kind: isToNyquist ? 'whole' : 'end', centre: 0, reach: to };
  if (isToNyquist) return { kind: 'end', centre: Math.PI, reach: Math.PI - from };
  return { kind: 'inner', centre: (from + to) / 2, reach: (to - from) / 2 };
}

export function requireExactAffordable(basis: LawBasis, gain: BandGain): void {
  const copies = gain.norm === 'largest-entry' ? 1 : Math.min(gain.left.rows, gain.right.columns);
  const squares = { whole: 0.5, end: 1, inner: 2 }[arcOf(gain, basis.loop.plant.Ts).kind];
  const variables = Math.round(squares * (copies * degreeOf(basis)) ** 2);
  if (variables <= MOST_VARIABLES) return;
  throw new InputError(
    `The exact method needs about ${variables} variables for each inequality of "${gain.name}", and the limit is ${MOST_VARIABLES}: take "method": "grid", or lower the order.`,
  );
}

export function exactBandPart(
  basis: LawBasis,
  gain: BandGain,
  spectrum: Spectrum,
  slot: Slot,
): Part {
  const chain = orthonormalChain(basis);
  const { output, copies } = expansion(basis, chain, spectrum);
  const { kind, centre, reach } = arcOf(gain, basis.loop.plant.Ts);
  const unit = Matrix.identity(chain.columns);
  const [next, now, input] = [chain, unit.slice([0, chain.rows]), unit.slice([chain.rows])].map(
    (M) => Matrix.blockDiagonal(...range(copies).map(() => M)),
  );
  const lmi = new LmiProblem();
  const level = lmi
    .matrix(1, slot.sharedCount)
    .times(Matrix.identity(slot.sharedCount).pickColumns([slot.level]));
  const n = now.rows;
  function skew(): Affine {
    const places = range(n).flatMap((i) => range(i).map((j) => [i * n + j, j * n + i]));
    const variables = [...lmi.matrix(1, places.length).terms.keys()];
    return new Affine(
      n,
      n,
      new Map(
        places.map(([below, above], k) => [
          variables[k],
          new Map([
            [below, 1],
            [above, -1],
          ]),
        ]),
      ),
    );
  }
  // On the circle the P terms vanish, and the Q terms are 2·(cos(θ − centre) − cos(reach))·x*Qx.
  const onCircle = (P: Affine): Affine => P.congruence(now).minus(P.congruence(next));
  const crossed = (Q: Affine, factor: number): Affine => Q.times(next).after(now.T).scaled(factor);
  const still = (Q: Affine): Affine => Q.congruence(now).scaled(2 * Math.cos(reach));
  const bounded = (terms: Affine): Affine =>
    Affine.symmetric([
      [terms.plus(level.timesMatrix(input.T.times(input)))],
      [output, level.timesIdentity(output.rows)],
    ]);
  const stored = onCircle(lmi.symmetric(n));
  const [cos, sin] = [Math.cos(centre), Math.sin(centre)];
  if (kind === 'whole') lmi.positive(bounded(stored));
  else if (kind === 'end') {
    const Q = lmi.symmetric(n);
    lmi.positive(Q);
    lmi.positive(bounded(stored.plus(still(Q)).minus(crossed(Q, cos).plusTranspose())));
  } else {
    const [Q, imaginaryQ] = [lmi.symmetric(n), skew()];
    const turned = crossed(Q, cos).plus(crossed(imaginaryQ, sin));
    const imaginaryTurned = crossed(imaginaryQ, cos).minus(crossed(Q, sin));
    const re = bounded(stored.plus(still(Q)).minus(turned.plusTranspose()));
    const im = onCircle(skew()).plus(still(imaginaryQ), imaginaryTurned.T).minus(imaginaryTurned);
    lmi.positive(embedded(Q, imaginaryQ));
    lmi.positive(
      embedded(
        re,
        Affine.blocks([
          [im, 0],
          [0, Matrix.zeros(output.rows)],
        ]),
      ),
    );
  }
  const { cost, blocks } = lmi.toConic(level);
  return blockPart(blocks, slot.sharedCount, cost.length - slot.sharedCount);
}
