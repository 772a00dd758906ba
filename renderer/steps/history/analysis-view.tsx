import type { ReactNode } from 'react';
import { toDecibels } from '../../../src/base/numbers.ts';
import { figure } from '../../../src/base/phrases.ts';
import type { AnalyzeResult } from '../../../src/workflow/results.ts';
import { Callout } from '../../ui/callout.tsx';
import { Figures } from '../../ui/figures.tsx';
import { formatDb, formatDegrees, formatHz } from '../../ui/format.ts';
import { TableCard } from '../../ui/table-card.tsx';

/** An infinite figure is stored as null. */
const norm = (value: number | null): string => (value === null ? 'Infinite' : figure(value, 6));

export function AnalysisView({ result }: { result: AnalyzeResult }): ReactNode {
  const { stable, hinfNorm, peakHz, h2Norm, gainMargins, phaseMargins } = result;
  const orNone = (rows: [string, string][]): [string, string][] =>
    rows.length > 0 ? rows : [['None', '–']];
  return (
    <>
      {stable === null ? (
        <Callout tone="neutral">A response has margins, but no poles to judge.</Callout>
      ) : (
        <Figures
          figures={[
            { label: 'The model is', value: stable ? 'Stable' : 'Not stable' },
            {
              label: 'H∞ norm',
              value: norm(hinfNorm),
              note: peakHz === null ? undefined : `At ${formatHz(peakHz)}`,
            },
            { label: 'H2 norm', value: norm(h2Norm) },
          ]}
        />
      )}
      <TableCard
        head={['Gain margins, as a loop gain', 'Margin']}
        rows={orNone(
          gainMargins.map(({ factor, hz }) => [
            formatHz(hz),
            `× ${figure(factor, 6)} (${formatDb(toDecibels(factor))})`,
          ]),
        )}
      />
      <TableCard
        head={['Phase margins', 'Margin']}
        rows={orNone(phaseMargins.map(({ degrees, hz }) => [formatHz(hz), formatDegrees(degrees)]))}
      />
    </>
  );
}
