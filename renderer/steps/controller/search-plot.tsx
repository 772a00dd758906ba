import type { ReactNode } from 'react';
import { costName } from '../../loop/cost.ts';
import { LinePlot, type Series } from '../../plots/index.ts';
import { useIsTuning, useProject } from '../../state/app-state.ts';
import { useSearch, type Search } from '../../state/search.ts';
import { Card } from '../../ui/layout.tsx';

/** Early starts can be far worse; above this multiple of the best they would flatten the rest. */
const WIDEST_SPAN = 3;

function seriesOf({ seconds, gammas, lowerBound }: Search, label: string): Series[] {
  const [end, best] = [seconds[seconds.length - 1], gammas[gammas.length - 1]];
  const first = gammas.findIndex((gamma) => gamma <= WIDEST_SPAN * best);
  const reached = { id: 'gamma', label, x: seconds.slice(first), y: gammas.slice(first) };
  if (lowerBound === undefined) return [reached];
  return [
    reached,
    {
      id: 'bound',
      label: 'Best possible',
      role: 'bound',
      x: [0, end],
      y: [lowerBound, lowerBound],
    },
  ];
}

/** γ over time, of the search that is running or that gave the current controller. */
export function SearchPlot({ fallback }: { fallback: ReactNode }): ReactNode {
  const search = useSearch();
  const isTuning = useIsTuning();
  const { controllerRun, objective } = useProject().workspace;
  const name = costName(objective);
  const isShown = search.gammas.length > 1 && (isTuning || search.runId === controllerRun);
  if (!isShown && !isTuning && controllerRun !== null) return fallback;
  return (
    <Card>
      <LinePlot
        title="Search"
        series={isShown ? seriesOf(search, name) : []}
        x={{ label: 'Time', unit: 's', include: [0] }}
        y={{ label: name }}
        busy={isTuning}
        emptyText={`Tune to watch ${objective === 'h2' ? 'the ' : ''}${name} fall toward its bound`}
      />
    </Card>
  );
}
