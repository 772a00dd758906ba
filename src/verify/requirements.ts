import type { LoopCheck } from './loop-check.ts';

/** What the engineer accepts of a loop. They judge a design, and do not steer its tuning. */
export interface Requirements {
  readonly phaseMarginDegrees: number;
  readonly gainMarginDb: number;
  readonly sensitivityPeakDb: number;
}

/** A little wider than what the four-block weights give a mass with some delay. */
export const usualRequirements: Requirements = {
  phaseMarginDegrees: 25,
  gainMarginDb: 6,
  sensitivityPeakDb: 7.5,
};

export interface Judgement {
  readonly figure:
    'phaseMarginDegrees' | 'gainMarginDb' | 'gainReductionMarginDb' | 'sensitivityPeakDb';
  /** `null` for a figure of the whole loop. */
  readonly axis: number | null;
  /** `null` for a margin without limit. */
  readonly value: number | null;
  readonly limit: number;
  readonly passes: boolean;
}

/** An unstable loop fails on every figure. */
export function judge(check: LoopCheck, required: Requirements): Judgement[] {
  const margins = check.axes.flatMap((margin, axis) =>
    (['phaseMarginDegrees', 'gainMarginDb', 'gainReductionMarginDb'] as const).map((figure) => {
      const [value, limit] = [
        margin[figure],
        figure === 'phaseMarginDegrees' ? required[figure] : required.gainMarginDb,
      ];
      return {
        figure,
        axis,
        value,
        limit,
        passes: check.stable && (value === null || Math.abs(value) >= limit),
      };
    }),
  );
  const [value, limit] = [check.sensitivityPeakDb, required.sensitivityPeakDb];
  return [
    {
      figure: 'sensitivityPeakDb',
      axis: null,
      value,
      limit,
      passes: check.stable && value <= limit,
    },
    ...margins,
  ];
}
