import { figure } from '../../src/base/phrases.ts';
import { formatNumber, formatValue } from '../../src/plot/format.ts';

export { formatNumber };

type Maybe = number | null | undefined;

const orDash =
  (format: (value: number) => string) =>
  (value: Maybe): string =>
    typeof value === 'number' && Number.isFinite(value) ? format(value) : '–';

export const formatHz = orDash((hz) => formatValue(hz, 'Hz', 4));
export const formatRoughHz = orDash((hz) => formatValue(hz, 'Hz', 3));
export const formatDb = orDash((decibels) => formatValue(decibels, 'dB'));
export const formatDegrees = orDash((degrees) => formatValue(degrees, '°'));
export const formatGamma = orDash((gamma) =>
  gamma < 1000 ? gamma.toPrecision(4) : formatNumber(gamma),
);
export const formatPercent = orDash(
  (share) => `${share > 0 && share < 1e-3 ? figure(100 * share, 1) : (100 * share).toFixed(1)} %`,
);
export const formatSeconds = orDash((seconds) => {
  if (seconds === 0 || seconds >= 1) return `${figure(seconds, 3)} s`;
  return seconds < 1e-3 ? `${figure(seconds * 1e6, 3)} µs` : `${figure(seconds * 1e3, 3)} ms`;
});
export const formatCount = (count: number): string => count.toLocaleString('en');

const moment = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
export const formatMoment = (iso: string): string => moment.format(new Date(iso));

/** Takes 4000, 4e3, 4k and 0,25. In "4,000" the comma could mean either, so that is no number. */
export function parseNumber(text: string): number | undefined {
  const plain = text.replace(/\s/g, '').replaceAll('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return undefined;
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)(k?)$/i.exec(plain);
  const value = match ? Number(match[1].replace(',', '.')) * (match[2] ? 1000 : 1) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
