import { useMemo, type ReactNode } from 'react';
import { largest, smallest } from '../../../src/base/numbers.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { closeLoops, loopBand, plantTraces, type Band } from '../../loop/curves.ts';
import { BlockPlot } from '../../loop/loop-plots.tsx';
import { describeStructure, outcomes } from '../../loop/standing.ts';
import { useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import { resource, useResource } from '../../state/resource.ts';
import { designs, type Design } from '../../state/resources.ts';
import { Loading } from '../../ui/empty-state.tsx';
import { formatDb, formatDegrees, formatGamma, formatHz, formatRoughHz } from '../../ui/format.ts';
import { Card, CardGrid } from '../../ui/layout.tsx';
import { describeBandwidths } from '../goals/goal-edits.ts';

const designLists = resource((runIds: readonly number[]) =>
  Promise.all(runIds.map((id) => designs.get(id))),
);

/** The margins of an unstable loop mean nothing. */
const checkOf = ({ result: { margins } }: Design): Design['result']['margins'] | undefined =>
  margins.stable ? margins : undefined;

const rows: Record<string, (design: Design, axis: number) => string> = {
  Structure: ({ settings }) => describeStructure(settings.structure),
  'Bandwidth, sample rate': ({ settings }) =>
    `${describeBandwidths(settings.goals)}, ${formatHz(settings.target.sampleRateHz)}`,
  'Cost γ': ({ result }) =>
    result.status === 'ok'
      ? formatGamma(result.hinfGamma ?? result.gamma) +
        (result.objective === 'h2' ? ` (H2 norm ${formatGamma(result.gamma)})` : '')
      : outcomes[result.status].label,
  Crossover: (design, axis) => formatRoughHz(checkOf(design)?.axes[axis].crossoverHz),
  'Phase margin': (design, axis) => formatDegrees(checkOf(design)?.axes[axis].phaseMarginDegrees),
  'Gain margin': (design, axis) => formatDb(checkOf(design)?.axes[axis].gainMarginDb),
  'Sensitivity peak': (design) => formatDb(checkOf(design)?.sensitivityPeakDb),
};

function SideBySide({ compared }: { compared: readonly Design[] }): ReactNode {
  const { runs } = useProject();
  const axes = smallest(compared.map(({ result }) => result.goals.length));
  const axis = useAxisInView(axes);
  const { band, loops } = useMemo(() => {
    const bands = compared.map(({ result, settings }) =>
      loopBand(result.goals, settings.target.sampleRateHz),
    );
    const widest: Band = [
      smallest(bands.map(([low]) => low)),
      largest(bands.map(([, high]) => high)),
    ];
    return {
      band: widest,
      loops: compared.flatMap(({ runId, cases: [first], result, discrete }, k) => {
        const [plant] = plantTraces(
          [first.isSketch ? first : { ...first, measured: undefined }],
          [widest[0], bands[k][1]],
          [result.cases[0].addedDelay],
        );
        return closeLoops(
          [{ ...plant, id: `run ${runId}`, label: `Run ${runId}`, color: k }],
          discrete,
        );
      }),
    };
  }, [compared]);
  return (
    <>
      <Card kind="flush">
        {axes > 1 && (
          <div className="card-header">
            <AxisPicker axes={axes} />
          </div>
        )}
        <table className="table comparison" aria-label="Comparison">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                {compared.length > 1 ? 'Side by side' : 'Tick runs to compare them'}
              </th>
              {compared.map(({ runId }) => {
                const name = runs.find(({ id }) => id === runId)?.name;
                return (
                  <th key={runId} scope="col" className="truncated" title={name}>
                    Run {runId}
                    {name && `: ${name}`}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {Object.entries(rows).map(([label, cell]) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                {compared.map((design) => (
                  <td key={design.runId} className="truncated">
                    {cell(design, axis)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Card>
      <CardGrid>
        <BlockPlot block="S" {...{ loops, axis, band }} />
        <BlockPlot block="K" {...{ loops, axis, band }} />
      </CardGrid>
    </>
  );
}

export function Comparison({ runIds }: { runIds: readonly number[] }): ReactNode {
  const { value, error } = useResource(designLists, runIds);
  return value ? <SideBySide compared={value} /> : <Loading error={error} />;
}
