// The library of tuned sections. Each is a ratio of polynomials in s, of degree two at most, whose
// coefficients are sums of products of its settings: response, realization and derivatives all follow.
import { toHz } from '../../base/numbers.ts';

/** factor · Π settingᵉˣᵖᵒⁿᵉⁿᵗ · sᵖᵒʷᵉʳ. */
export interface Term<Key = string> {
  readonly power: number;
  readonly factor: number;
  readonly settings: readonly (readonly [key: Key, exponent: number])[];
}

export type Quantity =
  /** The controller's output over its input, times seconds to this power. */
  | { readonly kind: 'gain'; readonly seconds: -1 | 0 | 1 }
  | { readonly kind: 'frequency' }
  /** Tuned within `range` unless the user bounds it. */
  | { readonly kind: 'damping'; readonly range: readonly [number, number] }
  | { readonly kind: 'coefficient' };

export interface SectionForm {
  readonly fields: Readonly<Record<string, Quantity>>;
  readonly numerator: readonly Term[];
  readonly denominator: readonly Term[];
  /** Whether it is also divided by s. */
  readonly integrates?: boolean;
}

const term = (power: number, factor: number, settings: Record<string, number> = {}): Term => ({
  power,
  factor,
  settings: Object.entries(settings),
});

const ONE = [term(0, 1)];
/** setting · (s/ω)ᵖᵒʷᵉʳ. */
const overCorner = (power: number, hz: string, settings = {}, factor = 1): Term =>
  term(power, factor * toHz(1) ** power, { ...settings, [hz]: -power });
const corner = (hz: string): Term[] => [...ONE, overCorner(1, hz)];
const quadratic = (hz: string, damping: string): Term[] => [
  ...ONE,
  overCorner(1, hz, { [damping]: 1 }, 2),
  overCorner(2, hz),
];
const freeTerms = (...names: string[]): Term[] =>
  names.map((name, power) => overCorner(power, 'poleHz', { [name]: 1 }));
const gains = (...names: string[]): Term[] =>
  names.map((name, power) => term(power, 1, { [name]: 1 }));

/** Ranges that drives accept. A sharper filter would also be undone by a slight drift of the machine. */
export const LOW_PASS_DAMPING = [0.1, 5] as const;
export const SHARP_DAMPING = [0.01, 2] as const;
export const BROAD_DAMPING = [0.1, 2] as const;
/** As for any fixed order, and up to two real poles that lie far apart. */
const FREE_DAMPING = [0.02, 100] as const;

const frequency = { kind: 'frequency' } as const;
const coefficient = { kind: 'coefficient' } as const;
const gain = (seconds: -1 | 0 | 1): Quantity => ({ kind: 'gain', seconds });
const damping = (range: readonly [number, number]): Quantity => ({ kind: 'damping', range });
const pidFields = { kp: gain(0), ki: gain(-1), kd: gain(1) };

const notch = (zeroDamping: Quantity, poleDamping: Quantity): SectionForm => ({
  fields: { zeroHz: frequency, zeroDamping, poleHz: frequency, poleDamping },
  numerator: quadratic('zeroHz', 'zeroDamping'),
  denominator: quadratic('poleHz', 'poleDamping'),
});

const forms = {
  gain: { fields: { gain: gain(0) }, numerator: gains('gain'), denominator: ONE },
  pi: {
    fields: { kp: gain(0), ki: gain(-1) },
    numerator: gains('ki', 'kp'),
    denominator: ONE,
    integrates: true,
  },
  pid: {
    fields: pidFields,
    numerator: gains('ki', 'kp', 'kd'),
    denominator: ONE,
    integrates: true,
  },
  'filtered-pid': {
    fields: { ...pidFields, derivativeFilterHz: frequency },
    numerator: [
      ...gains('ki', 'kp', 'kd'),
      overCorner(1, 'derivativeFilterHz', { ki: 1 }),
      { ...overCorner(1, 'derivativeFilterHz', { kp: 1 }), power: 2 },
    ],
    denominator: corner('derivativeFilterHz'),
    integrates: true,
  },
  'lead-lag': {
    fields: { zeroHz: frequency, poleHz: frequency },
    numerator: corner('zeroHz'),
    denominator: corner('poleHz'),
  },
  notch: notch(damping(SHARP_DAMPING), damping(BROAD_DAMPING)),
  'inverse-notch': notch(damping(BROAD_DAMPING), damping(SHARP_DAMPING)),
  'low-pass': {
    fields: { hz: frequency, damping: damping(LOW_PASS_DAMPING) },
    numerator: ONE,
    denominator: quadratic('hz', 'damping'),
  },
  'low-pass-1': { fields: { hz: frequency }, numerator: ONE, denominator: corner('hz') },
  'free-1': {
    fields: { poleHz: frequency, b0: coefficient, b1: coefficient },
    numerator: freeTerms('b0', 'b1'),
    denominator: corner('poleHz'),
  },
  'free-2': {
    fields: {
      poleHz: frequency,
      poleDamping: damping(FREE_DAMPING),
      ...{ b0: coefficient, b1: coefficient, b2: coefficient },
    },
    numerator: freeTerms('b0', 'b1', 'b2'),
    denominator: quadratic('poleHz', 'poleDamping'),
  },
} satisfies Record<string, SectionForm>;

export type FormName = keyof typeof forms;
export const sectionForms: Readonly<Record<FormName, SectionForm>> = forms;

/** A fixed polynomial, given in descending powers. */
export const constantTerms = (coefficients: readonly number[]): Term<never>[] =>
  coefficients.map((factor, k) => ({ power: coefficients.length - 1 - k, factor, settings: [] }));
