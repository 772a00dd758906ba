// The C functions that every fixed-point controller is made of. `simulate.ts` mirrors them.
import { LOW_BITS, type WordLength } from './program.ts';

/** Sizes are shifted as unsigned numbers, because C does not define the shifts of negative ones. */
const saturating = (
  bits: number,
): string => `static int${bits}_t add${bits}(int${bits}_t a, int${bits}_t b)
{
    if (b > 0 && a > INT${bits}_MAX - b) return INT${bits}_MAX;
    if (b < 0 && a < -INT${bits}_MAX - b) return -INT${bits}_MAX;
    return a + b;
}

/* value / 2^shift, with halves rounded away from zero. A negative shift multiplies. */
static int${bits}_t shift${bits}(int${bits}_t value, int shift)
{
    const uint${bits}_t most = INT${bits}_MAX;
    uint${bits}_t size = (uint${bits}_t)(value < 0 ? -value : value);
    if (shift > 0) size = ((size >> (shift - 1)) + 1u) >> 1;
    else size = size > (most >> -shift) ? most : size << -shift;
    return value < 0 ? -(int${bits}_t)size : (int${bits}_t)size;
}
`;

export const sumArithmetic = (bits: WordLength): string => `typedef int${bits}_t word;

/* mantissa / 2^shift */
typedef struct {
    word mantissa;
    int shift;
} factor;

/* Every sum saturates, and never takes the one value that has no negative. */
${saturating(64)}
static int64_t add_product(int64_t total, factor by, int32_t value)
{
    return add64(total, shift64((int64_t)by.mantissa * value, by.shift));
}
`;

export const upperHalf = `static int32_t upper_half(int64_t value)
{
    const int64_t half = shift64(value, ${LOW_BITS});
    return (int32_t)(half > INT32_MAX ? INT32_MAX : half < -INT32_MAX ? -INT32_MAX : half);
}
`;

export function sectionArithmetic(bits: WordLength): string {
  const [add, shift, most] = [`add${2 * bits}`, `shift${2 * bits}`, `INT${bits}_MAX`];
  return `typedef int${2 * bits}_t wide;

/*
 * (b0 + b1/q + b2/q^2) / (2^shift + a1/q + a2/q^2) with q = z - origin. Origin 0 is the usual
 * biquad; origin 1 is the delta form. The gain at 0 Hz is kept for the reset.
 */
typedef struct {
    int origin, shift;
    word b0, b1, b2, a1, a2;
    factor steady;
} section;
${bits === 16 ? `\n${saturating(32)}` : ''}
static word to_word(int64_t value)
{
    return (word)(value > ${most} ? ${most} : value < -${most} ? -${most} : value);
}

/*
 * Transposed direct form II. What rounding takes off y is fed back with it, so that the poles do
 * not amplify the rounding or keep it circling. Two products together always fit a wide.
 */
static word section_step(const section *c, wide *s, word x)
{
    const wide exact = ${add}((wide)c->b0 * x, s[0]);
    const word y = to_word(${shift}(exact, c->shift));
    const wide rest = to_word(${add}(exact, -${shift}(y, -c->shift)));
    const wide first = ${add}((wide)c->b1 * x - (wide)c->a1 * y, -${shift}(c->a1 * rest, c->shift));
    const wide second = ${add}((wide)c->b2 * x - (wide)c->a2 * y, -${shift}(c->a2 * rest, c->shift));
    s[0] = ${add}(c->origin ? s[0] : 0, ${add}(first, s[1]));
    s[1] = ${add}(c->origin ? s[1] : 0, second);
    return y;
}

/* Loads the states as if x had stood for long. */
static word section_settle(const section *c, wide *s, word x)
{
    const word y = to_word(add_product(0, c->steady, x));
    s[0] = ${add}(${shift}(y, -c->shift), -((wide)c->b0 * x));
    if (c->origin == 1 && c->a2 != 0) s[1] = (wide)c->a1 * y - (wide)c->b1 * x;
    else s[1] = (wide)c->b2 * x - (wide)c->a2 * y;
    return y;
}
`;
}
