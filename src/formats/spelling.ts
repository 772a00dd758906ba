import { range } from '../base/numbers.ts';

/** One slip is forgiven for every so many letters. */
const LETTERS_PER_SLIP = 3;

/** The same for words that differ only in letter case, outer spaces or how Unicode writes them. */
export const folded = (word: string): string => word.normalize('NFKC').trim().toLowerCase();

/** The known word that folds as `word` does, unless there are several. */
export function onlyAlike(word: string, known: readonly string[]): string | undefined {
  const wanted = folded(word);
  const alike = known.filter((each) => folded(each) === wanted);
  return alike.length === 1 ? alike[0] : undefined;
}

const bare = (word: string): string => folded(word).replace(/[\s_-]/g, '');

const undoubled = (word: string): string => word.replace(/(\p{L})\1/gu, '$1');

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const table = range(a.length + 1).map((i) => range(b.length + 1).map((j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** The known word that `word` most likely misspells, shortens or lengthens. */
export function likelyIntended(word: string, known: readonly string[]): string | undefined {
  const typed = bare(word);
  let [best, fewest]: [string | undefined, number] = [undefined, Infinity];
  for (const candidate of known) {
    const meant = bare(candidate);
    const [shorter, longer] = [typed, meant].sort((a, b) => a.length - b.length);
    const forgiven = Math.floor(shorter.length / LETTERS_PER_SLIP);
    const gap = longer.length - shorter.length;
    const slips = gap > forgiven ? gap : editDistance(typed, meant);
    // A short word has no slip to spare, but a doubled letter is plain all the same.
    const isDoubled = undoubled(typed) === undoubled(meant);
    const isNear = slips <= forgiven || isDoubled || (forgiven > 0 && longer.includes(shorter));
    if (isNear && slips < fewest) [best, fewest] = [candidate, slips];
  }
  return best;
}
