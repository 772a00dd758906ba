/** The nearest of 1, 2 and 5 times a power of ten that is no smaller, or no larger, than the value. */
export function roundStep(value: number, direction: 'up' | 'down'): number {
  const exponent = Math.floor(Math.log10(value));
  const steps = [0.5, 1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`));
  const found =
    direction === 'up'
      ? steps.find((step) => step >= value)
      : steps.findLast((step) => step <= value);
  return found ?? value;
}
