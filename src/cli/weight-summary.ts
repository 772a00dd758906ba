// The part of a design's summary that tells what its weights were and what they bought.
import { figure } from '../base/phrases.ts';
import type { DesignResult } from '../workflow/results.ts';
import { row, section } from './summary-rows.ts';

const decibels = (value: number): string => `${figure(value, 3)} dB`;

export function weightSummary({ spectra = [], rejections = [], goals }: DesignResult): string[] {
  const onAxis = (axis: number): string => (goals.length > 1 ? `, axis ${axis}` : '');
  return [
    ...spectra.flatMap(({ file, signal, axis, bandHz, peaks, rmsErrorDb, worstErrorDb }) =>
      section(`The weight from ${signal} in ${file}${onAxis(axis)}`, [
        row('Band', `${figure(bandHz[0])} to ${figure(bandHz[1])} Hz`),
        row(
          `Fit of order ${2 * peaks.length}`,
          `off by ${figure(rmsErrorDb, 2)} dB rms, ${figure(worstErrorDb, 2)} dB at worst`,
        ),
        ...peaks.map(({ hz, db, widthHz = NaN }) =>
          row(`Peak at ${figure(hz)} Hz`, `${decibels(db)}, ${figure(widthHz, 3)} Hz wide`),
        ),
      ]),
    ),
    ...section(
      'The sensitivity at the peaks',
      rejections.map(({ axis, hz, sensitivityDb, boundDb }) =>
        row(
          `${figure(hz)} Hz${onAxis(axis)}`,
          `${decibels(sensitivityDb)}${Number.isFinite(boundDb) ? ` (γ bounds it at ${decibels(boundDb)})` : ''}`,
        ),
      ),
    ),
  ];
}
