import { isDegrees } from './format.ts';
import type { AxisSpec, Interval, Samples, Scale } from './types.ts';
import { fromFraction, isPlottable, type Span } from './axis.ts';
import { firstAtLeast, valueAt } from './samples.ts';
import { tickStep } from './ticks.ts';

/** An exact zero, such as Tustin's at the Nyquist frequency, must not flatten everything else. */
const WIDEST_DECIBELS = 200;

function extentOf(values: readonly number[], scale: Scale): Interval | undefined {
  const usable = values.filter((value) => isPlottable(value, scale));
  return usable.length > 0 ? [Math.min(...usable), Math.max(...usable)] : undefined;
}

export function givenDomain({ domain, scale = 'linear' }: AxisSpec): Interval | undefined {
  const extent = domain && extentOf(domain, scale);
  return extent && extent[0] < extent[1] ? extent : undefined;
}

function withWidth([low, high]: Interval, scale: Scale): Interval {
  if (high - low > 1e-9 * Math.abs(high)) return [low, high];
  if (scale === 'log') return [low / 2, high * 2];
  return low === 0 ? [0, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
}

/** The x range before any zoom. */
export function fullDomain(spec: AxisSpec, curves: readonly Samples[]): Interval {
  const { scale = 'linear', include = [] } = spec;
  const ends = curves.flatMap(({ x }) => [x[0], x[x.length - 1]]);
  return givenDomain(spec) ?? withWidth(extentOf([...ends, ...include], scale) ?? [1, 10], scale);
}

function visibleExtremes(curve: Samples, { domain, scale }: Span, yScale: Scale): number[] {
  const { x, y } = curve;
  let [low, high] = [Infinity, -Infinity];
  for (let i = firstAtLeast(x, domain[0]); x[i] <= domain[1]; i++) {
    if (!isPlottable(y[i], yScale)) continue;
    if (y[i] < low) low = y[i];
    if (y[i] > high) high = y[i];
  }
  return [low, high, ...domain.map((edge) => valueAt(curve, edge, scale, yScale))];
}

function readable([low, high]: Interval, unit?: string): Interval {
  if (unit !== 'dB' && !isDegrees(unit)) return [low, high];
  const spare = Math.max(0, (unit === 'dB' ? 1 : 30) - (high - low)) / 2;
  const floor = unit === 'dB' ? high - WIDEST_DECIBELS : -Infinity;
  return [Math.max(floor, low - spare), high + spare];
}

/** The y range of what is visible, rounded outward so that small changes leave the axis still. */
export function fittedDomain(spec: AxisSpec, curves: readonly Samples[], x: Span): Interval {
  const { scale = 'linear', include = [], unit } = spec;
  const extremes = curves.flatMap((curve) => visibleExtremes(curve, x, scale));
  const extent = extentOf([...extremes, ...include], scale) ?? [1, 10];
  const span = { scale, domain: withWidth(readable(extent, unit), scale) };
  if (scale === 'log') return [fromFraction(span, -0.06), fromFraction(span, 1.06)];
  const step = tickStep((span.domain[1] - span.domain[0]) / 20, unit);
  const low = span.domain[0] === 0 ? 0 : Math.floor(fromFraction(span, -0.02) / step) * step;
  return [low, Math.ceil(fromFraction(span, 1.02) / step) * step];
}
