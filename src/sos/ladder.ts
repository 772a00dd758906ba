// Raises the degree of a relaxation while that is worth the time, and refuses one that is hopeless.
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { figure } from '../base/phrases.ts';
import { describeSize, fitsInMemory, type RelaxationSize } from './size.ts';

export interface Ladder {
  /** Rising. */
  readonly degrees: readonly number[];
  readonly sizeAt: (degree: number) => RelaxationSize;
  /** What else would make the problem smaller, as an instruction. */
  readonly advice: string;
}

export interface Patience {
  /** Only this one. */
  readonly degree?: number;
  readonly timeLimit?: number;
}

export interface Rung {
  readonly degree: number;
  readonly size: RelaxationSize;
  /** Whether its time is justified only while the lower degrees have shown nothing. */
  readonly isLastResort: boolean;
}

/** Likely seconds, so that the choice does not depend on the machine. */
const [USUAL, LAST_RESORT] = [12, 240];

export function rungsOf(
  { degrees, sizeAt, advice }: Ladder,
  { degree, timeLimit }: Patience,
): Rung[] {
  const mostSeconds = Math.max(limits.relaxationSeconds, timeLimit ?? 0);
  const isPossible = (size: RelaxationSize): boolean =>
    fitsInMemory(size) && size.seconds <= mostSeconds;
  const first = degree ?? degrees[0];
  if (!isPossible(sizeAt(first))) {
    const smaller = degrees.findLast((one) => one < first && isPossible(sizeAt(one)));
    throw new InputError(
      `A relaxation of degree ${first} is hopeless: ${describeSize(sizeAt(first))}. The limits are ${figure(limits.conicBytes / 2 ** 30, 2)} GiB and ${figure(mostSeconds / 60)} min. ${smaller === undefined ? advice : `Try --degree ${smaller}: ${describeSize(sizeAt(smaller))}.`}`,
    );
  }
  const rungs: Rung[] = [];
  let spent = 0;
  for (const one of degree === undefined ? degrees : [degree]) {
    const size = sizeAt(one);
    spent += size.seconds;
    if (rungs.length > 0 && !(fitsInMemory(size) && spent <= (timeLimit ?? LAST_RESORT))) break;
    rungs.push({
      degree: one,
      size,
      isLastResort: rungs.length > 0 && spent > (timeLimit ?? USUAL),
    });
  }
  return rungs;
}

/** The margins that the squares are kept above zero by, in turn, until the checker accepts them. */
export const MARGINS = [1e-7, 1e-5] as const;
