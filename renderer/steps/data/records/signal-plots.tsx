import { useMemo, type ReactNode } from 'react';
import type { SignalsPreview } from '../../../../src/service/reader/signals.ts';
import { LinePlot, type Series } from '../../../plots/index.ts';
import { Card, CardGrid } from '../../../ui/layout.tsx';
import { roleTitles } from './signals-panel.tsx';

function curvesOf(
  { traces, sampleRateHz }: SignalsPreview,
  role: keyof typeof roleTitles,
): Series[] {
  return traces
    .filter((trace) => trace.role === role)
    .map(({ name, x, y }, k) => ({
      id: `${role} ${k}`,
      label: name,
      role: 'data',
      color: k,
      x: x.map((place) => (sampleRateHz ? place / sampleRateHz : place + 1)),
      y,
    }));
}

/** A plot for each role, since their units differ. */
export function SignalPlots({
  preview,
  busy,
}: {
  preview: SignalsPreview;
  busy: boolean;
}): ReactNode {
  const [input, output, excitation] = useMemo(
    () => (['input', 'output', 'excitation'] as const).map((role) => curvesOf(preview, role)),
    [preview],
  );
  const isJoined = preview.traces.some(({ experiments }) => experiments > 1);
  const label = `${preview.sampleRateHz ? 'Time' : 'Sample'}${isJoined ? ', experiments end to end' : ''}`;
  const plot = (title: string, series: Series[]): ReactNode => (
    <Card kind="short-plot">
      <LinePlot
        {...{ title, series, busy }}
        x={{ label, unit: preview.sampleRateHz ? 's' : undefined }}
        y={{ label: 'Value' }}
        emptyText="No signal is chosen"
      />
    </Card>
  );
  return (
    <>
      {excitation.length === 0 ? (
        plot(roleTitles.input, input)
      ) : (
        <CardGrid>
          {plot(roleTitles.excitation, excitation)}
          {plot(roleTitles.input, input)}
        </CardGrid>
      )}
      {plot(roleTitles.output, output)}
    </>
  );
}
