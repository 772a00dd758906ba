// The order sweep and a reduction, as text for a person to read.
import { counted, figure, toDecibels } from '../base/numbers.ts';
import { KNEE_SHARE } from '../synthesize/sweep/index.ts';
import type { LoopRating, ReduceResult } from '../workflow/reduce.ts';
import type { SweepResult } from '../workflow/sweep.ts';
import { describeModel, hankelRows, row, section } from './summary-rows.ts';

const COLUMN_WIDTH = 13;

const columns = (...cells: string[]): string =>
  cells.map((cell) => cell.padStart(COLUMN_WIDTH)).join('');
const cell = (gamma: number | null): string => (gamma === null ? 'unstable' : figure(gamma, 6));

export function sweepSummary({ orders, lowerBound, knee, objective, loop }: SweepResult): string[] {
  const above = (gamma: number | null): string =>
    gamma === null || lowerBound === null ? '' : `${(100 * (gamma / lowerBound - 1)).toFixed(2)} %`;
  return [
    `${objective === 'h2' ? 'H2 norm' : 'γ'} against the order of the controller, for u = K ${loop === 'servo' ? '(r − y)' : 'y'}`,
    columns('Order', 'Tuned', 'Above bound', 'Reduced', 'Made stable'),
    ...orders.map(({ order, gamma, reducedGamma, stabilizedGamma }) => {
      const cells = [cell(gamma), above(gamma), cell(reducedGamma), cell(stabilizedGamma)];
      return columns(String(order), ...cells) + (order === knee ? '  ← knee' : '');
    }),
    '',
    row(
      'Lower bound',
      lowerBound === null
        ? 'none known'
        : `${figure(lowerBound, 6)}: no controller of any order does better`,
    ),
    row(
      'Knee',
      `order ${knee ?? 'none'}, the lowest within ${100 * KNEE_SHARE} % of the best above`,
    ),
    row('Reduced', 'closed-loop reduction of the full-order controller, without tuning'),
    row('Made stable', 'the same, with its unstable modes removed'),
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
