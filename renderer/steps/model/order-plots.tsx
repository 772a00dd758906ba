import { useMemo, type ReactNode } from 'react';
import { LinePlot, type Series } from '../../plots/index.ts';
import type { Fit } from '../../state/resources.ts';
import { Card, CardGrid } from '../../ui/layout.tsx';

interface OrderPlotsProps {
  readonly fit: Fit | undefined;
  readonly busy: boolean;
  readonly onOrder: (order: number) => unknown;
}

function seriesOf(fit: Fit | undefined): Record<'errors' | 'hankel', Series[]> {
  const { errorByOrder = [], hankelSingularValues: values = [] } = fit ?? {};
  const dots = { points: 'joined', color: 0 } as const;
  const [x, y] = [
    errorByOrder.map(({ order }) => order),
    errorByOrder.map((one) => 100 * one.relativeError),
  ];
  return {
    errors: [{ ...dots, id: 'error', label: 'Error', x, y }],
    hankel: [
      { ...dots, id: 'hankel', label: 'Stable part', x: values.map((_, k) => k + 1), y: values },
    ],
  };
}

/** How many states the data call for. */
export function OrderPlots({ fit, busy, onOrder }: OrderPlotsProps): ReactNode {
  const { errors, hankel } = useMemo(() => seriesOf(fit), [fit]);
  const order = fit?.model.system.A.rows;
  const highest = Math.max(order ?? 0, fit?.errorByOrder.at(-1)?.order ?? 0);
  return (
    <CardGrid>
      <Card kind="short-plot">
        <LinePlot
          title="Error by order"
          series={errors}
          x={{ label: 'Order', domain: [0, Math.max(10, highest + 2)] }}
          y={{ label: 'Error', unit: '%', scale: 'log' }}
          markers={order === undefined ? [] : [{ x: order, label: 'In use' }]}
          emptyText="Shown once there is a model"
          busy={busy}
          onPick={onOrder}
        />
      </Card>
      <Card kind="short-plot">
        <LinePlot
          title="Hankel values"
          series={hankel}
          x={{ label: 'State', domain: [0, Math.max(10, hankel[0].x.length + 1)] }}
          y={{ label: 'Value', scale: 'log' }}
          emptyText={fit ? 'The model has no stable part' : 'Shown once there is a model'}
          busy={busy}
        />
      </Card>
    </CardGrid>
  );
}
