// ‖G(z)‖ ≤ level on a whole band, as one matrix inequality: the semidefinite form of section 3 of Ben-Tal, Boyd and
// Nemirovski, written as the generalized KYP lemma.
import { InputError } from '../../base/errors.ts';
import { range, toRadPerSecond } from '../../base/numbers.ts';
import { Affine } from '../../conic/affine.ts';
import { LmiProblem } from '../../conic/lmi.ts';
import { solve } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { qr } from '../../linalg/qr.ts';
import { affineOf, type Spectrum } from './affine-spectrum.ts';
import { bandGrid, pointsAt } from './band-gain.ts';
import type { BandGain } from './gains.ts';
import type { LawBasis } from './law-basis.ts';
import {
  degreeOf,
  expansion,
  FIT_STEP,
  orthonormalChain,
  sampledChain,
} from './orthonormal-chain.ts';
import type { Slot } from './relaxation.ts';
import { blockPart, type Part } from './solver/part.ts';

/** Of the multipliers of one inequality. */
const MOST_VARIABLES = 1400;
/** The weight of the whole circle beside the band, which bounds the change of basis. */
const CIRCLE_SHARE = 1e-8;

const ONE = Matrix.identity(2);
const J = Matrix.from([
  [0, -1],
  [1, 0],
]);

/** A complex number is held as a 2×2 block. */
const kronecker = (M: Matrix, block: Matrix): Matrix =>
  Matrix.build(
    M.rows * block.rows,
    M.columns * block.rows,
    (i, j) =>
      M.get(Math.floor(i / block.rows), Math.floor(j / block.rows)) *
      block.get(i % block.rows, j % block.rows),
  );

function affineKronecker(M: Affine, block: Matrix): Affine {
  const parts = range(block.rows).flatMap((i) =>
    range(block.rows).map((j) => {
      const spread = (size: number, k: number): Matrix =>
        Matrix.build(size * block.rows, size, (row, column) =>
          row === column * block.rows + k ? 1 : 0,
        );
      return M.scaled(block.get(i, j)).times(spread(M.columns, j).T).after(spread(M.rows, i));
    }),
  );
  return parts[0].plus(...parts.slice(1));
}

function hermitian(lmi: LmiProblem, n: number): Affine {
  const entries = lmi.matrix(n, n);
  return affineKronecker(entries.plusTranspose(), ONE).plus(
    affineKronecker(entries.minus(entries.T), J),
  );
}

/**
 * A lower triangular L whose inverse makes the chain's functions orthonormal on the band. They are nearly
 * dependent there, and the multipliers would otherwise outgrow double precision.
 */
function bandFactor(samples: Matrix, isComplex: boolean): Matrix {
  const rows = isComplex
    ? Matrix.build(
        samples.rows,
        2 * samples.columns,
        (i, j) =>
          samples.get(i - (i % 2) + ((i + j) % 2), j >> 1) * (i % 2 === 1 && j % 2 === 0 ? -1 : 1),
      )
    : samples;
  const floor = Matrix.identity(rows.columns).scaled(CIRCLE_SHARE);
  const { R } = qr(Matrix.stacked(rows.scaled(rows.rows ** -0.5), floor), { pivot: false });
  return R.map((value, i) => value * Math.sign(R.get(i, i))).T;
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
  const { loop, shape } = basis;
  const chain = orthonormalChain(basis);
  const { output, copies } = expansion(basis, chain, spectrum);
  const { kind, centre, reach } = arcOf(gain, loop.plant.Ts);
  const isComplex = kind === 'inner';
  const one = isComplex ? ONE : Matrix.identity(1);
  const backToZero = one
    .scaled(Math.cos(centre))
    .plus(isComplex ? J : one, isComplex ? -Math.sin(centre) : 0);
  const points = pointsAt(bandGrid(loop, shape.order, gain.bandHz, FIT_STEP), loop.plant.Ts);
  const L = bandFactor(sampledChain(chain, points), isComplex);
  const states = chain.rows * one.rows;
  const copied = (M: Matrix): Matrix => Matrix.blockDiagonal(...range(copies).map(() => M));
  const next = copied(
    solve(L.slice([0, states], [0, states]), kronecker(chain, backToZero).times(L)),
  );
  const now = copied(Matrix.identity(L.rows).slice([0, states]));
  const input = copied(L.slice([states]));
  const G = affineKronecker(output, one).times(copied(L));

  const lmi = new LmiProblem();
  lmi.matrix(1, slot.sharedCount);
  const level = affineOf([slot.level], 1, 1, () => 1);
  const multiplier = (): Affine =>
    isComplex ? hermitian(lmi, now.rows / 2) : lmi.symmetric(now.rows);
  // On the circle the P terms vanish, and the Q terms are 2·(cos(reach) − cos(θ − centre))·x*Qx.
  const P = multiplier();
  let supply = level
    .timesMatrix(input.T.times(input))
    .plus(P.congruence(now))
    .minus(P.congruence(next));
  if (kind !== 'whole') {
    const Q = multiplier();
    lmi.positive(Q);
    supply = supply.plus(
      Q.times(now.scaled(Math.cos(reach)).minus(next))
        .after(now.T)
        .plusTranspose(),
    );
  }
  lmi.positive(Affine.symmetric([[supply], [G, level.timesIdentity(G.rows)]]));
  const { cost, blocks } = lmi.toConic(level);
  return blockPart(blocks, slot.sharedCount, cost.length - slot.sharedCount);
}
