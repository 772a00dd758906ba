import type { ReactNode } from 'react';
import { figure } from '../../../../src/base/phrases.ts';
import { shownUpperBound } from '../../../../src/certify/claims.ts';
import type { RobustSdpResult } from '../../../../src/workflow/uncertain/robust-sdp.ts';
import { LinePlot } from '../../../plots/index.ts';
import { RegionTable } from '../../../proofs/region-table.tsx';
import { Figures } from '../../../ui/figures.tsx';
import { Card } from '../../../ui/layout.tsx';
import { TableCard } from '../../../ui/table-card.tsx';
import { gapped, orDash, Plots } from './parts.tsx';

const DIGITS = 7;

export function SdpView({ result }: { result: RobustSdpResult }): ReactNode {
  const { value, found, region, method, rungs, unknowns } = result;
  const x = rungs.map(({ degree }) => degree);
  return (
    <>
      <Figures
        figures={[
          {
            label: 'Proven cost',
            value: orDash(value, (cost) => shownUpperBound(cost, DIGITS)),
            note: 'Of a solution for the whole set',
          },
          { label: 'None costs less than', value: figure(found.value, DIGITS), note: 'By search' },
          { label: 'Method', value: method, note: `Squares of degree ${x.join(', ')}` },
        ]}
      />
      <Plots>
        <Card>
          <LinePlot
            title="Cost against degree"
            series={[
              {
                id: 'cost',
                label: 'Proven',
                points: 'joined',
                x,
                y: gapped(rungs.map((rung) => rung.bound)),
              },
            ]}
            x={{ label: 'Degree', isWhole: true, include: [0, Math.max(0, ...x) + 1] }}
            y={{ label: 'Cost', include: [found.value, 0.99 * found.value, 1.01 * found.value] }}
            markers={[{ y: found.value, label: 'By search' }]}
          />
        </Card>
      </Plots>
      {unknowns.length > 0 && (
        <TableCard
          head={['Unknown', 'Value']}
          rows={unknowns.map((one) => [one.name, figure(one.value, 8)])}
        />
      )}
      <RegionTable region={region} points={[['Tightest at', found.point]]} />
    </>
  );
}
