import type { ReactNode } from 'react';
import { largest, smallest, toHz } from '../../../../src/base/numbers.ts';
import type { Pole } from '../../../../src/verify/pole-map.ts';
import type { RobustResult } from '../../../../src/workflow/uncertain/robust.ts';
import { LinePlot, PlanePlot, PolePlot } from '../../../plots/index.ts';
import { formatHz, formatNumber } from '../../../ui/format.ts';

/** Poles further apart than this factor crowd into the origin of the s-plane. */
const WIDEST_SPREAD = 100;

const SETS = [
  { id: 'sampled', label: 'Across the set', mark: 'dot', sign: '●', color: 2 },
  { id: 'nominal', label: 'Nominal', mark: 'square', sign: '□', color: 0 },
  { id: 'worst', label: 'Worst found', mark: 'cross', sign: '×', color: 1 },
] as const;

function poleAt([re, im]: readonly [number, number], Ts: number | null): Pole {
  const s = Ts === null ? [re, im] : [Math.log(Math.hypot(re, im)) / Ts, Math.atan2(im, re) / Ts];
  const size = Math.hypot(...s);
  const hz = Number.isFinite(size) ? toHz(size) : null;
  return { re, im, hz, damping: hz ? -s[0] / size : null };
}

export function UncertainPoles({ poles, Ts }: Pick<RobustResult, 'poles' | 'Ts'>): ReactNode {
  const sets = SETS.map((set) => ({
    ...set,
    poles: poles[set.id].map((pole) => poleAt(pole, Ts)),
  })).filter((set) => set.poles.length > 0);
  const marked = sets.map((set) => ({ ...set, label: `${set.sign} ${set.label}` }));
  if (Ts !== null) return <PolePlot title="Poles" sets={marked} />;
  const all = sets.flatMap((set) => set.poles);
  const sizes = poles.nominal.map((pole) => Math.hypot(...pole)).filter((size) => size > 0);
  if (largest(sizes) > WIDEST_SPREAD * smallest(sizes)) {
    return (
      <LinePlot
        title="Poles"
        series={sets.map(({ id, label, color, poles: own }) => {
          const upper = own
            .filter(({ im, hz }) => im >= 0 && hz)
            .sort((a, b) => (a.hz ?? 0) - (b.hz ?? 0));
          return {
            ...{ id, label, color, role: 'data' as const, points: 'alone' as const },
            x: upper.map(({ hz }) => hz ?? NaN),
            y: upper.map(({ damping }) => damping ?? NaN),
          };
        })}
        x={{
          label: 'Frequency',
          unit: 'Hz',
          scale: 'log',
          include: [smallest(sizes) / 2, 2 * largest(sizes)].map(toHz),
        }}
        y={{ label: 'Damping ratio', include: [-0.1, 1] }}
        markers={[{ y: 0, label: 'ζ = 0' }]}
      />
    );
  }
  const reals = [0, ...all.map(({ re }) => re)];
  const margin = 0.1 * (largest(reals) - smallest(reals) || 1);
  const height = 1.15 * largest([margin, ...all.map(({ im }) => im)]);
  return (
    <PlanePlot
      title="Poles"
      traces={marked.map(({ poles: own, ...trace }) => ({
        ...trace,
        role: 'data' as const,
        runs: [own.map((pole) => ({ ...pole, x: pole.re, y: pole.im }))],
      }))}
      guides={[{ kind: 'limit', points: [-height, height].map((y) => ({ x: 0, y })) }]}
      x={{ label: 'Real', unit: '1/s' }}
      y={{ label: 'Imaginary', unit: 'rad/s' }}
      home={{ x: [smallest(reals) - margin, largest(reals) + margin], y: [-height, height] }}
      describe={({ re, im, hz }) => ({
        heading: formatHz(hz),
        values: [`${formatNumber(re)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im))}j`],
      })}
      columns={[
        ['Real (1/s)', ({ re }) => re],
        ['Imaginary (rad/s)', ({ im }) => im],
      ]}
    />
  );
}
