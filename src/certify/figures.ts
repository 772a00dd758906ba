/** A lower bound in fewer digits, which is still one. */
export function roundedDown(value: number, digits: number): number {
  const rounded = Number(value.toPrecision(digits));
  if (rounded <= value || !Number.isFinite(value)) return rounded;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  return Number((rounded - step).toPrecision(digits));
}

/** Likewise for an upper bound. */
export const roundedUp = (value: number, digits: number): number => -roundedDown(-value, digits);
