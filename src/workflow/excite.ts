// Runs an `excite` design file, and writes its signals as tables.
import type { Monitor } from '../base/monitor.ts';
import { range } from '../base/numbers.ts';
import { designExcitation, type Excitation } from '../identify/excite/excite.ts';
import { exciteSettingsSchema, type ExciteSettings } from '../identify/excite/settings.ts';
import type { TextFile } from './results.ts';

/** Finer than any converter, and short enough to keep the file small. */
const DIGITS = 10;
const TIME_DIGITS = 13;

export interface ExciteResult extends Omit<Excitation, 'waveforms'> {
  readonly kind: 'excite';
  readonly status: 'ok';
  /** The crest factor. */
  readonly value: number;
  readonly signal: ExciteSettings['signal'];
  readonly sampleRateHz: number;
  /** Seconds per experiment. */
  readonly duration: number;
  readonly waveforms: number[][];
}

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function runExcite(file: ExciteSettings, monitor: Monitor): ExciteResult {
  const settings = exciteSettingsSchema.strip().parse(file);
  const { waveforms, ...excitation } = designExcitation(settings, monitor);
  return {
    kind: 'excite',
    status: 'ok',
    value: excitation.crestFactor,
    signal: settings.signal,
    sampleRateHz: settings.sampleRateHz,
    duration: (waveforms[0].length * excitation.periods) / settings.sampleRateHz,
    ...excitation,
    waveforms: waveforms.map((waveform) => Array.from(waveform, (value) => rounded(value, DIGITS))),
  };
}

/** A table per experiment: the time, and a column per channel. */
export function excitationFiles({
  waveforms,
  gains,
  periods,
  sampleRateHz,
}: ExciteResult): TextFile[] {
  return gains.map((row, experiment) => {
    const names = row.map((_, c) => `excitation${row.length > 1 ? c + 1 : ''}`);
    const cells = waveforms[0].map((_, n) =>
      row.map((gain, c) => rounded(gain * waveforms[c % waveforms.length][n], DIGITS)).join(),
    );
    const lines = range(periods * cells.length).map(
      (n) => `${rounded(n / sampleRateHz, TIME_DIGITS)},${cells[n % cells.length]}\n`,
    );
    return {
      name: gains.length > 1 ? `excitation-${experiment + 1}.csv` : 'excitation.csv',
      text: `Time (s),${names.join()}\n${lines.join('')}`,
    };
  });
}
