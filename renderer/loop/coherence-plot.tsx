import { useMemo, type ReactNode } from 'react';
import { range, smallest } from '../../src/base/numbers.ts';
import type { FrequencyResponse } from '../../src/lti/frequency-response.ts';
import { LinePlot, type Series } from '../plots/index.ts';
import { Card } from '../ui/layout.tsx';

/** A curve for each output, from its own input or, where it has none, the worst of all. */
function coherenceCurves({
  frequencyHz: x,
  outputs,
  inputs,
  coherence,
}: FrequencyResponse): Series[] {
  if (!coherence) return [];
  return range(outputs).map((i) => {
    const from = outputs === inputs ? [i] : range(inputs);
    const source = from.length > 1 ? 'Worst input' : `In ${from[0] + 1}`;
    return {
      id: `coherence ${i}`,
      label: outputs * inputs > 1 ? `${source} → Out ${i + 1}` : 'Measured',
      role: 'data',
      color: i,
      x,
      y: x.map((_, k) => smallest(from.map((j) => coherence[(k * outputs + i) * inputs + j]))),
    };
  });
}

export function CoherencePlot({ response }: { response: FrequencyResponse }): ReactNode {
  const series = useMemo(() => coherenceCurves(response), [response]);
  return (
    <Card kind="short-plot">
      <LinePlot
        title="Coherence"
        series={series}
        x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
        y={{ label: 'Coherence', domain: [0, 1.05] }}
      />
    </Card>
  );
}
