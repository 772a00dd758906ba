import type { ReactNode } from 'react';
import { Figures } from '../ui/figures.tsx';
import {
  formatDb,
  formatDegrees,
  formatGamma,
  formatPercent,
  formatRoughHz,
} from '../ui/format.ts';
import { costName, describeGamma } from './cost.ts';
import type { TuningView } from './use-tuning-view.ts';

function describeCost({ goals, objective, design, trial, isStale }: TuningView): string {
  if (isStale) return 'Out of date';
  const result = trial ? undefined : design?.result;
  const { gamma, lowerBound = null } = trial ?? result ?? {};
  if (gamma === null) return 'Unstable loop';
  if (result?.limits?.some(({ met }) => !met)) return 'Misses a hard limit';
  if (objective === 'h2')
    return result ? `Peak γ ${formatGamma(result.hinfGamma)}` : 'The rms of the loop';
  if (result?.highestCrossoverHz !== undefined) return 'Traded for bandwidth';
  return describeGamma(goals, gamma, lowerBound);
}

/** The cost beside its bound, and the margins once the loop is checked. */
export function LoopFigures({ view, axis }: { view: TuningView; axis: number }): ReactNode {
  const { design, trial, isStale, objective } = view;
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
          label: objective === 'h2' ? costName(objective) : 'Cost γ',
          value: formatGamma(gamma),
          note: describeCost(view),
        },
        {
          label: `Best possible ${objective === 'h2' ? 'H2' : 'γ'}`,
          value: formatGamma(lowerBound),
          note: design?.result.direct
            ? 'On the model only'
            : gamma && lowerBound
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
