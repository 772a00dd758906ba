// The loop over frequency, and its poles.
import { range, toDecibels } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { polar, type Complex } from '../../linalg/complex.ts';
import { responseEntry, type FrequencyResponse } from '../../lti/frequency-response.ts';
import type { AxisSpec } from '../../plot/types.ts';
import type { Subject } from '../../verify/examined-loop.ts';
import type { LoopCurves } from '../../verify/loop-curves.ts';
import { marginSections } from '../../verify/margin-sections.ts';
import type { MarginColumn } from '../../verify/margin-table.ts';
import {
  nicholsContour,
  nicholsPoint,
  nicholsRuns,
  type NicholsPoint,
} from '../../verify/nichols.ts';
import { byDamping, type PoleMap } from '../../verify/pole-map.ts';
import { chart, type Curve } from './chart.ts';
import { list, section, sideBySide, table, type Content } from './html.ts';

export const FREQUENCY: AxisSpec = { label: 'Frequency', unit: 'Hz', scale: 'log' };
export const GAIN: AxisSpec = { label: 'Gain', unit: 'dB' };
const PHASE: AxisSpec = { label: 'Phase', unit: '°', domain: [-360, 0] };
const SENSITIVITY_CONTOURS_DB = [3, 6, 12];
const LISTED_POLES = 8;

export const valuesOf = (response: FrequencyResponse): Complex[] =>
  range(response.frequencyHz.length).map((k) => responseEntry(response, k));

const inPlane = (points: readonly Complex[]): Pick<Curve, 'x' | 'y'> => ({
  x: points.map(({ re }) => re),
  y: points.map(({ im }) => im),
});
const onNichols = (points: readonly NicholsPoint[]): Pick<Curve, 'x' | 'y'> => ({
  x: points.map(({ degrees }) => degrees),
  y: points.map(({ db }) => db),
});
const unitCircle = inPlane(range(181).map((k) => polar(1, (Math.PI * k) / 90)));

/** A model is dashed, so that print in grey tells it from its data. */
const penOf = ({ label, basis }: Subject, k: number): Omit<Curve, 'x' | 'y'> => ({
  label,
  colour: k,
  style: basis === 'model' ? 'dashed' : undefined,
});

/** Data first, so that a model is drawn over its noise. */
const inLayers = (all: readonly LoopCurves[], curvesOf: (one: LoopCurves) => Curve[]): Curve[] =>
  (['measurement', 'model'] as const).flatMap((basis) =>
    all.flatMap((one, k) =>
      one.basis === basis ? curvesOf(one).map((curve) => ({ ...curve, ...penOf(one, k) })) : [],
    ),
  );

export function marginsSection(columns: readonly MarginColumn[]): Content {
  const head = ['', ...columns.map(({ label }) => label)];
  const tables = marginSections(columns).map(({ title, rows }) =>
    table(title, {
      head,
      rows: rows.map(({ label, unit, cells }) => [unit ? `${label} (${unit})` : label, ...cells]),
    }),
  );
  return section(
    'Margins of the sampled loop',
    list(
      'facts',
      columns.map(({ label, name, basis }) => `${label}: the ${basis} of ${name}`),
    ),
    columns.length > 3 ? tables : sideBySide(tables),
  );
}

function axisCharts(all: readonly LoopCurves[], axis: number, of: string): Content {
  const bode = (part: keyof NicholsPoint): Curve[] =>
    inLayers(all, ({ frequencyHz: x, axes }) => [
      { x, y: valuesOf(axes[axis]).map((value) => nicholsPoint(value)[part]) },
    ]);
  return [
    chart({ title: `Loop gain${of}`, x: FREQUENCY, y: GAIN, curves: bode('db') }),
    chart({
      title: 'Its phase',
      x: FREQUENCY,
      y: PHASE,
      curves: bode('degrees'),
      longestJump: 180,
    }),
  ];
}

const nicholsChart = (all: readonly LoopCurves[], axis: number, of: string): Content =>
  chart({
    title: `Nichols chart${of}, with |S| = ${SENSITIVITY_CONTOURS_DB.join(', ')} dB`,
    ...{ x: PHASE, y: { ...GAIN, domain: [-40, 40] }, isPlane: true },
    curves: [
      ...SENSITIVITY_CONTOURS_DB.map((db) => onNichols(nicholsContour('S', db))),
      { x: [-180], y: [0], style: 'crosses' },
      ...inLayers(all, ({ axes }) => nicholsRuns(axes[axis]).map(onNichols)),
    ],
  });

export function loopSection(all: readonly LoopCurves[]): Content {
  const axes = range(all[0].axes.length);
  const isSiso = axes.length === 1;
  const of = (axis: number): string => (isSiso ? '' : ` of axis ${axis + 1}`);
  const singular = (name: 'L' | 'S' | 'T'): Content =>
    chart({
      title: isSiso ? `|${name}|` : `Singular values of ${name}`,
      ...{ x: FREQUENCY, y: GAIN },
      curves: inLayers(all, ({ frequencyHz: x, singularValues }) =>
        singularValues[name].map((gains) => ({ x, y: gains.map(toDecibels) })),
      ),
    });
  const loci = chart({
    title: isSiso ? 'Nyquist plot' : 'Characteristic loci',
    x: { label: 'Real part', domain: [-2.5, 1.5] },
    y: { label: 'Imaginary part', domain: [-2, 2] },
    isPlane: true,
    curves: [
      unitCircle,
      { x: [-1], y: [0], style: 'crosses' },
      ...inLayers(all, (one) => one.loci.map((locus) => inPlane(valuesOf(locus)))),
    ],
  });
  return section(
    'The loop over frequency',
    sideBySide(
      axes.map((axis) => axisCharts(all, axis, of(axis))),
      [singular('S'), singular('T')],
      loci,
      axes.map((axis) => nicholsChart(all, axis, of(axis))),
      !isSiso && singular('L'),
    ),
  );
}

export function polesSection({ controller, cases }: PoleMap): Content {
  const part = (label: string): AxisSpec => ({ label, domain: [-1.1, 1.1] });
  const maps = cases.map(({ label, plant, closedLoop }) => [
    chart({
      title: `${label}, in the z-plane`,
      ...{ x: part('Real part'), y: part('Imaginary part'), isPlane: true },
      curves: [
        unitCircle,
        { ...inPlane(plant), label: 'Plant', colour: 2, style: 'rings' },
        { ...inPlane(controller), label: 'Controller', colour: 1, style: 'rings' },
        { ...inPlane(closedLoop), label: 'Closed loop', colour: 0, style: 'crosses' },
      ],
    }),
    table('The least damped of the closed loop', {
      head: ['Frequency (Hz)', 'Damping'],
      rows: byDamping(closedLoop)
        .slice(0, LISTED_POLES)
        .map(({ hz, damping }) => [figure(hz ?? 0), figure(damping ?? 0, 3)]),
    }),
  ]);
  return cases.length > 0 && section('Poles', sideBySide(maps));
}
