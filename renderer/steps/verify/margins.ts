import { judge, type Judgement, type Requirements } from '../../../src/verify/requirements.ts';
import type { DesignResult } from '../../../src/workflow/results.ts';
import { formatDb, formatDegrees } from '../../ui/format.ts';

export const marginNames: Record<Judgement['figure'], string> = {
  sensitivityPeakDb: 'Sensitivity peak',
  phaseMarginDegrees: 'Phase margin',
  gainMarginDb: 'Gain margin, up',
  gainReductionMarginDb: 'Gain margin, down',
};

export function formatMargin({ figure, value }: Judgement): string {
  if (value === null) return 'No limit';
  return figure === 'phaseMarginDegrees' ? formatDegrees(value) : formatDb(value);
}

const severity = ({ figure, value, passes }: Judgement): number => {
  if (value === null) return passes ? -Infinity : 0;
  return figure === 'sensitivityPeakDb' ? value : -Math.abs(value);
};

/** Each figure on the case where it is worst, which need not be the same case for all. */
export function worstMargins({ cases }: DesignResult, required: Requirements): Judgement[] {
  return cases
    .map(({ margins }) => judge(margins, required))
    .reduce((worst, next) =>
      worst.map((one, k) => {
        if (one.passes !== next[k].passes) return one.passes ? next[k] : one;
        return severity(next[k]) > severity(one) ? next[k] : one;
      }),
    );
}

export const missedMargins = (result: DesignResult, required: Requirements): Judgement[] =>
  worstMargins(result, required).filter(({ passes }) => !passes);

export const describeMargin = (margin: Judgement, axes: number): string =>
  `${marginNames[margin.figure].toLowerCase().replace(', ', ' ')} ${formatMargin(margin)}` +
  (axes > 1 && margin.axis !== null ? ` on axis ${margin.axis + 1}` : '');
