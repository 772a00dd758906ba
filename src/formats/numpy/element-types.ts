/** Reads one number at a byte offset. */
export type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

function half(view: DataView, at: number, isLittleEndian: boolean): number {
  const bits = view.getUint16(at, isLittleEndian);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** The 80-bit `longdouble` of x86. Other machines' layouts lack its leading bit, and give NaN. */
function extended(view: DataView, at: number): number {
  const [mantissa, top] = [view.getBigUint64(at, true), view.getUint16(at + 8, true)];
  const exponent = top & 0x7fff;
  if (exponent !== 0 && mantissa >> 63n === 0n) return NaN;
  return (top >> 15 ? -1 : 1) * (Number(mantissa) / 2 ** 63) * 2 ** (exponent - 16383);
}

const GETTERS: Partial<Record<string, Getter>> = {
  b1: (view, at) => Number(view.getUint8(at) !== 0),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, order) => view.getInt16(at, order),
  u2: (view, at, order) => view.getUint16(at, order),
  i4: (view, at, order) => view.getInt32(at, order),
  u4: (view, at, order) => view.getUint32(at, order),
  i8: (view, at, order) => Number(view.getBigInt64(at, order)),
  u8: (view, at, order) => Number(view.getBigUint64(at, order)),
  f2: half,
  f4: (view, at, order) => view.getFloat32(at, order),
  f8: (view, at, order) => view.getFloat64(at, order),
  f12: extended,
  f16: extended,
};

export interface ElementType {
  /** NumPy's letter: `f` for floating point, `c` for complex, `U` for text… */
  readonly letter: string;
  readonly bytes: number;
  readonly isLittleEndian: boolean;
  /** Of a number, or of either part of a complex one. Absent for other types. */
  readonly get?: Getter;
  /** Whether its layout depends on the machine that wrote it. */
  readonly isLongDouble: boolean;
}

/** From a type string of NumPy's array interface, such as `<f8`. */
export function elementType(code: string): ElementType | undefined {
  const found = /^([<>|=]?)([a-zA-Z])(\d{0,9})(?:\[\w+\])?$/.exec(code);
  if (!found) return undefined;
  const [, order, letter, digits] = found;
  const size = Number(digits);
  const get = GETTERS[letter === 'c' ? `f${size / 2}` : `${letter}${size}`];
  const isLongDouble = get === extended;
  return {
    letter,
    bytes: letter === 'U' ? 4 * size : size,
    isLittleEndian: order !== '>',
    get: isLongDouble && order === '>' ? undefined : get,
    isLongDouble,
  };
}
