import type { ReactNode } from 'react';
import { DEMANDING_GAMMA } from '../../src/verify/obstacles.ts';
import { Figures } from '../ui/figures.tsx';
import {
  formatDb,
  formatDegrees,
  formatGamma,
  formatPercent,
  formatRoughHz,
} from '../ui/format.ts';
import type { TuningView } from './use-tuning-view.ts';

function describeGamma(gamma: number | null | undefined): string {
  if (gamma === undefined) return 'Near 2 is sound';
  if (gamma === null) return 'Unstable loop';
  return gamma > DEMANDING_GAMMA ? 'Misses the goals' : 'A sound design';
}

/** γ beside its bound, and the margins once the loop is checked. */
export function LoopFigures({ view, axis }: { view: TuningView; axis: number }): ReactNode {
  const { design, trial, isStale } = view;
  const { gamma, lowerBound } = trial ?? design?.result ?? {};
  const check = trial ? undefined : design?.result.margins;
  const stable = check?.stable ? check : undefined;
  const margins = stable?.axes[axis];
  const missing = check ? 'Unstable loop' : 'Not checked yet';
  const scope =
    stable && stable.axes.length > 1
      ? `Axis ${axis + 1}`
      : `On the ${stable?.basis === 'model' ? 'model' : 'data'}`;
  return (
    <Figures
      isDimmed={isStale}
      figures={[
        {
          label: 'Cost γ',
          value: formatGamma(gamma),
          note: isStale ? 'Out of date' : describeGamma(gamma),
        },
        {
          label: 'Best possible γ',
          value: formatGamma(lowerBound),
          note:
            gamma && lowerBound
              ? `${formatPercent(Number((1 - lowerBound / gamma).toFixed(3)))} below yours`
              : 'For any controller',
        },
        {
          label: 'Crossover',
          value: formatRoughHz(margins?.crossoverHz),
          note: stable ? scope : missing,
        },
        {
          label: 'Phase margin',
          value: formatDegrees(margins?.phaseMarginDegrees),
          note: stable ? scope : missing,
        },
        {
          label: 'Sensitivity peak',
          value: formatDb(stable?.sensitivityPeakDb),
          note: stable ? `At ${formatRoughHz(stable.sensitivityPeakHz)}` : missing,
        },
      ]}
    />
  );
}
