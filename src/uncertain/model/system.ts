// A linear system whose matrices depend on uncertain parameters.
import { InputError } from '../../base/errors.ts';
import { compileExpression } from '../../base/expression.ts';
import { limits } from '../../base/limits.ts';
import type { Region } from '../../certify/checker/certificate.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import type { SampleTime, StateSpace } from '../../lti/state-space.ts';
import { namesOf } from '../../sos/domain.ts';
import { evaluator, requireShape, type Formulas, type Point } from './formulas.ts';
import {
  formAt,
  fractionAlgebra,
  matrixForm,
  parameterForms,
  type LinearFraction,
} from './linear-fraction.ts';
import { widenedRegion } from './region.ts';
import type { TypedSystem } from './settings.ts';

/** The parameters close w = Δ·z around its first inputs and outputs. */
export interface Pulled {
  readonly system: StateSpace;
  readonly channels: readonly number[];
}

export interface UncertainSystem {
  readonly region: Region;
  /** Per second; `null` for any rate. */
  readonly rates: readonly (number | null)[];
  readonly states: number;
  readonly Ts: SampleTime;
  /** [A, B; C, D], where it was typed. */
  readonly formulas?: Formulas;
  readonly pulled: () => Pulled;
  /** With the parameters frozen; `undefined` where an entry divides by zero. */
  readonly at: (point: Point) => StateSpace | undefined;
}

const systemIn = (M: Matrix, n: number, Ts: SampleTime): StateSpace => ({
  A: M.slice([0, n], [0, n]),
  B: M.slice([0, n], [n]),
  C: M.slice([n], [0, n]),
  D: M.slice([n], [n]),
  Ts,
});

function pulledFrom({ A, B, C, D, channels }: LinearFraction, n: number, Ts: SampleTime): Pulled {
  const own = systemIn(D, n, Ts);
  return {
    channels,
    system: {
      ...own,
      B: Matrix.beside(C.slice([0, n]), own.B),
      C: Matrix.stacked(B.slice(ALL, [0, n]), own.C),
      D: Matrix.blocks([
        [A, B.slice(ALL, [n])],
        [C.slice([n]), own.D],
      ]),
    },
  };
}

/** The form of [A, B; C, D]. */
export function formOf({ system: { A, B, C, D }, channels }: Pulled): LinearFraction {
  const [inner, outer] = [[0, channels.length], [channels.length]] as const;
  return {
    A: D.slice(inner, inner),
    B: Matrix.beside(C.slice(inner), D.slice(inner, outer)),
    C: Matrix.stacked(B.slice(ALL, inner), D.slice(outer, inner)),
    D: Matrix.blocks([
      [A, B.slice(ALL, outer)],
      [C.slice(outer), D.slice(outer, outer)],
    ]),
    Ts: null,
    channels,
  };
}

export function fromPulled(
  pulled: Pulled,
  { region, rates }: Pick<UncertainSystem, 'region' | 'rates'>,
): UncertainSystem {
  const [form, { A, Ts }] = [formOf(pulled), pulled.system];
  const at = (point: Point): StateSpace | undefined => {
    const M = formAt(form, point);
    return M?.isFinite() ? systemIn(M, A.rows, Ts) : undefined;
  };
  return { region, rates, states: A.rows, Ts, pulled: () => pulled, at };
}

export function requireFewStates(count: number): void {
  if (count <= limits.uncertainStates) return;
  throw new InputError(
    `The uncertain system has ${count} states, and the limit is ${limits.uncertainStates}: reduce the model.`,
  );
}

function joinedFormulas({ A, B, C, D }: TypedSystem): Formulas {
  const n = requireShape(A, 'A', A.length, A.length).length;
  requireFewStates(n);
  if (!B && !C && !D) return A;
  if (!B || !C) throw new InputError('Give both B and C, or neither.');
  const [inputs, outputs] = [
    requireShape(B, 'B', n)[0].length,
    requireShape(C, 'C', C.length, n).length,
  ];
  const direct = D ? requireShape(D, 'D', outputs, inputs) : C.map(() => B[0].map(() => 0));
  return [...A.map((row, i) => [...row, ...B[i]]), ...C.map((row, i) => [...row, ...direct[i]])];
}

export function typedSystem(
  typed: TypedSystem,
  region: Region,
  rates: readonly (number | null)[],
): UncertainSystem {
  const [formulas, states, Ts] = [joinedFormulas(typed), typed.A.length, typed.Ts ?? null];
  const valueAt = evaluator(formulas, region.parameters);
  const [names, forms] = [namesOf(region.parameters), parameterForms(region.parameters)];
  let pulled: Pulled | undefined;
  return {
    ...{ region, rates, states, Ts, formulas },
    pulled: () =>
      (pulled ??= pulledFrom(
        matrixForm(
          formulas.map((row) =>
            row.map((formula) => compileExpression(formula, names, fractionAlgebra)(forms)),
          ),
        ),
        states,
        Ts,
      )),
    at(point) {
      const M = valueAt(point);
      return M.isFinite() ? systemIn(M, states, Ts) : undefined;
    },
  };
}

/** Over a set `factor` times as large. */
export function widened(uncertain: UncertainSystem, factor: number): UncertainSystem {
  return {
    ...uncertain,
    region: widenedRegion(uncertain.region, factor),
    at: (point) => uncertain.at(point.map((value) => factor * value)),
    pulled() {
      const { system, channels } = uncertain.pulled();
      const [C, D] = [system.C, system.D].map((matrix) =>
        matrix.map((value, i) => (i < channels.length ? factor * value : value)),
      );
      return { channels, system: { ...system, C, D } };
    },
  };
}
