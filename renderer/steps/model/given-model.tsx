import { useMemo, type ReactNode } from 'react';
import type { Model } from '../../../src/lti/state-space.ts';
import { modelResponse } from '../../../src/lti/sweep.ts';
import { gridFor, modelBand } from '../../loop/curves.ts';
import { BodePlot } from '../../plots/index.ts';
import { Facts } from '../../ui/figures.tsx';
import { formatHz, formatSeconds } from '../../ui/format.ts';
import { Card, Panel } from '../../ui/layout.tsx';

export function GivenModelPanel(props: {
  model: Model;
  title?: string;
  aside?: ReactNode;
}): ReactNode {
  const {
    model: { system, delay },
    title = 'Model in the file',
    aside,
  } = props;
  return (
    <Panel {...{ title, aside }}>
      <Facts
        facts={[
          ['Outputs × inputs', `${system.D.rows} × ${system.D.columns}`],
          ['States', system.A.rows],
          ['Time', system.Ts === null ? 'Continuous' : `Sampled at ${formatHz(1 / system.Ts)}`],
          ['Delay', delay === null ? 'None stated' : formatSeconds(delay)],
        ]}
      />
    </Panel>
  );
}

export function GivenModelPlot({ model }: { model: Model }): ReactNode {
  const response = useMemo(() => modelResponse(model, gridFor(model, modelBand(model))), [model]);
  return (
    <Card kind="tall-plot">
      <BodePlot
        title="Response of the model"
        responses={[{ id: 'model', label: 'Model', response }]}
      />
    </Card>
  );
}
