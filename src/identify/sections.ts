import { ascending, sum } from '../base/numbers.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { Spectrum } from './lines.ts';

/** One or two poles: the roots of 1 + x, or of 1 + 2·damping·x + x², in x = s/omega. */
export interface Section {
  /** In rad/s. */
  readonly omega: number;
  /** `null` for one real pole. From 1 up, two real poles. Negative, as `omega` of one pole, if unstable. */
  readonly damping: number | null;
}

/** Real poles within this ratio share a section, in which they can coincide or turn complex. */
const CLOSE_POLES = 3;

export const realPole = (omega: number): Section => ({ omega, damping: null });
export const orderOf = (section: Section): number => (section.damping === null ? 1 : 2);
export const totalOrder = (sections: readonly Section[]): number => sum(sections.map(orderOf));

export const isUnstable = ({ omega, damping }: Section): boolean => omega * (damping ?? 1) < 0;

export const slowestFirst = (sections: readonly Section[]): Section[] =>
  sections.toSorted((a, b) => Math.abs(a.omega) - Math.abs(b.omega));

/** The same poles with each real one in a section of its own. */
export const withRealPolesApart = (sections: readonly Section[]): Section[] =>
  slowestFirst(
    sections.flatMap((section) => {
      const { omega, damping } = section;
      if (damping === null || Math.abs(damping) < 1) return [section];
      const spread = damping + Math.sign(damping) * Math.sqrt(damping ** 2 - 1);
      return [realPole(omega / spread), realPole(omega * spread)];
    }),
  );

/** Groups poles, with both of each pair listed. Unstable ones get a negative omega or damping. */
export function sectionsOf(poles: readonly Complex[]): Section[] {
  const sections: Section[] = poles
    .filter((pole) => pole.im > 0)
    .map((pole) => ({ omega: abs(pole), damping: -pole.re / abs(pole) }));
  const reals = poles.flatMap((pole) => (pole.im === 0 ? [-pole.re] : [])).sort(ascending);
  for (let i = 0; i < reals.length; i++) {
    if (reals[i] > 0 && reals[i + 1] < CLOSE_POLES * reals[i]) {
      const omega = Math.sqrt(reals[i] * reals[i + 1]);
      sections.push({ omega, damping: (reals[i] + reals[++i]) / (2 * omega) });
    } else sections.push(realPole(reals[i]));
  }
  return slowestFirst(sections);
}

export function denominatorAt({ omega, damping }: Section, radPerSecond: number): Complex {
  const x = radPerSecond / omega;
  return damping === null ? complex(1, x) : complex(1 - x * x, 2 * damping * x);
}

/** 1/d, and x/d for two poles, at each x = j·omega/unit. [d₀] is d₀ + x, and [d₀, d₁] is d₀ + d₁·x + x². */
export function fractionsOver(
  denominator: readonly number[],
  omega: Float64Array,
  unit: number,
): Spectrum[] {
  const [d0, linear, square] =
    denominator.length > 1 ? [denominator[0], denominator[1], 1] : [denominator[0], 1, 0];
  const both = new Float64Array(4 * omega.length);
  const count = 2 * omega.length;
  for (let i = 0; i < count; i += 2) {
    const x = omega[i >> 1] / unit;
    const re = d0 - square * x * x;
    const im = linear * x;
    const inverse = 1 / (re * re + im * im);
    both[i] = re * inverse;
    both[i + 1] = -im * inverse;
    both[count + i] = x * im * inverse;
    both[count + i + 1] = x * re * inverse;
  }
  return denominator.map((_, power) => both.subarray(power * count, (power + 1) * count));
}

/** The section's partial fractions at each frequency. */
export const fractionsOf = ({ omega, damping }: Section, frequencies: Float64Array): Spectrum[] =>
  fractionsOver(damping === null ? [1] : [1, 2 * damping], frequencies, omega);

/** The block-diagonal A, and the B, whose states are the fractions of the sections in turn. */
export function modalForm(sections: readonly Section[]): { A: Matrix; B: Matrix } {
  const n = totalOrder(sections);
  const [A, B] = [Matrix.zeros(n), Matrix.zeros(n, 1)];
  let at = 0;
  for (const section of sections) {
    const { omega, damping } = section;
    const block = Matrix.from(
      damping === null
        ? [[-1]]
        : [
            [0, 1],
            [-1, -2 * damping],
          ],
    );
    A.setBlock(at, at, block.scaled(omega));
    at += orderOf(section);
    B.set(at - 1, 0, omega);
  }
  return { A, B };
}
