import { useMemo, useState, type ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { abs, distance } from '../../../src/linalg/complex.ts';
import {
  responseEntry,
  selectPoints,
  type FrequencyResponse,
} from '../../../src/lti/frequency-response.ts';
import { modelResponse } from '../../../src/lti/sweep.ts';
import { CoherencePlot } from '../../loop/coherence-plot.tsx';
import { gridFor } from '../../loop/curves.ts';
import {
  BodePlot,
  LinePlot,
  type ResponseTrace,
  type Series,
  type Shade,
} from '../../plots/index.ts';
import type { Fit } from '../../state/resources.ts';
import { Segmented } from '../../ui/choice.tsx';
import { Card } from '../../ui/layout.tsx';
import { OrderPlots } from './order-plots.tsx';

interface FitCurves {
  readonly responses: ResponseTrace[];
  readonly errors: Series[];
  readonly shaded: Shade[];
}

function fitCurves(response: FrequencyResponse, fit: Fit | undefined): FitCurves {
  const data = { id: 'data', label: 'Measured', role: 'data', color: 1, response } as const;
  if (!fit) return { responses: [data], errors: [], shaded: [] };
  const lines = selectPoints(response, (hz) => hz > 0);
  const x = lines.frequencyHz;
  const [first, last] = [x[0], x[x.length - 1]];
  const fitted = modelResponse(fit.model, x);
  const axes = range(Math.min(lines.outputs, lines.inputs));
  const errors = axes.map((axis): Series => ({
    id: `error ${axis}`,
    label: axes.length > 1 ? `Axis ${axis + 1}` : 'Model against measurement',
    role: 'data',
    color: axis,
    x,
    y: x.map((_, point) => {
      const measured = responseEntry(lines, point, axis, axis);
      return (100 * distance(responseEntry(fitted, point, axis, axis), measured)) / abs(measured);
    }),
  }));
  const curve = modelResponse(fit.model, gridFor(fit.model, [first, last]));
  return {
    responses: [{ id: 'model', label: 'Model', color: 0, response: curve }, data],
    errors,
    shaded: [
      { from: first, to: fit.bandHz[0], label: 'Not fitted' },
      { from: fit.bandHz[1], to: last, label: 'Not fitted' },
    ].filter(({ from, to }) => from < to),
  };
}

interface FitPlotsProps {
  readonly response: FrequencyResponse;
  readonly fit?: Fit;
  readonly busy: boolean;
  readonly onOrder: (order: number) => unknown;
}

type Detail = 'Error' | 'Coherence' | 'Order';

export function FitPlots({ response, fit, busy, onOrder }: FitPlotsProps): ReactNode {
  const { responses, errors, shaded } = useMemo(() => fitCurves(response, fit), [response, fit]);
  const details: Detail[] = response.coherence
    ? ['Error', 'Coherence', 'Order']
    : ['Error', 'Order'];
  const [wanted, setDetail] = useState<Detail>('Error');
  const detail = details.includes(wanted) ? wanted : 'Error';
  return (
    <>
      <Card kind="tall-plot">
        <BodePlot title="Fit" {...{ responses, shaded, busy }} />
      </Card>
      <div className="row detail-switch">
        <Segmented
          label="Plot below the fit"
          value={detail}
          options={details.map((one) => [one, one])}
          onChange={setDetail}
        />
        {detail === 'Order' && (
          <p className="hint">Click a point of the error to fit at that order.</p>
        )}
      </div>
      {detail === 'Error' && (
        <Card kind="short-plot">
          <LinePlot
            title="Relative error"
            series={errors}
            x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
            y={{ label: 'Error', unit: '%', scale: 'log' }}
            emptyText="Shown once there is a model"
            {...{ shaded, busy }}
          />
        </Card>
      )}
      {detail === 'Coherence' && <CoherencePlot response={response} />}
      {detail === 'Order' && <OrderPlots {...{ fit, busy, onOrder }} />}
    </>
  );
}
