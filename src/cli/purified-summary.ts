import { counted, figure } from '../base/phrases.ts';
import { shownUpperBound } from '../certify/claims.ts';
import { shownBound } from '../certify/meaning.ts';
import type { GainReport, LawReport, PurifiedResult } from '../workflow/uncertain/purified.ts';
import { describeModel, row, section, withUnit } from './summary-rows.ts';

const FEEDBACK_TITLES = { none: 'none', given: 'the given gain', observer: 'an observer' };

function describeLaw({ kind, order, start }: LawReport): string {
  const steps = counted(start.length, 'step');
  if (kind === 'finite-horizon') return `A law of order ${order} over ${steps}`;
  return `A law of order ${order}, time-invariant${start.length > 0 ? ` after ${steps}` : ''}`;
}

function gainRows(gains: readonly GainReport[]): string[] {
  const width = Math.max(...gains.map(({ name }) => name.length));
  return gains.map(({ name, achieved, atMost, isMet, weight, allSteps, withoutLaw }) => {
    const notes = [
      ...(atMost === null
        ? []
        : [`${isMet ? 'within' : 'above'} the limit of ${figure(atMost, 5)}`]),
      ...(weight > 0 ? [`weight ${figure(weight)}`] : []),
      ...(allSteps === null ? [] : [`${shownUpperBound(allSteps)} over all steps`]),
      `${figure(withoutLaw, 5)} without the law`,
    ];
    return row(name.padEnd(width), `${shownUpperBound(achieved).padEnd(10)} ${notes.join('; ')}`);
  });
}

export function purifiedSummary({
  value,
  lowerBound,
  law,
  gains,
  standardGains,
  discrete,
  sensitivityPeakDb,
}: PurifiedResult): string[] {
  const label = gains.some(({ weight }) => weight > 0) ? 'Weighted gain' : 'Gain over limit';
  const bound = lowerBound === null ? '' : `; no such law is below ${shownBound(lowerBound, 6)}`;
  const { kind, spectralRadius } = law.feedback;
  return [
    describeLaw(law),
    ...(value === null ? [] : [row(label, shownUpperBound(value, 6) + bound)]),
    row('Inner feedback', `${FEEDBACK_TITLES[kind]}, spectral radius ${figure(spectralRadius)}`),
    ...(discrete ? [row('Controller', describeModel(discrete))] : []),
    ...(sensitivityPeakDb === null
      ? []
      : [row('Sensitivity peak', withUnit(sensitivityPeakDb, ' dB'))]),
    ...section('Gains asked for', gainRows(gains)),
    ...section('Standard gains', gainRows(standardGains)),
  ];
}
