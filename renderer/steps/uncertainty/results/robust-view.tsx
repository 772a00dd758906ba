import type { ReactNode } from 'react';
import { toDecibels } from '../../../../src/base/numbers.ts';
import { figure } from '../../../../src/base/phrases.ts';
import { describeRates, shownUpperBound } from '../../../../src/certify/claims.ts';
import { shownBound } from '../../../../src/certify/meaning.ts';
import type { RunSummary } from '../../../../src/project/overview.ts';
import type { RobustResult } from '../../../../src/workflow/uncertain/robust.ts';
import { LinePlot } from '../../../plots/index.ts';
import { RegionTable } from '../../../proofs/region-table.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { Figures, type Fact, type Figure } from '../../../ui/figures.tsx';
import { formatDb, formatNumber } from '../../../ui/format.ts';
import { Card } from '../../../ui/layout.tsx';
import { TableCard } from '../../../ui/table-card.tsx';
import { FactsCard, gapped, orDash, Plots } from './parts.tsx';
import { UncertainPoles } from './uncertain-poles.tsx';

interface Props {
  readonly result: RobustResult;
}

const transferTitles = {
  sensitivity: 'Sensitivity',
  complementary: 'Complementary sensitivity',
  gamma: 'Weighted loop',
};

function figuresOf({ question, status, value, found, nominalGain, Ts }: RobustResult): Figure[] {
  if (question === 'stability' || status === 'unstable') {
    const verdict = { ok: 'Stable', unstable: 'Unstable', 'not-proven': 'Not proven' }[status];
    return [
      {
        label: 'Verdict',
        value: verdict,
        note: status === 'ok' ? 'Proven throughout the set' : undefined,
      },
      {
        label: 'Worst pole found',
        value: orDash(found?.value, (pole) =>
          Ts === null ? `${formatNumber(pole, 4)} /s` : figure(pole, 6),
        ),
        note: Ts === null ? 'Its real part' : 'Its size',
      },
    ];
  }
  const worst = orDash(found?.value, (size) => figure(size, 5));
  if (question === 'range') {
    return [
      {
        label: 'Proven range',
        value: orDash(value, shownBound),
        note: 'Times the ranges, at the given rates',
      },
      {
        label: 'Unstable at',
        value: worst,
        note: found ? 'Times the ranges, by search' : 'No unstable point was found',
      },
    ];
  }
  const inDb = (gain?: number | null): string => orDash(gain, (size) => formatDb(toDecibels(size)));
  return [
    { label: 'Proven bound', value: orDash(value, shownUpperBound), note: inDb(value) },
    { label: 'Worst found', value: worst, note: inDb(found?.value) },
    {
      label: 'Nominal gain',
      value: orDash(nominalGain, (gain) => figure(gain, 5)),
      note: inDb(nominalGain),
    },
  ];
}

function RangePlot({ result: { rangeByRate, found } }: Props): ReactNode {
  const x = rangeByRate.map(({ rateFactor }) => rateFactor);
  const y = rangeByRate.map(({ factor }) => factor);
  // A logarithmic axis has no place for parameters that stand still.
  const scale = x.includes(0) ? 'linear' : 'log';
  const unstable = found && {
    id: 'found',
    label: 'Unstable, by search',
    role: 'bound' as const,
    x,
    y: x.map(() => found.value),
  };
  return (
    <LinePlot
      title="Range against rate"
      series={[
        { id: 'proven', label: 'Proven stable', points: 'joined', x, y },
        ...(unstable ? [unstable] : []),
      ]}
      x={{ label: 'Times the rates', scale, include: [3 * Math.max(...x)] }}
      y={{ label: 'Times the ranges', include: [0] }}
    />
  );
}

function GainPlot({
  result: { gain, question, status, value },
  title,
}: Props & { title: string }): ReactNode {
  // The response of an unstable system is no gain.
  if (!gain || status === 'unstable') return null;
  const inDb = (sizes: (number | null)[]): number[] => gapped(sizes).map(toDecibels);
  const x = gain.hz;
  const bound = question === 'gain' &&
    value !== null && {
      id: 'bound',
      label: 'Proven bound',
      role: 'bound' as const,
      x,
      y: inDb(x.map(() => value)),
    };
  return (
    <Card>
      <LinePlot
        title={title}
        series={[
          { id: 'nominal', label: 'Nominal', color: 0, x, y: inDb(gain.nominal) },
          { id: 'worst', label: 'Worst found', color: 1, x, y: inDb(gain.worst) },
          ...(bound ? [bound] : []),
        ]}
        x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
        y={{ label: 'Largest gain', unit: 'dB' }}
      />
    </Card>
  );
}

export function RobustView({ result, run }: Props & { run: RunSummary }): ReactNode {
  const { region, found, rangeByRate, meanings, method, degree } = result;
  const { study, transfer = 'sensitivity' } = run.uncertain ?? {};
  const facts: Fact[] = [
    ...(meanings ?? []).map((meaning, k): Fact => [
      region.parameters[k].name,
      `a factor on ${meaning}`,
    ]),
    ['Rates', describeRates(region, result.rates)],
    ...(method && degree !== null
      ? [['Method', `${method}, squares of degree ${degree}`] as const]
      : []),
  ];
  return (
    <>
      {result.status === 'ok' && <Callout tone="success">{result.meaning}</Callout>}
      <Figures figures={figuresOf(result)} />
      <Plots>
        {rangeByRate.length > 1 && (
          <Card>
            <RangePlot result={result} />
          </Card>
        )}
        <GainPlot result={result} title={study === 'loop' ? transferTitles[transfer] : 'Gain'} />
        <Card>
          <UncertainPoles poles={result.poles} Ts={result.Ts} />
        </Card>
      </Plots>
      <RegionTable region={region} points={found ? [['Worst found', found.point]] : []} />
      {rangeByRate.length > 1 && (
        <TableCard
          head={['Times the rates', 'Proven multiple of the ranges']}
          rows={rangeByRate.map(({ rateFactor, factor }) => [
            figure(rateFactor),
            shownBound(factor),
          ])}
        />
      )}
      <FactsCard facts={facts} />
    </>
  );
}
