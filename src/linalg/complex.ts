export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const polar = (magnitude: number, radians: number): Complex =>
  complex(magnitude * Math.cos(radians), magnitude * Math.sin(radians));

export const abs = (z: Complex): number => Math.hypot(z.re, z.im);
export const arg = (z: Complex): number => Math.atan2(z.im, z.re);
export const conjugate = (z: Complex): Complex => complex(z.re, -z.im);
export const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const subtract = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scale = (z: Complex, factor: number): Complex => complex(z.re * factor, z.im * factor);
export const multiply = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export function divide(a: Complex, b: Complex): Complex {
  // Unit size keeps the squares in range.
  const size = Math.abs(b.re) + Math.abs(b.im);
  const re = b.re / size;
  const im = b.im / size;
  const divisor = size * (re * re + im * im);
  return complex((a.re * re + a.im * im) / divisor, (a.im * re - a.re * im) / divisor);
}

export const exp = (z: Complex): Complex => polar(Math.exp(z.re), z.im);
