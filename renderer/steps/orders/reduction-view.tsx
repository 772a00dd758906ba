import { useMemo, type ReactNode } from 'react';
import { parseModel } from '../../../src/formats/model-json.ts';
import { modelResponse } from '../../../src/lti/sweep.ts';
import type { Source } from '../../../src/workflow/design-file.ts';
import type { ReduceResult } from '../../../src/workflow/reduce.ts';
import { gridFor, modelBand } from '../../loop/curves.ts';
import { BodePlot, LinePlot } from '../../plots/index.ts';
import { useResource } from '../../state/resource.ts';
import { sources } from '../../state/resources.ts';
import { Figures, type Figure } from '../../ui/figures.tsx';
import { formatGamma, formatNumber } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';

function figuresOf({ file }: Source, result: ReduceResult): Figure[] {
  const { originalOrder, reduced, error, errorBound, weightedError, loop } = result;
  const figures: Figure[] = [
    { label: 'States', value: `${originalOrder} → ${reduced.A.length}`, note: file },
    {
      label: 'Largest error',
      // An infinite one is saved as null.
      value: Number.isFinite(error) ? formatNumber(error) : 'Unbounded',
      note:
        errorBound === null ? 'Over all frequencies' : `Its bound is ${formatNumber(errorBound)}`,
    },
  ];
  if (weightedError !== null)
    figures.push({ label: 'Weighted error', value: formatNumber(weightedError) });
  if (loop) {
    const [before, after] = [loop.before, loop.after].map(({ stable, gamma }) =>
      stable ? formatGamma(gamma) : 'Unstable',
    );
    const label = loop.plant === 'plain' ? 'Peak of S, as a factor' : 'H∞ norm of the loop';
    figures.push({ label, value: after, note: `${before} before` });
  }
  return figures;
}

export function ReductionView({
  source,
  result,
}: {
  source: Source;
  result: ReduceResult;
}): ReactNode {
  const { value, error, isLoading } = useResource(sources, source);
  const original = isLoading ? undefined : value?.model;
  const responses = useMemo(() => {
    if (!original) return [];
    const grid = gridFor(original, modelBand(original));
    const reduced = parseModel(result.reduced, 'The reduced model');
    return [
      { id: 'original', label: 'Original', response: modelResponse(original, grid) },
      { id: 'reduced', label: 'Reduced', response: modelResponse(reduced, grid) },
    ];
  }, [original, result]);
  const series = useMemo(() => {
    const { hankelSingularValues: y, keptStates } = result;
    return [
      { id: 'hankel', label: 'Hankel singular value', x: y.map((_, k) => keptStates + k + 1), y },
    ];
  }, [result]);
  return (
    <>
      <Figures figures={figuresOf(source, result)} />
      <Card>
        <BodePlot title="Response" {...{ responses, error }} busy={isLoading} />
      </Card>
      <Card kind="short-plot">
        <LinePlot
          title="What each state contributes"
          series={series}
          x={{ label: 'State', isWhole: true }}
          y={{ label: 'Hankel value', scale: 'log' }}
        />
      </Card>
    </>
  );
}
