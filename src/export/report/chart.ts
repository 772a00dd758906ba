// A plot as inline SVG.
import { clamp, range } from '../../base/numbers.ts';
import { boxOf, fromPixel, isPlottable, toPixel, type Axis, type Point } from '../../plot/axis.ts';
import { fittedDomain, fullDomain, givenDomain } from '../../plot/domains.ts';
import { axisTitle, formatTick } from '../../plot/format.ts';
import { thinByColumn, thinByDistance } from '../../plot/thin.ts';
import { chooseTicks } from '../../plot/ticks.ts';
import type { AxisSpec, Interval, Samples } from '../../plot/types.ts';
import { markup, type Content, type Markup } from './html.ts';

export interface Curve extends Samples {
  /** Curves with one label share an entry in the legend. A guide has none. */
  readonly label?: string;
  /** The place of its colour. A guide has none. */
  readonly colour?: number;
  readonly style?: 'dashed' | 'crosses' | 'rings';
}

export interface Chart {
  readonly title: string;
  readonly x: AxisSpec;
  readonly y: AxisSpec;
  readonly curves: readonly Curve[];
  /** Its curves double back, and both domains are given. */
  readonly isPlane?: boolean;
  /** A curve breaks where it jumps further, as a phase does from turn to turn. */
  readonly longestJump?: number;
}

const WIDTH = 420;
const MARGIN = { left: 68, right: 14, top: 8, bottom: 36 };
/** A plane's box is square, so that equal domains keep a circle round. */
const [HEIGHT, PLANE_HEIGHT] = [
  210,
  WIDTH - MARGIN.left - MARGIN.right + MARGIN.top + MARGIN.bottom,
];
const COLOURS = ['#0a6cb5', '#d05a00', '#008a65', '#b8528c', '#a07800', '#3b3f4a'];
const GUIDE = '#a4adbb';
/** Far enough outside that a line to there keeps its direction, and near enough for any renderer. */
const FAR = 1e5;
const MARKS = { crosses: 'm-3 -3l6 6m0 -6l-6 6', rings: 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0' };

const rounded = (pixel: number): number => Number(clamp(pixel, -FAR, FAR).toFixed(1));

function axisOf(spec: AxisSpec, domain: Interval, pixels: Interval, gap: number): Axis {
  const span = { scale: spec.scale ?? 'linear', domain };
  const ticks = chooseTicks(span, Math.abs(pixels[1] - pixels[0]), gap, spec.unit);
  return { ...span, title: axisTitle(spec), unit: spec.unit, pixels, ticks };
}

function pathOf(curve: Curve, x: Axis, y: Axis, { isPlane, longestJump }: Chart): string {
  const at = (k: number): Point => ({ x: toPixel(x, curve.x[k]), y: toPixel(y, curve.y[k]) });
  const isDrawn = (value: number): boolean => isPlottable(value, y.scale);
  const pair = (point: Point): string => `${rounded(point.x)} ${rounded(point.y)}`;
  const all = range(curve.x.length).filter((k) => isDrawn(curve.y[k]));
  if (curve.style === 'crosses' || curve.style === 'rings') {
    const mark = MARKS[curve.style];
    return all.map((k) => `M${pair(at(k))}${mark}`).join('');
  }
  const runs = isPlane
    ? [thinByDistance(all.map(at), 1)]
    : thinByColumn(
        curve,
        (value) => fromPixel(x, Math.floor(toPixel(x, value)) + 1),
        isDrawn,
        (from, to) => Math.abs(to - from) <= (longestJump ?? Infinity),
      ).map((run) => run.map(at).filter((point) => Number.isFinite(point.x)));
  return runs.map((run) => (run.length > 0 ? `M${run.map(pair).join('L')}` : '')).join('');
}

const stroke = ({ colour, style }: Curve, path: string): Markup =>
  markup`<path d="${path}" stroke="${colour === undefined ? GUIDE : COLOURS[colour % COLOURS.length]}" stroke-width="${colour === undefined ? 0.8 : 1.2}"${style === 'dashed' && markup` stroke-dasharray="5 3"`}/>`;

function frame(x: Axis, y: Axis): Content {
  const { left, right, top, bottom } = boxOf(x, y);
  const [across, up] = [x, y].map((axis) => (value: number) => rounded(toPixel(axis, value)));
  const grid = (kind: 'major' | 'minor'): string =>
    [
      ...x.ticks[kind].map((value) => `M${across(value)} ${top}V${bottom}`),
      ...y.ticks[kind].map((value) => `M${left} ${up(value)}H${right}`),
    ].join('');
  return [
    markup`<path d="${grid('minor')}" stroke="#f0f2f5"/><path d="${grid('major')}" stroke="#dde1e8"/>`,
    markup`<path d="M${left} ${top}H${right}V${bottom}H${left}Z" stroke="#8d96a5"/>`,
    x.ticks.major.map(
      (value) =>
        markup`<text x="${across(value)}" y="${bottom + 14}" text-anchor="middle">${formatTick(value, x.unit)}</text>`,
    ),
    y.ticks.major.map(
      (value) =>
        markup`<text x="${left - 4}" y="${up(value) + 4}" text-anchor="end">${formatTick(value, y.unit)}</text>`,
    ),
    markup`<text x="${(left + right) / 2}" y="${bottom + 30}" text-anchor="middle">${x.title}</text>`,
    markup`<text transform="translate(10 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${y.title}</text>`,
  ];
}

function legend(curves: readonly Curve[]): Markup {
  const entries = curves.filter(
    ({ label }, k) => label && curves.findIndex((other) => other.label === label) === k,
  );
  const sample = ({ style }: Curve): string =>
    style === 'crosses' || style === 'rings' ? `M9 4${MARKS[style]}` : 'M0 4H18';
  return markup`<p class="legend">${entries.map(
    (curve) =>
      markup`<span><svg width="20" height="8" aria-hidden="true">${stroke(curve, sample(curve))}</svg> ${curve.label}</span>`,
  )}</p>`;
}

export function chart(spec: Chart): Markup {
  const { title, curves, isPlane } = spec;
  const height = isPlane ? PLANE_HEIGHT : HEIGHT;
  const x = axisOf(spec.x, fullDomain(spec.x, curves), [MARGIN.left, WIDTH - MARGIN.right], 52);
  const domain = givenDomain(spec.y) ?? fittedDomain(spec.y, curves, x);
  const y = axisOf(spec.y, domain, [height - MARGIN.bottom, MARGIN.top], isPlane ? 52 : 26);
  const { left, right, top, bottom } = boxOf(x, y);
  const [width, tall] = [right - left, bottom - top];
  // An inner svg clips its curves.
  return markup`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}">${frame(x, y)}
<svg x="${left}" y="${top}" width="${width}" height="${tall}" viewBox="${left} ${top} ${width} ${tall}">${curves.map(
    (curve) => stroke(curve, pathOf(curve, x, y, spec)),
  )}</svg></svg>${legend(curves)}</figure>\n`;
}
