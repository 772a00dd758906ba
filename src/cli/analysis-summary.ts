// A model's norms and margins, as text for a person to read.
import { toDecibels } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { AnalyzeResult } from '../workflow/results.ts';
import { row, section } from './summary-rows.ts';

export function analysisSummary({
  stable,
  hinfNorm,
  peakHz,
  h2Norm,
  gainMargins,
  phaseMargins,
}: AnalyzeResult): string[] {
  const norm = (value: number | null): string =>
    value !== null && value < Infinity ? figure(value, 8) : 'infinite';
  const where =
    peakHz === null
      ? ''
      : peakHz < Infinity
        ? ` at ${figure(peakHz, 6)} Hz`
        : ' at infinite frequency';
  const listed = (title: string, lines: string[]): string[] =>
    section(title, lines.length > 0 ? lines : ['  none']);
  return [
    ...(stable === null
      ? ['A response: it has margins, but no poles to judge']
      : [
          `The model is ${stable ? 'stable' : 'not stable'}`,
          row('H∞ norm', norm(hinfNorm) + where),
          row('H2 norm', norm(h2Norm)),
        ]),
    ...listed(
      'Gain margins, as a loop gain',
      gainMargins.map(({ factor, hz }) =>
        row(`${figure(hz, 6)} Hz`, `× ${figure(factor, 6)} (${figure(toDecibels(factor))} dB)`),
      ),
    ),
    ...listed(
      'Phase margins',
      phaseMargins.map(({ degrees, hz }) => row(`${figure(hz, 6)} Hz`, `${figure(degrees, 5)}°`)),
    ),
  ];
}
