import type { ReactNode } from 'react';
import { CoherencePlot } from '../../../loop/coherence-plot.tsx';
import { BodePlot } from '../../../plots/index.ts';
import type { Estimate } from '../../../state/resources.ts';
import { Figures } from '../../../ui/figures.tsx';
import { formatCount, formatHz, formatNumber, formatRoughHz } from '../../../ui/format.ts';
import { Card } from '../../../ui/layout.tsx';

export function EstimateFigures({ estimate }: { estimate: Estimate }): ReactNode {
  const { method, averages, blockLength, sampleRateHz, value, response } = estimate;
  const lines = response.frequencyHz;
  return (
    <Figures
      figures={[
        {
          label: method === 'welch' ? 'Welch segments' : 'Periods averaged',
          value: formatCount(averages),
          note: `of ${formatCount(blockLength)} samples`,
        },
        {
          label: 'Lines',
          value: formatCount(lines.length),
          note: `${formatRoughHz(lines[0])} to ${formatRoughHz(lines.at(-1))}`,
        },
        {
          label: 'Sample rate',
          value: formatHz(sampleRateHz),
          note: `${formatNumber(sampleRateHz / blockLength)} Hz resolution`,
        },
        {
          label: 'Coherence',
          value: value?.toFixed(3) ?? '–',
          note: value === null ? 'needs more periods' : 'median',
        },
      ]}
    />
  );
}

export function EstimatePlots({
  estimate: { response },
  isBrief,
}: {
  estimate: Estimate;
  isBrief?: boolean;
}): ReactNode {
  return (
    <>
      <Card kind="tall-plot">
        <BodePlot
          title="Estimated response"
          responses={[{ id: 'data', label: 'Estimated', role: 'data', response }]}
        />
      </Card>
      {response.coherence && !isBrief && <CoherencePlot response={response} />}
    </>
  );
}
