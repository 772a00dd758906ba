/** Says what is wrong with a number, if anything is. */
export type Rule = (value: number) => string | undefined;

export const positive: Rule = (value) => (value > 0 ? undefined : 'Enter a number above 0.');
export const notNegative: Rule = (value) => (value >= 0 ? undefined : 'Enter 0 or more.');

export const wholeNumber =
  (least: number, most: number): Rule =>
  (value) =>
    Number.isInteger(value) && value >= least && value <= most
      ? undefined
      : `Enter a whole number from ${least} to ${most}.`;

export const between =
  (low: number, high: number, complaint: string): Rule =>
  (value) =>
    positive(value) ?? (value > low && value < high ? undefined : complaint);

export const upTo =
  (most: number): Rule =>
  (value) =>
    positive(value) ?? (value <= most ? undefined : `Enter ${most} or less.`);

export const seedRule = wholeNumber(0, 2 ** 32 - 1);
