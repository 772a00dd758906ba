// What can be measured of a loop on frequency lines: the weighted problem, or one response under a bound.
import { range, toRadPerSecond } from '../../base/numbers.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { boundAt, type BoundedResponse, type ResponseBound } from '../../specify/hard-limits.ts';
import type { LoopUnits } from '../../specify/scaling.ts';

/** The four-block problem, which is affine in G, by its scaled plants for G = 0 and G = I. */
export interface WeightedProbe {
  readonly withoutPlant: ContinuousPlant;
  readonly withUnitPlant: ContinuousPlant;
}

/** ‖response − centre·I‖ over radius, and over the bound if there is one. */
export interface DiskProbe extends Partial<Pick<ResponseBound, 'entry' | 'points'>> {
  readonly response: BoundedResponse;
  readonly centre?: Complex;
  readonly radius: number;
  /** Reads x/(1 − x) for a diagonal entry x of S: one over that axis's loop gain, with the others closed. */
  readonly isInverseLoopGain?: boolean;
}

export type Probe = WeightedProbe | DiskProbe;

export interface LoopOnLines {
  readonly frequencyHz: readonly number[];
  readonly G: ComplexStack;
  readonly K: ComplexStack;
  readonly S: ComplexStack;
  readonly SG: ComplexStack;
  /** Of I + G·K. */
  readonly determinants: readonly Complex[];
}

export function loopOnLines(
  frequencyHz: readonly number[],
  G: ComplexStack,
  K: ComplexStack,
): LoopOnLines {
  const { inverses: S, determinants } = G.times(K).shifted(complex(1)).inverted();
  return { frequencyHz, G, K, S, SG: S.times(G), determinants };
}

/** Under K + Δ the probe reads value + left·Δ·(I − inner·Δ)⁻¹·right. */
export interface Reading {
  readonly value: ComplexStack;
  readonly factors: () => Record<'left' | 'inner' | 'right', ComplexStack>;
}

/** The signals around G in the user's units: e = R·w − G·(V·w + u) and z = Zw·w + Zu·u + Ze·e. */
export function weightsAt(
  { withoutPlant, withUnitPlant }: WeightedProbe,
  units: LoopUnits,
  frequencyHz: readonly number[],
): Record<'R' | 'V' | 'Zw' | 'Zu' | 'Ze', ComplexStack> {
  const [nw, nz, m] = [
    disturbanceCount(withoutPlant),
    errorCount(withoutPlant),
    withoutPlant.controls,
  ];
  const points = frequencyHz.map((hz) => complex(0, toRadPerSecond(hz) / units.radPerSecond));
  const [P0, P1] = [withoutPlant, withUnitPlant].map(
    ({ system }) => new ComplexStack(system.D.rows, system.D.columns, prepareSweep(system)(points)),
  );
  const [w, u, z, e] = [[0, nw], [nw], [0, nz], [nz, nz + m]] as const;
  const fall = P0.plus(P1, -1);
  const [R, Ze] = [P0.slice(e, w), fall.slice(z, u)];
  const gains = (values: readonly number[], power: number): ComplexStack =>
    ComplexStack.repeated(points.length, Matrix.diagonal(values.map((value) => value ** power)));
  return {
    R: gains(units.measurements, -1).times(R),
    V: gains(units.controls, 1).times(fall.slice(e, w)),
    Zw: P0.slice(z, w).plus(Ze.times(R), -1),
    Zu: P0.slice(z, u).times(gains(units.controls, -1)),
    Ze: Ze.times(gains(units.measurements, 1)),
  };
}

type Reader = (loop: LoopOnLines) => Reading;

function weightedReader(
  probe: WeightedProbe,
  units: LoopUnits,
  frequencyHz: readonly number[],
): Reader {
  const { R, V, Zw, Zu, Ze } = weightsAt(probe, units, frequencyHz);
  return ({ K, S, SG }) => {
    const error = S.times(R).plus(SG.times(V), -1);
    const byError = Zu.times(K).plus(Ze);
    return {
      value: Zw.plus(byError.times(error)),
      factors: () => ({ left: Zu.plus(byError.times(SG), -1), inner: SG.negated(), right: error }),
    };
  };
}

const closed = (
  value: ComplexStack,
  left: () => ComplexStack,
  right: ComplexStack,
  SG: ComplexStack,
): Reading => ({
  value,
  factors: () => ({ left: left(), inner: SG.negated(), right }),
});

const responseReaders: Record<BoundedResponse, Reader> = {
  S: ({ S, SG }) => closed(S, () => SG.negated(), S, SG),
  T: ({ K, S, SG }) => closed(SG.times(K), () => SG, S, SG),
  SG: ({ SG }) => closed(SG, () => SG.negated(), SG, SG),
  KS: ({ K, S, SG }) => closed(K.times(S), () => K.times(SG).negated().shifted(complex(1)), S, SG),
  L: ({ G, K }) => ({
    value: G.times(K),
    factors() {
      const inner = ComplexStack.zeros(G.count, G.rows, G.columns);
      return { left: G, inner, right: inner.shifted(complex(1)) };
    },
  }),
};

/** x/(1 − x), for the reading x of one entry. */
function overComplement({ value, factors }: Reading): Reading {
  const { inverses } = value.negated().shifted(complex(1)).inverted();
  return {
    value: value.times(inverses),
    factors() {
      const { left, inner, right } = factors();
      const over = right.times(inverses);
      return { left: inverses.times(left), inner: inner.plus(over.times(left)), right: over };
    },
  };
}

export function diskReader(probe: DiskProbe, frequencyHz: readonly number[]): Reader {
  const { response, entry, centre, radius, points } = probe;
  const decibelsAt = points ? boundAt(points) : (): number => 0;
  const weights = frequencyHz.map((hz) => complex(10 ** (-decibelsAt(hz) / 20) / radius));
  const [rows, columns] = range(2).map((side) =>
    entry ? ([entry[side] - 1, entry[side]] as const) : ALL,
  );
  const weighted = (part: ComplexStack): ComplexStack => part.scaled((k) => weights[k]);
  return (loop) => {
    const whole = responseReaders[response](loop);
    const part: Reading = {
      value: whole.value.slice(rows, columns),
      factors() {
        const { left, inner, right } = whole.factors();
        return { left: left.slice(rows, ALL), inner, right: right.slice(ALL, columns) };
      },
    };
    const { value, factors } = probe.isInverseLoopGain ? overComplement(part) : part;
    return {
      value: weighted(centre ? value.shifted(complex(-centre.re, -centre.im)) : value),
      factors() {
        const { left, ...others } = factors();
        return { left: weighted(left), ...others };
      },
    };
  };
}

/** Prepares a probe for any loop on these lines. */
export const readerOf = (probe: Probe, units: LoopUnits, frequencyHz: readonly number[]): Reader =>
  'response' in probe ? diskReader(probe, frequencyHz) : weightedReader(probe, units, frequencyHz);
