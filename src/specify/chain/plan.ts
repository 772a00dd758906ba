// A chain laid out for computing: its parameters in one list, which its sections point into. Plain data.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { SampleTime } from '../../lti/state-space.ts';
import type { LoopUnits } from '../scaling.ts';
import { fixedRatios, type Ratio } from './fixed-factors.ts';
import type { ChainSettings, NamedSettings } from './schema.ts';
import { sectionForms, type FormName, type Term } from './sections.ts';
import {
  chainParameters,
  matrixEntryName,
  MATRIX_NAMES,
  namedSections,
  requireParameters,
  type ChainParameter,
} from './settings.ts';

export interface PlannedParameter extends ChainParameter {
  readonly isLocked: boolean;
  readonly bounds: readonly [number | null, number | null];
}

export interface Section extends Ratio {
  /** Absent for a fixed factor. */
  readonly form?: FormName;
  /** Each field's place in the list of parameters. */
  readonly places: Readonly<Record<string, number>>;
}

export interface PlannedEntry {
  /** Counted from 0. */
  readonly output: number;
  readonly input: number;
  readonly sections: readonly Section[];
}

/** Where the controller is to work. */
export interface ChainSite {
  readonly units: LoopUnits;
  readonly Ts: SampleTime;
  /** Whether the plant measures (e; ∫e), so that the controller leaves one integration to it. */
  readonly sharesIntegral: boolean;
}

export interface ChainPlan extends ChainSite {
  readonly parameters: readonly PlannedParameter[];
  readonly entries: readonly PlannedEntry[];
  /** The places of the matrices' entries. */
  readonly actuatorMatrix?: readonly (readonly number[])[];
  readonly sensorMatrix?: readonly (readonly number[])[];
}

function requireSound({ name, value, quantity, isLocked, bounds }: PlannedParameter): void {
  const [low, high] = [bounds[0] ?? -Infinity, bounds[1] ?? Infinity];
  const refuse = (complaint: string): never => {
    throw new InputError(`The parameter ${name} ${complaint}.`);
  };
  if (isLocked && value === undefined)
    refuse(`is locked but has no value: give it one with --set ${name}=VALUE`);
  if (low > high) refuse(`has the bounds ${low} and ${high}: give the lower one first`);
  if (isLocked && value !== undefined && (value < low || value > high))
    refuse(`is held at ${value}, outside its bounds: drop one of the two`);
  if (quantity.kind !== 'frequency' && quantity.kind !== 'damping') return;
  const isPerfectNotch = value === 0 && name.endsWith('zeroDamping');
  if (value !== undefined && !(value > 0) && !isPerfectNotch)
    refuse(`must be above zero, not ${value}`);
  if (high <= 0 || (bounds[0] ?? 0) < 0) refuse('is positive: give it bounds above zero');
}

/** A matrix that is tuned keeps its diagonal, which would only do what the chains' gains do. */
const heldMatrixEntries = (settings: ChainSettings): string[] =>
  MATRIX_NAMES.flatMap((name) => {
    const { values = [], tuned = false } = settings[name] ?? {};
    return values.flatMap((row, i) =>
      row.flatMap((value, j) =>
        !tuned || (i === j && value !== 0) ? matrixEntryName(name, i, j) : [],
      ),
    );
  });

export function planChain(
  settings: ChainSettings,
  site: ChainSite,
  { bounds = {}, locked = [] }: NamedSettings = {},
): ChainPlan {
  const named = chainParameters(settings);
  requireParameters(named, [...locked, ...Object.keys(bounds)]);
  const held = new Set([...locked, ...heldMatrixEntries(settings)]);
  const parameters = named.map((parameter): PlannedParameter => ({
    ...parameter,
    isLocked: held.has(parameter.name),
    bounds: bounds[parameter.name] ?? [null, null],
  }));
  parameters.forEach(requireSound);
  const placeOf = (name: string): number => named.findIndex((other) => other.name === name);
  const entries = settings.entries.map((entry) => ({
    output: entry.output - 1,
    input: entry.input - 1,
    sections: namedSections(settings, entry).flatMap((tuned, at): Section[] => [
      ...fixedRatios(entry.blocks[at], site.Ts).map((ratio) => ({ ...ratio, places: {} })),
      ...tuned.map(({ form, parameters: own }) => {
        const { numerator, denominator, integrates } = sectionForms[form];
        const places = Object.fromEntries(
          Object.entries(own).map(([field, { name }]) => [field, placeOf(name)]),
        );
        const placed = (terms: readonly Term[]): Term<number>[] =>
          terms.map((term) => ({
            ...term,
            settings: term.settings.map(([field, exponent]) => [places[field], exponent]),
          }));
        return {
          ...{ form, places, integrates },
          numerator: placed(numerator),
          denominator: placed(denominator),
        };
      }),
    ]),
  }));
  const [actuatorMatrix, sensorMatrix] = MATRIX_NAMES.map((name) =>
    settings[name]?.values.map((row, i) => row.map((_, j) => placeOf(matrixEntryName(name, i, j)))),
  );
  return { ...site, parameters, entries, actuatorMatrix, sensorMatrix };
}

export const integrates = ({ sections }: PlannedEntry): boolean =>
  sections.some((section) => section.integrates);

/** The scaled controller is left · (the chains, in the user's units) · right. */
export function outerMatrices(
  { actuatorMatrix, sensorMatrix, units }: ChainPlan,
  values: readonly number[],
): { left: Matrix; right: Matrix } {
  const filled = (places: ChainPlan['sensorMatrix'], size: number): Matrix =>
    places ? Matrix.from(places.map((row) => row.map((at) => values[at]))) : Matrix.identity(size);
  const { controls, measurements } = units;
  return {
    left: filled(actuatorMatrix, controls.length).map((value, i) => value / controls[i]),
    right: filled(sensorMatrix, measurements.length).map((value, _, j) => value / measurements[j]),
  };
}

/** The values that were given; NaN for the others. */
export const givenValues = ({ parameters }: ChainPlan): number[] =>
  parameters.map(({ value }) => value ?? NaN);

/** For each output and input of the chains, the gain that is 1 to the scaled plant. */
export function innerUnits(plan: ChainPlan): { outputs: number[]; inputs: number[] } {
  const { left, right } = outerMatrices(plan, givenValues(plan));
  const [outputs, inputs] = [left.T, right].map((M) =>
    range(M.rows).map((i) => 1 / M.slice([i, i + 1]).norm()),
  );
  return { outputs, inputs };
}
