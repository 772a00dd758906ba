// From selectors to channels, over all the files.
import { InputError } from '../../base/errors.ts';
import { counted, quoted } from '../../base/phrases.ts';
import { select, type Selection } from '../../formats/records/selector.ts';
import { ChoiceNeeded } from '../../formats/refusals.ts';
import { readSignals, type NamedFile } from '../../formats/signals.ts';
import type { Channel } from '../../identify/estimate/records.ts';

/** A selector, and the files in which it names a signal: each is one experiment or more. */
export interface Located {
  readonly selector: string;
  readonly selections: readonly Selection[];
}

export interface SelectedChannels {
  readonly channels: Channel[];
  /** By file, where it tells. */
  readonly sampleTimes: (number | undefined)[];
  readonly warnings: string[];
}

export function locate(files: readonly NamedFile[], selector: string, flag: string): Located {
  const all = files.flatMap((file) => {
    try {
      return select([file], selector);
    } catch (error) {
      if (error instanceof ChoiceNeeded) return [];
      throw error;
    }
  });
  // U in one file and u in another are two signals, not two experiments.
  const exact = all.filter(({ isExact }) => isExact);
  const selections = exact.length > 0 ? exact : all;
  try {
    return { selector, selections: selections.length > 0 ? selections : [select(files, selector)] };
  } catch (error) {
    if (error instanceof ChoiceNeeded) throw new ChoiceNeeded(`${flag}: ${error.message}`);
    throw error;
  }
}

/** Signals come from the same files or from different ones, or else experiments would be paired wrongly. */
export function checkPairing(
  files: readonly NamedFile[],
  signals: readonly Located[],
  clocks: readonly Selection[],
): void {
  const isIn = (file: NamedFile, { selections }: Located): boolean =>
    selections.some(({ source }) => source === file);
  for (const file of files) {
    const present = signals.filter((signal) => isIn(file, signal));
    if (present.length === 0 && clocks.some(({ source }) => source === file)) continue;
    if (present.length === 0)
      throw new InputError(`${file.name} holds none of the chosen signals: leave it out.`);
    const missing = signals.find(
      (signal) =>
        !present.includes(signal) &&
        present[0].selections.some(({ source }) => isIn(source, signal)),
    );
    if (missing) {
      throw new InputError(
        `${file.name} has ${quoted(present[0].selector)} but no single signal ${quoted(missing.selector)}: every experiment needs all the signals.`,
      );
    }
  }
}

export function readChannels(
  { selector, selections }: Located,
  sampleTime: number | undefined,
): SelectedChannels {
  const signals = selections.map(({ source }) => readSignals([source], selector, { sampleTime }));
  const experiments = signals.flatMap(({ samples }) => samples);
  const [{ label }, count] = [signals[0], experiments[0].length];
  const odd = signals.findIndex(({ samples }) => samples[0].length !== count);
  if (odd >= 0) {
    throw new InputError(
      `${label} has ${counted(count, 'channel')} in ${selections[0].source.name} and ${signals[odd].samples[0].length} in ${selections[odd].source.name}: pick the same ones with indices, as in y(:,2).`,
    );
  }
  return {
    channels: experiments[0].map((_, c) => ({
      name: count > 1 ? `${label}[${c + 1}]` : label,
      samples: experiments.map((channels) => channels[c]),
    })),
    sampleTimes: signals.map((signal) => signal.sampleTime),
    warnings: signals.flatMap(({ warnings }) => warnings),
  };
}
