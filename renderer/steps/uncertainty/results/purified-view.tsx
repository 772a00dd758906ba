import { useState, type ReactNode } from 'react';
import { counted, figure } from '../../../../src/base/phrases.ts';
import { shownUpperBound } from '../../../../src/certify/claims.ts';
import { shownBound } from '../../../../src/certify/meaning.ts';
import type { GainReport, PurifiedResult } from '../../../../src/workflow/uncertain/purified.ts';
import { SelectField } from '../../../ui/choice.tsx';
import { Figures } from '../../../ui/figures.tsx';
import { formatDb } from '../../../ui/format.ts';
import { Remarks } from '../../../ui/message.tsx';
import { TableCard } from '../../../ui/table-card.tsx';
import { Badge } from '../../../ui/tone.tsx';
import { GainPlots } from './gain-plots.tsx';
import { FactsCard, orDash } from './parts.tsx';

const DIGITS = 6;
const feedbackTitles = { none: 'none', given: 'the given gain', observer: 'an observer' };
const plain = (value: number | null): string => orDash(value, (size) => figure(size, 5));

function AskedGains({ gains }: { gains: readonly GainReport[] }): ReactNode {
  const hasHorizon = gains.some(({ allSteps }) => allSteps !== null);
  return (
    <TableCard
      head={[
        'Gains asked for',
        'Reached',
        'Limit',
        'Weight',
        ...(hasHorizon ? ['All steps'] : []),
        'Without the law',
      ]}
      rows={gains.map(({ name, achieved, atMost, isMet, weight, allSteps, withoutLaw }) => [
        name,
        orDash(achieved, shownUpperBound),
        atMost === null ? (
          '–'
        ) : (
          <Badge key="limit" tone={isMet ? 'success' : 'danger'}>
            {isMet ? 'Within' : 'Above'} {plain(atMost)}
          </Badge>
        ),
        weight > 0 ? figure(weight) : '–',
        ...(hasHorizon ? [orDash(allSteps, shownUpperBound)] : []),
        plain(withoutLaw),
      ])}
    />
  );
}

export function PurifiedView({ result }: { result: PurifiedResult }): ReactNode {
  const { value, lowerBound, gains, standardGains, conflict, law, discrete } = result;
  const [place, setPlace] = useState(0);
  const all = [...gains, ...standardGains];
  const { kind, spectralRadius } = law.feedback;
  const steps = counted(law.start.length, 'step');
  return (
    <>
      <Figures
        figures={[
          {
            label: gains.some(({ weight }) => weight > 0) ? 'Weighted gain' : 'Gain over limit',
            value: orDash(value, (gain) => shownUpperBound(gain, DIGITS)),
            note: 'Measured on the law',
          },
          {
            label: 'No such law is below',
            value: orDash(lowerBound, (bound) => shownBound(bound, DIGITS)),
            note: 'To the solver’s accuracy',
          },
          {
            label: 'Order',
            value: String(law.order),
            note: law.steady
              ? `Time-invariant${law.start.length > 0 ? ` after ${steps}` : ''}`
              : `Over ${steps}`,
          },
          {
            label: 'Sensitivity peak',
            value: formatDb(result.sensitivityPeakDb),
            note: discrete
              ? `Controller of ${counted(discrete.A.length, 'state')}`
              : 'The law ends',
          },
        ]}
      />
      <Remarks isCard remarks={result.remarks} />
      <AskedGains gains={gains} />
      {conflict && (
        <TableCard
          head={['Limits in conflict', 'Now', 'If all give way', 'If it alone gives way']}
          rows={conflict.limits.map(({ gain, alone }) => {
            const { name, atMost } = gains[gain];
            return [
              name,
              plain(atMost),
              orDash(atMost, (limit) => shownUpperBound(limit * conflict.factor)),
              alone === null ? 'Not found to be enough' : shownUpperBound(alone),
            ];
          })}
        />
      )}
      <div className="study-choice">
        <SelectField
          label="Plot"
          value={place}
          options={all.map(
            ({ name }, k) => [k, k < gains.length ? name : `Standard: ${name}`] as const,
          )}
          onChange={setPlace}
        />
      </div>
      <GainPlots key={place} gain={all[place]} />
      <TableCard
        head={['Standard gains', 'Reached', 'Without the law']}
        rows={standardGains.map(({ name, achieved, withoutLaw }) => [
          name,
          orDash(achieved, shownUpperBound),
          plain(withoutLaw),
        ])}
      />
      <FactsCard
        facts={[
          ['Inner feedback', `${feedbackTitles[kind]}, spectral radius ${figure(spectralRadius)}`],
        ]}
      />
    </>
  );
}
