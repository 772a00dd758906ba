// The order sweep and a reduction, as text for a person to read.
import { toDecibels } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { KNEE_SHARE } from '../synthesize/sweep/index.ts';
import { describeLimit } from '../verify/hard-limits.ts';
import type { LoopRating, ReduceResult } from '../workflow/reduce.ts';
import type { SweepResult } from '../workflow/sweep.ts';
import { describeModel, hankelRows, row, section } from './summary-rows.ts';

const COLUMN_WIDTH = 13;

const columns = (...cells: string[]): string =>
  cells.map((cell) => cell.padStart(COLUMN_WIDTH)).join('');
const cell = (gamma: number | null): string => (gamma === null ? 'unstable' : figure(gamma, 6));

export function sweepSummary(result: SweepResult): string[] {
  const { orders, lowerBound, knee, objective, loop, direct } = result;
  const hasLimits = orders[0].meetsLimits !== undefined;
  const ifLimited = (text: string): string[] => (hasLimits ? [text] : []);
  const broken = orders.flatMap(({ order, limits = [] }) =>
    limits.filter(({ met }) => !met).map((report) => row(`Order ${order}`, describeLimit(report))),
  );
  const above = (gamma: number | null): string =>
    gamma === null || lowerBound === null ? '' : `${(100 * (gamma / lowerBound - 1)).toFixed(2)} %`;
  return [
    `${objective === 'h2' ? 'H2 norm' : 'γ'} against the order of the controller, for u = K ${loop === 'servo' ? '(r − y)' : 'y'}`,
    columns('Order', 'Tuned', 'Above bound', 'Reduced', 'Made stable', ...ifLimited('Limits')),
    ...orders.map(({ order, gamma, reducedGamma, stabilizedGamma, meetsLimits }) => {
      const cells = [cell(gamma), above(gamma), cell(reducedGamma), cell(stabilizedGamma)];
      const verdict = ifLimited(meetsLimits ? 'met' : 'NOT MET');
      return columns(String(order), ...cells, ...verdict) + (order === knee ? '  ← knee' : '');
    }),
    '',
    row(
      'Lower bound',
      lowerBound === null
        ? 'none known'
        : `${figure(lowerBound, 6)}: no controller of any order does better${direct ? ' on the model, but γ is that of the lines' : ''}`,
    ),
    row(
      'Knee',
      knee === null
        ? 'none: no order keeps the limits'
        : `order ${knee}, the lowest within ${100 * KNEE_SHARE} % of the best ${hasLimits ? 'that keeps the limits' : 'above'}`,
    ),
    row(
      'Reduced',
      'closed-loop reduction of the full-order controller, without tuning' +
        (hasLimits ? ' or limits' : ''),
    ),
    row('Made stable', 'the same, with its unstable modes removed'),
    ...(broken.length > 0 ? section('Limits that are not met', broken) : []),
  ];
}

function loopRows({ plant, before, after }: NonNullable<ReduceResult['loop']>): string[] {
  const rated = ({ gamma }: LoopRating): string => {
    if (gamma === null) return 'UNSTABLE';
    return plant === 'plain'
      ? `stable, sensitivity peak ${figure(toDecibels(gamma))} dB`
      : `stable, γ = ${figure(gamma, 6)}`;
  };
  return [row('Loop before', rated(before)), row('Loop after', rated(after))];
}

export function reduceSummary(result: ReduceResult): string[] {
  const { method, error, errorBound, weightedError, keptStates, removedUnstable, loop } = result;
  const bound = errorBound === null ? '' : ` (the bound is ${figure(errorBound, 6)})`;
  const ranking = { balanced: '', weighted: ', weighted', 'closed-loop': ' in closed loop' }[
    method
  ];
  return [
    `Reduced from ${counted(result.originalOrder, 'state')} to ${describeModel(result.reduced)}`,
    row('Method', `${method} ${result.truncate ? 'truncation' : 'residualization'}`),
    row('Peak error', figure(error, 6) + bound),
    ...(weightedError === null ? [] : [row('Weighted error', figure(weightedError, 6))]),
    ...(keptStates > 0
      ? [
          row(
            'Kept as they were',
            `${counted(keptStates, 'pole')} on or beyond the stability boundary`,
          ),
        ]
      : []),
    ...(removedUnstable > 0 ? [row('Removed', counted(removedUnstable, 'unstable pole'))] : []),
    ...(loop ? loopRows(loop) : []),
    ...section(`Hankel singular values${ranking}`, hankelRows(result.hankelSingularValues)),
  ];
}
