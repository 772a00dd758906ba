const [PLUS, MINUS, ZERO] = [0x2b, 0x2d, 0x30];
const [LOWER_D, LOWER_E, CASE_BIT] = [0x64, 0x65, 0x20];

/** So many digits make an exact double, and so do the powers of ten up to the next figure. */
const EXACT_DIGITS = 15;
const EXACT_POWER = 22;
const TENS = Array.from({ length: EXACT_POWER + 1 }, (_, k) => Number(`1e${k}`));
/** Within these powers of ten, the products below neither overflow nor lose their low parts. */
const WIDEST_POWER = 200;
/** A generous bound on the relative error of the two-double product. */
const PRODUCT_ERROR = 2 ** -90;

/** 10ᵏ as the sum of two doubles, from k = −WIDEST_POWER up. */
const WIDE_TENS = Float64Array.from(
  Array.from({ length: 2 * WIDEST_POWER + 1 }, (_, place) => {
    const k = place - WIDEST_POWER;
    const bits = Math.max(0, 128 - Math.floor(k * Math.log2(10)));
    const scaled =
      ((10n ** BigInt(Math.max(k, 0))) << BigInt(bits)) / 10n ** BigInt(Math.max(-k, 0));
    const [high, unit] = [Number(scaled), Number(1n << BigInt(bits))];
    return [high / unit, Number(scaled - BigInt(high)) / unit];
  }).flat(),
);

/** a·b − fl(a·b), exactly, by Dekker's splitting. */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** (lead·10^tailDigits + tail)·10^power, correctly rounded; NaN if too near a tie to be sure. */
function rounded(lead: number, tail: number, tailDigits: number, power: number): number {
  if (tailDigits === 0 && Math.abs(power) <= EXACT_POWER)
    return power < 0 ? lead / TENS[-power] : lead * TENS[power];
  if (tailDigits > EXACT_DIGITS || Math.abs(power) > WIDEST_POWER) return NaN;
  const shifted = lead * TENS[tailDigits];
  const high = shifted + tail;
  const low = tail - (high - shifted) + productError(lead, TENS[tailDigits]);
  const ten = WIDE_TENS[2 * (power + WIDEST_POWER)];
  const tenLow = WIDE_TENS[2 * (power + WIDEST_POWER) + 1];
  const product = high * ten;
  const rest = productError(high, ten) + (high * tenLow + low * ten);
  const doubt = product * PRODUCT_ERROR;
  return product + (rest + doubt) === product + (rest - doubt) ? product + rest : NaN;
}

/** Reads decimal numbers from bytes, to the same doubles as `Number`, without making strings. */
export class NumberScanner {
  at = 0;
  private readonly bytes: Uint8Array;
  private readonly mark: number;

  constructor(bytes: Uint8Array, decimalMark = '.') {
    this.bytes = bytes;
    this.mark = decimalMark.charCodeAt(0);
  }

  /** Passes the number at `at`. Gives NaN, and stays, where there is none. */
  number(): number {
    const { bytes, mark } = this;
    const end = bytes.length;
    let at = this.at;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const first = at;
    let markAt = -1;
    let lead = 0;
    let tail = 0;
    let digits = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (digits < EXACT_DIGITS) lead = 10 * lead + digit;
        else tail = 10 * tail + digit;
        if (lead > 0) digits++;
      } else if (bytes[at] === mark && markAt < 0) markAt = at;
      else break;
    }
    if (at - first === (markAt < 0 ? 0 : 1)) return NaN;
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    this.at = at;
    const power = this.exponent() - decimals;
    const size = rounded(lead, tail, Math.max(0, digits - EXACT_DIGITS), power);
    if (!Number.isNaN(size)) return sign * size;
    const text = new TextDecoder().decode(bytes.subarray(first, this.at));
    return sign * Number(text.replace(',', '.').replace(/d/i, 'e'));
  }

  /** Takes Fortran's D too, where a sign follows it. */
  private exponent(): number {
    const { bytes } = this;
    let at = this.at;
    if (at + 1 >= bytes.length) return 0;
    const letter = bytes[at++] | CASE_BIT;
    const isSigned = bytes[at] === PLUS || bytes[at] === MINUS;
    if (letter !== LOWER_E && !(letter === LOWER_D && isSigned)) return 0;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (isSigned) at++;
    let size = 0;
    for (; at < bytes.length && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; this.at = ++at)
      size = 10 * size + bytes[at] - ZERO;
    return sign * size;
  }
}
