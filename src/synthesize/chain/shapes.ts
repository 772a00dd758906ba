// Classical loop shapes, dealt out over whatever blocks a chain has. They write into a list of values.
import { clamp, toHz } from '../../base/numbers.ts';
import {
  abs,
  add,
  complex,
  conjugate,
  divide,
  multiply,
  type Complex,
} from '../../linalg/complex.ts';
import { respondEntry } from '../../specify/chain/entry.ts';
import type { ChainPlan, PlannedEntry, Section } from '../../specify/chain/plan.ts';
import type { FormName } from '../../specify/chain/sections.ts';
import type { Notch } from '../../specify/structures/pid.ts';
import { neutralNotch, spareNotch } from '../classical-starts.ts';
import type { LoopHint } from './hints.ts';

export interface Shape {
  /** The zeros of the derivative and of the integral action, over the crossover. */
  readonly derivative: number;
  readonly integral: number;
  /** The loop gain at the crossover. */
  readonly gain: number;
  /** Whether the last blocks, not the first, take the zeros. */
  readonly isReversed: boolean;
}

const FLAT_DAMPING = 0.7;
/** Sections of one kind start this far apart, since equal ones would stay equal. */
const STAGGER = 1.4;
/** A zero this many times beyond the roll-off is out of the way. */
const FAR_OUT = 10;

/** Fields that the section lacks are passed over. */
function write(values: number[], { places }: Section, fields: Record<string, number>): void {
  for (const [field, place] of Object.entries(places))
    if (field in fields) values[place] = fields[field];
}

/** Sets a notch, an inverse notch or a free section, at the user's frequency if there is one. */
export function placeNotch(
  plan: ChainPlan,
  values: number[],
  section: Section,
  notch: Notch,
): void {
  const named = ['zeroHz', 'poleHz'].flatMap((field) =>
    field in section.places ? plan.parameters[section.places[field]] : [],
  );
  const hz =
    named.find(({ value }) => value !== undefined)?.value ??
    named.reduce(
      (within, { bounds }) => clamp(within, bounds[0] ?? 0, bounds[1] ?? Infinity),
      toHz(notch.zero.frequency * plan.units.radPerSecond),
    );
  const dampings = [notch.zero.damping, notch.pole.damping];
  const [zeroDamping, poleDamping] =
    section.form === 'inverse-notch' ? dampings.reverse() : dampings;
  write(values, section, {
    ...{ zeroHz: hz, zeroDamping, poleHz: hz, poleDamping },
    ...{ b0: 1, b1: 2 * zeroDamping, b2: 1 },
  });
}

function valueOf(plan: ChainPlan, entry: PlannedEntry, values: number[], s: Complex): Complex {
  const { onError, onIntegral } = respondEntry(entry, values, plan.units.radPerSecond, [s]);
  return add(onError[0], divide(onIntegral[0], s));
}

/** The places of the gains that scale the whole chain. */
export function gainPlaces(plan: ChainPlan, { sections }: PlannedEntry): number[] {
  const gains = sections.map(({ places }) =>
    Object.values(places).filter((place) => plan.parameters[place].quantity.kind === 'gain'),
  );
  const filled = gains.filter((own) => own.length > 0);
  return filled.find((own) => own.every((place) => !plan.parameters[place].isLocked)) ?? filled[0];
}

/** Scales the chain to `share` times the hint's gain at the crossover. */
export function regain(
  plan: ChainPlan,
  entry: PlannedEntry,
  values: number[],
  hint: LoopHint,
  share: number,
): void {
  const factor =
    (share * hint.gain) / abs(valueOf(plan, entry, values, complex(0, hint.crossover)));
  if (Number.isFinite(factor)) for (const place of gainPlaces(plan, entry)) values[place] *= factor;
}

/** Gives each of the entry's parameters a value. Those that the plan has already are kept. */
export function shapeEntry(
  plan: ChainPlan,
  entry: PlannedEntry,
  values: number[],
  hint: LoopHint,
  shape: Shape,
): void {
  const { radPerSecond } = plan.units;
  const { crossover, rollOff, modes } = hint;
  const [lead, integral] = [shape.derivative * crossover, shape.integral * crossover];
  const { sections } = entry;
  const has = (wanted: FormName): boolean => sections.some(({ form }) => form === wanted);
  // Two zeros can turn into a complex pair only within one section, so a PI may leave its own to a free one.
  const yieldsZero = shape.isReversed && has('pi') && has('free-2');
  const piZero = yieldsZero ? FAR_OUT * rollOff : integral;
  const zeros = [
    ...(yieldsZero || sections.some(({ form, integrates }) => integrates && !form)
      ? [integral]
      : []),
    ...(sections.some(({ places }) => 'kd' in places) ? [] : [lead]),
  ];
  const hz = (frequency: number): number => toHz(frequency * radPerSecond);
  let [poles, notches, peaks] = [0, 0, 0];
  for (const section of shape.isReversed ? sections.toReversed() : sections) {
    const { form } = section;
    if (!form) continue;
    if (form === 'inverse-notch') {
      placeNotch(plan, values, section, neutralNotch(crossover / STAGGER ** ++peaks, 0.3));
    } else if (form === 'notch' || (form === 'free-2' && zeros.length === 0)) {
      placeNotch(plan, values, section, modes.at(notches) ?? spareNotch(hint, notches));
      notches++;
    } else {
      const hasPole = form !== 'gain' && form !== 'pi' && form !== 'pid';
      const room = { 'lead-lag': 1, 'free-1': 1, 'free-2': 2 }[form as string] ?? 0;
      const own = zeros.splice(0, room);
      // A first-order section with no zero to place starts out neutral, where it can be of most use.
      const isNeutral = room === 1 && own.length === 0;
      const pole = (isNeutral ? crossover / STAGGER : rollOff) * STAGGER ** (hasPole ? poles++ : 0);
      const [first = Number(isNeutral), second = 0] = own.map((zero) => pole / zero);
      write(values, section, {
        ...{ gain: 1, kp: 1, ki: piZero * radPerSecond, kd: 1 / (lead * radPerSecond) },
        ...{ derivativeFilterHz: hz(2 * pole), hz: hz(pole), damping: FLAT_DAMPING },
        ...{ zeroHz: hz(pole / first), poleHz: hz(pole), poleDamping: FLAT_DAMPING },
        ...{ b0: 1, b1: first + second, b2: first * second },
      });
    }
  }
  const scaled = gainPlaces(plan, entry);
  const keepGiven = (places: readonly number[]): void => {
    for (const place of places) values[place] = plan.parameters[place].value ?? values[place];
  };
  const all = sections.flatMap(({ places }) => Object.values(places));
  keepGiven(all.filter((place) => !scaled.includes(place)));
  const alignment = multiply(valueOf(plan, entry, values, hint.signAt), conjugate(hint.direction));
  regain(plan, entry, values, hint, alignment.re < 0 ? -shape.gain : shape.gain);
  keepGiven(scaled);
}
