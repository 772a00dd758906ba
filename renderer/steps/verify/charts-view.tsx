import { useMemo, type ReactNode } from 'react';
import { toDecibels } from '../../../src/base/numbers.ts';
import type { LoopCurves } from '../../../src/verify/loop-curves.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { useIsCurrent } from '../../loop/standing.ts';
import { LinePlot, NicholsPlot, NyquistPlot, type Series, type Trace } from '../../plots/index.ts';
import { useProject } from '../../state/app-state.ts';
import { showPlant, useAxisInView, usePlantInView } from '../../state/navigation.ts';
import { useResource } from '../../state/resource.ts';
import type { Design } from '../../state/resources.ts';
import { Segmented } from '../../ui/choice.tsx';
import { Loading } from '../../ui/empty-state.tsx';
import { Card, CardGrid, Panel, Screen } from '../../ui/layout.tsx';
import { curveSets } from './findings.ts';
import { SubjectsPanel } from './subjects-panel.tsx';

const BLOCKS = ['L', 'S', 'T'] as const;

/** With several curves for a subject, each has its colour; otherwise each case has. */
function traceOf(
  { label, basis, place }: LoopCurves,
  index: number,
  count: number,
  isAlone: boolean,
): Trace {
  const role = basis === 'model' ? 'model' : 'data';
  if (count > 1)
    return { id: `${label} ${index}`, label: `${label} #${index + 1}`, role, color: index };
  return { id: label, label, role, color: isAlone && role === 'data' ? 1 : place };
}

function Charts({
  sets,
  axis,
  isCurrent,
}: {
  sets: readonly LoopCurves[];
  axis: number;
  isCurrent: boolean;
}): ReactNode {
  const { sensitivityPeakDb } = useProject().workspace.requirements;
  const isAlone = sets.every(({ place }) => place === 0);
  const gains = useMemo(
    () => sets.map((set) => ({ ...traceOf(set, 0, 1, isAlone), response: set.axes[axis] })),
    [sets, axis, isAlone],
  );
  const { loci, singularValues } = useMemo(
    () => ({
      loci: sets.flatMap((set) =>
        set.loci.map((response, i, all) => ({ ...traceOf(set, i, all.length, isAlone), response })),
      ),
      singularValues: BLOCKS.map((block): Series[] =>
        sets.flatMap((set) =>
          set.singularValues[block].map((curve, i, all) => ({
            ...traceOf(set, i, all.length, isAlone),
            x: set.frequencyHz,
            y: curve.map(toDecibels),
          })),
        ),
      ),
    }),
    [sets, isAlone],
  );
  return (
    <CardGrid isDimmed={!isCurrent}>
      <Card kind="tall-plot">
        <NicholsPlot title="Nichols" loops={gains} sensitivityPeakDb={sensitivityPeakDb} />
      </Card>
      <Card kind="tall-plot">
        <NyquistPlot
          title="Characteristic loci"
          loops={loci}
          sensitivityPeakDb={sets[0].axes.length > 1 ? NaN : sensitivityPeakDb}
        />
      </Card>
      {BLOCKS.map((block, k) => (
        <Card key={block}>
          <LinePlot
            title={`Singular values of ${block}`}
            series={singularValues[k]}
            x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
            y={{ label: 'Gain', unit: 'dB' }}
          />
        </Card>
      ))}
    </CardGrid>
  );
}

export function ChartsView({ design }: { design: Design }): ReactNode {
  const { value: all, error, isLoading } = useResource(curveSets, design.runId);
  const axes = design.discrete.D.columns;
  const axis = useAxisInView(axes);
  const isCurrent = useIsCurrent(design);
  const cases = design.cases.length;
  const place = usePlantInView(cases);
  // The loci and singular values of several cases would be a thicket.
  const picksCase = axes > 1 && cases > 1;
  const sets = useMemo(
    () => all?.filter((set) => !picksCase || set.place === place),
    [all, picksCase, place],
  );
  if (!sets || isLoading) return <Loading error={error} />;
  return (
    <Screen
      panels={
        <>
          <SubjectsPanel subjects={all} />
          <Panel title="Charts">
            {picksCase && (
              <Segmented
                label="Case"
                value={place}
                options={design.cases.map((_, k) => [k, `Case ${k + 1}`])}
                onChange={showPlant}
              />
            )}
            <AxisPicker axes={axes} />
            <p className="hint">
              Nichols: {axes > 1 && 'one axis with the others closed, over '}contours of |T| (solid)
              and |S| (dotted). The red one is the peak that you require.
            </p>
            <p className="hint">
              The loci are the eigenvalues of L = GK. Their turns about −1 decide stability
              {axes > 1 && ', but their distance to it is no margin'}.
            </p>
            {axes > 1 && (
              <p className="hint">Singular values depend on the units of the outputs.</p>
            )}
          </Panel>
        </>
      }
    >
      <ControllerNotice />
      <Charts {...{ sets, axis, isCurrent }} />
    </Screen>
  );
}
