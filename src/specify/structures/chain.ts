// Chains of blocks as the tuner sees them. Frequencies and dampings are tuned as logarithms, which keeps
// the controller stable; a value that may change sign as its asinh, which is a logarithm away from zero.
import { clamp, toHz } from '../../base/numbers.ts';
import { realizeChain, respondChain } from '../chain/controller.ts';
import { innerUnits, type ChainPlan, type PlannedParameter } from '../chain/plan.ts';
import type { FormName } from '../chain/sections.ts';
import { filterBand, GAIN_RANGE, type FilterLimits } from './filter-limits.ts';
import { recordRecipe } from './recipe.ts';
import type { Candidate, Structure } from './structure.ts';

export interface ChainStructure extends Structure {
  /** The values of all the plan's parameters, in the user's units. */
  read(parameters: readonly number[]): number[];
}

/** The value at `place` is unit·exp(x), or unit·sinh(x) if it is signed. */
interface Coordinate {
  readonly place: number;
  readonly unit: number;
  readonly isSigned: boolean;
  /** Of the value. */
  readonly low: number;
  readonly high: number;
}

/** `values` holds those that are not tuned. */
interface ChainLayout {
  readonly plan: ChainPlan;
  readonly values: readonly number[];
  readonly coordinates: readonly Coordinate[];
}

export interface ChainLimits extends FilterLimits {
  /** Whether the gains on the diagonal keep the signs that they start with, as a drive's PID does. */
  readonly keepsSigns: boolean;
}

/** The other sections shape the loop at low frequency too, as a lag or a leaky integrator does. */
const FILTERS: readonly FormName[] = ['filtered-pid', 'low-pass', 'notch', 'inverse-notch'];
/** A signed value moves in even steps up to this share of its natural size. */
const LINEAR_RANGE = 0.2;

/** The default range, with the user's bounds in the place of its ends. */
function rangeOf(
  { bounds }: PlannedParameter,
  [least, most]: readonly number[],
): { low: number; high: number } {
  const high = bounds[1] ?? Math.max(most, bounds[0] ?? -Infinity);
  return { low: bounds[0] ?? Math.min(least, high), high };
}

function coordinate(
  parameter: PlannedParameter,
  start: number,
  size: number,
  limits: { readonly band: readonly number[]; readonly keepsSign: boolean },
): Omit<Coordinate, 'place'> {
  const { quantity, bounds } = parameter;
  if (quantity.kind === 'frequency' || quantity.kind === 'damping') {
    const usual = quantity.kind === 'damping' ? quantity.range : limits.band;
    const { low, high } = rangeOf(parameter, usual);
    const least = low || Math.min(usual[0], high) / GAIN_RANGE;
    return { unit: clamp(start, least, high), isSigned: false, low: least, high };
  }
  const isBounded = bounds.some((bound) => bound !== null);
  if (quantity.kind === 'gain' && limits.keepsSign && start !== 0 && !isBounded) {
    const ends = [start / GAIN_RANGE, start * GAIN_RANGE];
    return { unit: start, isSigned: false, low: Math.min(...ends), high: Math.max(...ends) };
  }
  const reach = GAIN_RANGE * Math.max(size, Math.abs(start));
  const sided = quantity.kind === 'gain' && limits.keepsSign ? Math.sign(start) : 0;
  const unit = quantity.kind === 'gain' && start !== 0 ? Math.abs(start) : size;
  return {
    unit: LINEAR_RANGE * unit,
    isSigned: true,
    ...rangeOf(parameter, [sided > 0 ? 0 : -reach, sided < 0 ? 0 : reach]),
  };
}

function coordinatesOf(
  plan: ChainPlan,
  start: readonly number[],
  limits: ChainLimits,
): Coordinate[] {
  const { radPerSecond, controls, measurements } = plan.units;
  const { outputs, inputs } = innerUnits(plan);
  const [wide, ofFilters] = [[limits.slowest, limits.fastest], filterBand(limits)].map((band) =>
    band.map((frequency) => toHz(frequency * radPerSecond)),
  );
  const of = (place: number, size: number, keepsSign = false, form?: FormName): Coordinate[] => {
    const parameter = plan.parameters[place];
    if (parameter.isLocked) return [];
    const isAskedLower = (parameter.bounds[1] ?? Infinity) <= ofFilters[0];
    const band = form && FILTERS.includes(form) && !isAskedLower ? ofFilters : wide;
    return [{ place, ...coordinate(parameter, start[place], size, { band, keepsSign }) }];
  };
  const ofEntries = plan.entries.flatMap(({ output, input, sections }) => {
    const bare = sections.filter(({ form, integrates }) => integrates && !form).length;
    const gain = outputs[output] * inputs[input] * radPerSecond ** bare;
    return sections.flatMap(({ form, places }) =>
      Object.values(places).flatMap((place) => {
        const { quantity } = plan.parameters[place];
        const size = quantity.kind === 'gain' ? gain / radPerSecond ** quantity.seconds : 1;
        return of(place, size, limits.keepsSigns && output === input, form);
      }),
    );
  });
  return [
    ...ofEntries,
    ...(plan.actuatorMatrix ?? []).flatMap((row, i) =>
      row.flatMap((place, j) => of(place, controls[i] / outputs[j])),
    ),
    ...(plan.sensorMatrix ?? []).flatMap((row, i) =>
      row.flatMap((place, j) => of(place, measurements[j] / inputs[i])),
    ),
  ];
}

const positionOf = ({ unit, isSigned }: Coordinate, value: number): number =>
  (isSigned ? Math.asinh : Math.log)(value / unit);

function chainStructure(layout: ChainLayout): ChainStructure {
  const { plan, values, coordinates } = layout;
  const ends = coordinates.map((own) => [positionOf(own, own.low), positionOf(own, own.high)]);
  const read = (parameters: readonly number[]): number[] => {
    const all = [...values];
    coordinates.forEach(({ place, unit, isSigned, low, high }, k) => {
      all[place] = clamp(unit * (isSigned ? Math.sinh : Math.exp)(parameters[k]), low, high);
    });
    return all;
  };
  return {
    lower: ends.map((pair) => Math.min(...pair)),
    upper: ends.map((pair) => Math.max(...pair)),
    read,
    realize: (parameters) => realizeChain(plan, read(parameters)),
    respond(parameters, points) {
      const response = respondChain(plan, read(parameters), points);
      return {
        values: response.values,
        gradient(slopes) {
          const byValue = response.gradient(slopes);
          return coordinates.map(
            ({ place, unit, isSigned }, k) =>
              byValue[place] * unit * (isSigned ? Math.cosh : Math.exp)(parameters[k]),
          );
        },
      };
    },
  };
}

/** The chain with these values, brought within their bounds. Locked parameters keep their own. */
export function chainCandidate(
  plan: ChainPlan,
  start: readonly number[],
  limits: ChainLimits,
): Candidate<ChainStructure> {
  const values = plan.parameters.map(({ isLocked, value }, k) =>
    isLocked ? (value ?? NaN) : start[k],
  );
  const coordinates = coordinatesOf(plan, values, limits);
  const structure = chainStructure({ plan, values, coordinates });
  recordRecipe(structure, 'chain', plan, start, limits);
  return {
    structure,
    parameters: coordinates.map((own) =>
      positionOf(own, clamp(values[own.place], own.low, own.high)),
    ),
  };
}
