import { InputError } from '../base/errors.ts';
import { listed } from '../base/phrases.ts';

/** The file is sound, but how to read it is open. The message names the flag that settles it. */
export class ChoiceNeeded extends InputError {
  override name = 'ChoiceNeeded';
}

/** The file is sound, but none of its variables is a response or a model. */
export class HoldsNoResponse extends InputError {
  override name = 'HoldsNoResponse';
}

/** The file holds signals in time, where a response or model was wanted. */
export class HoldsTimeRecords extends HoldsNoResponse {
  override name = 'HoldsTimeRecords';

  constructor(file: string, contents: string) {
    super(
      `${file} holds no response or model, but what look like time records (${contents}): use "loopwright estimate" to turn them into a response.`,
    );
  }
}

/** Runs a reading whose refusal is an expected outcome, reported as `undefined`. */
export function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const MOST_LISTED = 12;

/** Candidates for a message; a long list is cut. */
export function shortList(items: readonly string[], conjunction: 'and' | 'or'): string {
  const rest = items.length - MOST_LISTED;
  return listed(rest > 1 ? [...items.slice(0, MOST_LISTED), `${rest} more`] : items, conjunction);
}
