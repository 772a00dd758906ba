import { figure } from '../base/phrases.ts';
import type { AxisSpec } from './types.ts';

const withMinusSigns = (text: string): string => text.replaceAll('-', '−').replace('e+', 'e');

export const formatNumber = (value: number, digits = 4): string =>
  Number.isFinite(value) ? withMinusSigns(figure(value, digits)) : '–';

function withPrefix(hz: number, digits: number): [string, string] {
  const size = Math.abs(Number(hz.toPrecision(digits)));
  if (size >= 1e6) return [formatNumber(hz / 1e6, digits), 'M'];
  if (size >= 1e3) return [formatNumber(hz / 1e3, digits), 'k'];
  return [formatNumber(hz, digits), ''];
}

export const formatTick = (value: number, unit?: string): string =>
  unit === 'Hz' ? withPrefix(value, 10).join('') : formatNumber(value, 10);

export const isDegrees = (unit?: string): boolean => unit === '°' || unit === 'deg';

export const formatFixed = (value: number, decimals: number): string =>
  Math.abs(value) < 1e5
    ? withMinusSigns(Number(value.toFixed(decimals)).toFixed(decimals))
    : formatNumber(value, 3);

export function formatValue(value: number, unit?: string, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  if (unit === 'dB') return `${formatFixed(value, 1)} dB`;
  if (isDegrees(unit)) return `${formatFixed(value, 1)}°`;
  if (unit === 'Hz') return `${withPrefix(value, digits).join(' ')}Hz`;
  return unit ? `${formatNumber(value, digits)} ${unit}` : formatNumber(value, digits);
}

export const axisTitle = ({ label, unit }: AxisSpec): string =>
  unit ? `${label} (${unit})` : label;

/** A generous estimate for the axes' small type; measuring would force a layout. */
export const textWidth = (text: string): number => 6.4 * text.length;
