// Parsed JSON takes many times the memory of its text, so its values are counted first.
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';

/** Stops counting above `most`. */
function countOf(text: string, mark: string, most: number): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0 && count <= most; at = text.indexOf(mark, at + 1))
    count++;
  return count;
}

/** Marks inside strings count too: no file comes near the limits by those. */
export function requireFewValues(text: string, name: string): void {
  const { jsonValues, jsonContainers } = limits;
  if (text.length <= jsonContainers) return;
  const excess =
    countOf(text, '[', jsonContainers) + countOf(text, '{', jsonContainers) > jsonContainers
      ? `${jsonContainers} arrays and objects`
      : countOf(text, ',', jsonValues) >= jsonValues && `${jsonValues} values`;
  if (excess)
    throw new InputError(
      `${name} holds more than ${excess}, the most that is read as JSON: save fewer points or states, or use a table or a MAT-file.`,
    );
}
