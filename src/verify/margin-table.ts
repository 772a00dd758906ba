// The margins of a loop on every model and measurement: table 9.9 of Hol's thesis, and further ones.
import { range, smallest, toDecibels } from '../base/numbers.ts';
import { abs, divide } from '../linalg/complex.ts';
import { isSiso } from '../lti/state-space.ts';
import { axisMargins, type AxisMargins } from './axis-margins.ts';
import {
  diagonalPeak,
  diskOf,
  multiLoopMargins,
  type DiskMargin,
  type MultiLoopMargins,
  type Swept,
} from './disk-margins.ts';
import {
  matrixAt,
  type ExaminedLoop,
  type LoopMatrices,
  type Side,
  type Subject,
} from './examined-loop.ts';
import type { LoopPoint } from './return-difference.ts';
import { isUnstablePole } from './sampled-loop.ts';

/** One loop, opened with the others closed. A margin of `null` has no limit. */
export interface LoopMargins extends Pick<
  AxisMargins,
  'gainMarginDb' | 'gainReductionMarginDb' | 'phaseMarginDegrees'
> {
  /** Where the gain first falls through 0 dB. */
  readonly bandwidthHz: number | null;
  /** The peak of |Sᵢᵢ|. */
  readonly sensitivityPeakDb: number;
  readonly sensitivityPeakHz: number;
  /** The least distance to −1. */
  readonly modulusMargin: number;
  readonly delayMarginSeconds: number | null;
  readonly disk: DiskMargin;
}

/** The generalized Nyquist criterion. The contour passes outside the poles on the unit circle. */
export interface NyquistCount {
  readonly openLoopUnstablePoles: number;
  /** Of −1 by all characteristic loci, counterclockwise; `null` where they cannot be counted. */
  readonly encirclements: number | null;
  readonly closedLoopUnstablePoles: number | null;
}

export interface MarginColumn extends Subject {
  readonly stable: boolean;
  readonly aliased: boolean;
  readonly nyquist: NyquistCount;
  /** One for each output and each input of the plant. An unstable loop has none. */
  readonly outputs: LoopMargins[];
  readonly inputs: LoopMargins[];
  /** `null` for a single loop and an unstable one. */
  readonly multiLoop: MultiLoopMargins | null;
}

/** The least delay that turns a crossover onto −1. A gain that never falls below 1 bears none. */
function delayMargin({ phaseMargins }: AxisMargins, gainAtNyquist: number): number | null {
  if (gainAtNyquist >= 1) return 0;
  const delays = phaseMargins
    .filter(({ hz }) => hz > 0)
    .map(({ degrees, hz }) => (degrees < 0 ? degrees + 360 : degrees) / (360 * hz));
  return delays.length > 0 ? smallest(delays) : null;
}

/** The loop's points, with each axis opened at the plant's input. */
function atInputs(points: readonly LoopPoint[], { input: { S, T } }: LoopMatrices): LoopPoint[] {
  return points.map((point, k) => ({
    ...point,
    axes: range(S.rows).map((i) => divide(matrixAt(T, k).get(i, i), matrixAt(S, k).get(i, i))),
  }));
}

function sideMargins(
  swept: Swept,
  side: Side,
  axes: readonly AxisMargins[],
  points: readonly LoopPoint[],
): LoopMargins[] {
  return axes.map((axis, i) => {
    const peak = diagonalPeak(swept, side, i, 0);
    return {
      bandwidthHz: axis.crossoverHz,
      gainMarginDb: axis.gainMarginDb,
      gainReductionMarginDb: axis.gainReductionMarginDb,
      phaseMarginDegrees: axis.phaseMarginDegrees,
      sensitivityPeakDb: toDecibels(peak.gain),
      sensitivityPeakHz: peak.hz,
      modulusMargin: 1 / peak.gain,
      delayMarginSeconds: delayMargin(axis, abs(points[points.length - 1].axes[i])),
      disk: diskOf(diagonalPeak(swept, side, i, 0.5)),
    };
  });
}

function inputMargins({ loop, points, matricesAt }: ExaminedLoop, swept: Swept): LoopMargins[] {
  const opened = atInputs(points, swept.matrices);
  const at = (list: readonly number[]): LoopPoint[] => atInputs(loop.at(list), matricesAt(list));
  const axes = range(swept.matrices.K.rows).map((i) => axisMargins({ ...loop, at }, opened, i));
  return sideMargins(swept, 'input', axes, opened);
}

function nyquistCount({ loop, unstablePoles }: ExaminedLoop): NyquistCount {
  const open = [...loop.modelPoles, ...loop.controllerPoles].filter((pole) =>
    isUnstablePole(pole, loop),
  ).length;
  return {
    openLoopUnstablePoles: open,
    encirclements: unstablePoles === null ? null : open - unstablePoles,
    // Adding 0 turns a rounded −0 into 0.
    closedLoopUnstablePoles: unstablePoles === null ? null : unstablePoles + 0,
  };
}

/** `marginSections` lays the columns out for reading. */
export function marginColumn(examined: ExaminedLoop): MarginColumn {
  const { subject, check, loop, points, matricesAt } = examined;
  const head = {
    ...subject,
    stable: check.stable,
    aliased: check.aliased,
    nyquist: nyquistCount(examined),
  };
  if (!check.stable) return { ...head, outputs: [], inputs: [], multiLoop: null };
  const frequencyHz = points.map(({ hz }) => hz);
  const swept = { frequencyHz, matrices: matricesAt(frequencyHz), matricesAt };
  const outputs = sideMargins(swept, 'output', check.axes, points);
  return isSiso(loop.controller)
    ? { ...head, outputs, inputs: outputs, multiLoop: null }
    : {
        ...head,
        outputs,
        inputs: inputMargins(examined, swept),
        multiLoop: multiLoopMargins(swept),
      };
}
