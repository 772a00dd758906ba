import type { ReactNode } from 'react';
import { byDamping, type PoleMap } from '../../../src/verify/pole-map.ts';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { useIsCurrent } from '../../loop/standing.ts';
import { PolePlot, type PoleTrace } from '../../plots/index.ts';
import { useResource } from '../../state/resource.ts';
import type { Design } from '../../state/resources.ts';
import { Callout } from '../../ui/callout.tsx';
import { Loading } from '../../ui/empty-state.tsx';
import { formatHz, formatNumber } from '../../ui/format.ts';
import { Card, CardGrid, Panel, Screen } from '../../ui/layout.tsx';
import { poleMaps } from './findings.ts';
import { SubjectsPanel } from './subjects-panel.tsx';

const SIGNS = { dot: '●', cross: '×', square: '□' };

function poleSets({ controller, cases }: PoleMap): (PoleTrace & { mark: keyof typeof SIGNS })[] {
  const isAlone = cases.length === 1;
  const named = (name: string, place: number): Pick<PoleTrace, 'id' | 'label'> => ({
    id: `${name} ${place}`,
    label: isAlone ? name : `${name} ${place + 1}`,
  });
  return [
    ...cases.map(({ place, closedLoop }) => ({
      ...named('Closed loop', place),
      color: place,
      mark: 'dot' as const,
      poles: closedLoop,
    })),
    ...cases.map(({ place, plant }) => ({
      ...named('Plant', place),
      color: isAlone ? 1 : place,
      mark: 'cross' as const,
      poles: plant,
    })),
    {
      id: 'controller',
      label: 'Controller',
      color: cases.length + 1,
      mark: 'square',
      poles: controller,
    },
  ];
}

export const markedPoleSets = (map: PoleMap): PoleTrace[] =>
  poleSets(map).map((set) => ({ ...set, label: `${SIGNS[set.mark]} ${set.label}` }));

function PolePanel({ label, poles }: PoleTrace): ReactNode {
  const listed = byDamping(poles);
  if (listed.length === 0) return null;
  return (
    <Panel title={label} aside={<span className="hint">Least damped first</span>}>
      <table className="table">
        <thead>
          <tr>
            <th scope="col" className="cell-text">
              Kind
            </th>
            <th scope="col">Frequency</th>
            <th scope="col">Damping</th>
          </tr>
        </thead>
        <tbody>
          {listed.map(({ im, hz, damping }, k) => (
            <tr key={k}>
              <td className="cell-text">{im > 0 ? 'Pair' : 'Real'}</td>
              <td>{formatHz(hz)}</td>
              <td>{formatNumber(damping ?? NaN, 3)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

export function PolesView({ design }: { design: Design }): ReactNode {
  const { value: map, error, isLoading } = useResource(poleMaps, design.runId);
  const isCurrent = useIsCurrent(design);
  if (!map || isLoading) return <Loading error={error} />;
  const sets = poleSets(map);
  return (
    <Screen
      panels={
        <>
          <SubjectsPanel subjects={map.cases} />
          {sets.map((set) => (
            <PolePanel key={set.id} {...set} />
          ))}
        </>
      }
    >
      <ControllerNotice />
      {map.cases.length < design.cases.length && (
        <Callout tone="neutral" title="No fit:">
          measured lines have no poles. Tune on a fitted model to see those of the plant and the
          closed loop.
        </Callout>
      )}
      <CardGrid isDimmed={!isCurrent}>
        <Card kind="wide-plot">
          <PolePlot title="Poles of the sampled loop" sets={markedPoleSets(map)} />
        </Card>
      </CardGrid>
    </Screen>
  );
}
