import { useState, type ReactNode } from 'react';
import { figure } from '../../../../src/base/phrases.ts';
import { shownUpperBound } from '../../../../src/certify/claims.ts';
import { shownBound } from '../../../../src/certify/meaning.ts';
import type { RobustLqResult } from '../../../../src/workflow/uncertain/robust-lq.ts';
import { LinePlot } from '../../../plots/index.ts';
import { RegionTable } from '../../../proofs/region-table.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { SelectField } from '../../../ui/choice.tsx';
import { Figures, type Fact } from '../../../ui/figures.tsx';
import { formatNumber } from '../../../ui/format.ts';
import { Card } from '../../../ui/layout.tsx';
import { TableCard } from '../../../ui/table-card.tsx';
import { FactsCard, gapped, orDash, Plots } from './parts.tsx';

const DIGITS = 6;
const COSTS = [
  ['cost', 'True cost', undefined],
  ['bound', 'Proven bound', 'bound'],
  ['givenCost', 'Given gain', undefined],
] as const;

interface Props {
  readonly result: RobustLqResult;
}

function CutPlots({ result, place }: Props & { place: number }): ReactNode {
  const { cuts, region, gain, gainDegree, steps, method } = result;
  const [cut, { name }] = [cuts[place], region.parameters[place]];
  const x = cut.map(({ point }) => point[place]);
  const costs = COSTS.filter(([id]) => cut.some((one) => one[id] !== null));
  return (
    <Plots>
      <Card>
        <LinePlot
          title={`Cost along ${name}`}
          series={costs.map(([id, label, role]) => ({
            id,
            label,
            role,
            x,
            y: gapped(cut.map((one) => one[id])),
          }))}
          x={{ label: name }}
          y={{ label: 'Cost' }}
        />
      </Card>
      {gainDegree > 0 && (
        <Card>
          <LinePlot
            title={`Gain along ${name}`}
            series={gain.flatMap((row, i) =>
              row.map((_, j) => ({
                id: `${i} ${j}`,
                label: `K(${i + 1}, ${j + 1})`,
                x,
                y: cut.map((one) => one.gain[i][j]),
              })),
            )}
            x={{ label: name }}
            y={{ label: 'Gain' }}
          />
        </Card>
      )}
      {steps.length > 1 && (
        <Card>
          <LinePlot
            title="Steps of the search"
            series={[
              {
                id: 'steps',
                label: method,
                points: 'joined',
                x: steps.map((_, k) => k),
                y: gapped(steps),
              },
            ]}
            x={{ label: 'Step', isWhole: true }}
            y={{ label: 'Cost' }}
          />
        </Card>
      )}
    </Plots>
  );
}

export function LqView({ result }: Props): ReactNode {
  const {
    value,
    cost,
    givenCost,
    leastBound,
    found,
    region,
    gain,
    gainDegree,
    gainTerms,
    lyapunovDegree,
    method,
  } = result;
  const [place, setPlace] = useState(0);
  const shown = (size: number | null): string => orDash(size, (one) => figure(one, DIGITS));
  const facts: Fact[] = [
    ['Method', `${method}${lyapunovDegree === null ? '' : `, Lyapunov degree ${lyapunovDegree}`}`],
    ...(leastBound === null
      ? []
      : [['No bound is below', `${shownBound(leastBound, DIGITS)}, at these degrees`] as const]),
    ...(gainDegree === 0
      ? []
      : gain.flatMap((row, i) => row.map((entry, j): Fact => [`K(${i + 1}, ${j + 1})`, entry]))),
  ];
  return (
    <>
      {value !== null && (
        <Callout tone="success">The loop is proven stable throughout the set.</Callout>
      )}
      <Figures
        figures={[
          {
            label: 'Proven bound',
            value: orDash(value, (bound) => shownUpperBound(bound, DIGITS)),
            note: 'On the cost',
          },
          { label: 'True cost', value: shown(cost), note: 'By quadrature' },
          ...(method === 'bound' || givenCost === null
            ? []
            : [{ label: 'With the given gain', value: shown(givenCost), note: 'Its true cost' }]),
          { label: 'Worst pole found', value: shown(found.value), note: 'Its size' },
        ]}
      />
      {region.parameters.length > 1 && (
        <div className="study-choice">
          <SelectField
            label="Plot along"
            value={place}
            options={region.parameters.map(({ name }, k) => [k, name] as const)}
            onChange={setPlace}
          />
        </div>
      )}
      <CutPlots {...{ result, place }} />
      {gainDegree === 0 && (
        <TableCard
          head={['Gain, for u = K·y', ...gain[0].map((_, j) => `y${j + 1}`)]}
          rows={gainTerms[0].value.map((row, i) => [
            `u${i + 1}`,
            ...row.map((entry) => formatNumber(entry, DIGITS)),
          ])}
        />
      )}
      <FactsCard facts={facts} />
      <RegionTable region={region} points={[['Worst pole at', found.point]]} />
    </>
  );
}
