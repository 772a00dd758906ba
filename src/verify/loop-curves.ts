// The curves of verification over frequency: loop gains, characteristic loci and singular values.
import { logSpaced, range, smallest } from '../base/numbers.ts';
import { complexEigenvalues } from '../linalg/complex-eigen.ts';
import type { ComplexStack } from '../linalg/complex-stack.ts';
import { abs, distance, divide, type Complex } from '../linalg/complex.ts';
import { balancedBlocks } from '../linalg/diagonal-scaling.ts';
import { buildResponse, type FrequencyResponse } from '../lti/frequency-response.ts';
import { mergedGrids } from '../lti/root-grid.ts';
import { matrixAt, type ExaminedLoop, type Subject } from './examined-loop.ts';

export interface LoopCurves extends Subject {
  readonly frequencyHz: number[];
  /** The gain of each axis with the others closed. */
  readonly axes: FrequencyResponse[];
  /** The eigenvalues of G·K, each followed over frequency, but for those that a non-square plant keeps at zero. */
  readonly loci: FrequencyResponse[];
  /** At the plant's outputs, as gains: one curve for each, the largest first. */
  readonly singularValues: Record<'L' | 'S' | 'T', number[][]>;
}

const EVEN_POINTS = 400;
/** The curves start at the decade this far below the lowest crossover. */
const BELOW_CROSSOVER = 30;
/** A sampled controller may have a zero at the Nyquist frequency itself. */
const BELOW_NYQUIST = 0.98;

/** A measurement is drawn within its band only, unless all of that lies beyond the Nyquist frequency. */
function curveGrid({ check, loop, points }: ExaminedLoop): number[] {
  const top = BELOW_NYQUIST * loop.nyquistHz;
  const lines = loop.plant.linesHz.filter((hz) => hz <= top);
  const crossoverHz = smallest([top / 10, ...check.axes.flatMap((axis) => axis.crossoverHz ?? [])]);
  const [low, high] =
    lines.length > 0
      ? [lines[0], lines[lines.length - 1]]
      : [10 ** Math.floor(Math.log10(crossoverHz / BELOW_CROSSOVER)), top];
  return mergedGrids(
    points.map(({ hz }) => hz).filter((hz) => hz >= low && hz <= high),
    lines.length > 0 ? [] : logSpaced(low, high, EVEN_POINTS),
  );
}

/** Gives each branch the nearest of the values that are left, the closest pairs first. */
function continued(branches: readonly Complex[], values: readonly Complex[]): Complex[] {
  const pairs = branches
    .flatMap((a, branch) =>
      values.map((b, value) => ({ branch, value, gap: distance(a, b) / (abs(a) + abs(b)) || 0 })),
    )
    .sort((a, b) => a.gap - b.gap);
  const chosen = branches.map(() => -1);
  for (const { branch, value } of pairs)
    if (chosen[branch] < 0 && !chosen.includes(value)) chosen[branch] = value;
  return chosen.map((value) => values[value]);
}

/** The eigenvalues at each frequency, in the order of their branches. */
function characteristicLoci(L: ComplexStack): Complex[][] {
  const loci: Complex[][] = [];
  for (const k of range(L.count)) {
    const values = balancedBlocks(matrixAt(L, k)).flatMap(complexEigenvalues);
    if (k === 0) loci.push(values.sort((a, b) => abs(b) - abs(a)));
    else loci.push(continued(loci[k - 1], values));
  }
  return loci;
}

function singularValueCurves(stack: ComplexStack, count: number): number[][] {
  const values = range(stack.count).map((k) => matrixAt(stack, k).singularValues());
  return range(count).map((i) => values.map((all) => all[i]));
}

export function curvesOf(examined: ExaminedLoop): LoopCurves {
  const grid = curveGrid(examined);
  const everywhere = examined.matricesAt(grid).output.T;
  // A point exactly on a pole has no value.
  const frequencyHz = grid.filter((_, k) => matrixAt(everywhere, k).data.every(Number.isFinite));
  const { G, output, input } = examined.matricesAt(frequencyHz);
  const rank = Math.min(G.rows, G.columns);
  const loci = characteristicLoci(G.rows === rank ? output.L : input.L);
  const curve = (valueAt: (point: number) => Complex): FrequencyResponse =>
    buildResponse(Float64Array.from(frequencyHz), 1, 1, valueAt);
  return {
    ...examined.subject,
    frequencyHz,
    axes: range(G.rows).map((i) =>
      curve((k) => divide(matrixAt(output.T, k).get(i, i), matrixAt(output.S, k).get(i, i))),
    ),
    loci: range(rank).map((i) => curve((k) => loci[k][i])),
    singularValues: {
      L: singularValueCurves(output.L, rank),
      S: singularValueCurves(output.S, G.rows),
      T: singularValueCurves(output.T, rank),
    },
  };
}
