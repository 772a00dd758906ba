// "This mode's frequency ± 5 %, the mass ± 20 %": a model in modal form, with a factor for each.
import { InputError } from '../../base/errors.ts';
import { smallest, toHz } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import type { Parameter } from '../../certify/checker/certificate.ts';
import { abs, type Complex } from '../../linalg/complex.ts';
import { inverse } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { inContinuousTime } from '../../lti/bilinear.ts';
import { parallel } from '../../lti/interconnect.ts';
import { splitPoles } from '../../lti/split.ts';
import {
  poles,
  projected,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../../lti/state-space.ts';
import { warpedHz } from '../../specify/w-plane.ts';
import type { Formulas } from './formulas.ts';
import type { TypedSystem, Variation } from './settings.ts';

export interface Resonance {
  readonly hz: number;
  readonly damping: number;
}

export interface VariedModel {
  /** In continuous time; a sampled model comes through the bilinear map. */
  readonly system: TypedSystem;
  readonly parameters: Parameter[];
  /** What each parameter is a factor on. */
  readonly meanings: string[];
}

const RESONANT_DAMPING = 0.5;
/** Rounding parts a double integrator by less than this share of the fastest pole. */
const SLOWEST = 1e-6;
/** A mode is found from a frequency within this share of its own. */
const NEAR = 0.1;

const resonant = (all: readonly Complex[], floor: number): boolean[] =>
  all.map((pole) => abs(pole) > floor && Math.abs(pole.re) < RESONANT_DAMPING * abs(pole));

const floorOf = (system: ContinuousSystem): number =>
  SLOWEST * Math.max(0, ...poles(system).map(abs));

const unwarpedHz = (radPerSecond: number, Ts: SampleTime): number =>
  toHz(Ts === null ? radPerSecond : (2 / Ts) * Math.atan((radPerSecond * Ts) / 2));

/** Lowest first. */
export function resonancesOf(model: StateSpace): Resonance[] {
  const system = inContinuousTime(model);
  const all = poles(system);
  const isResonant = resonant(all, floorOf(system));
  return all
    .filter(({ im }, k) => isResonant[k] && im > 0)
    .map((pole) => ({ hz: unwarpedHz(abs(pole), model.Ts), damping: -pole.re / abs(pole) }))
    .sort((a, b) => a.hz - b.hz);
}

/** In the states (ω·q, q̇), with the force on q̈ as far as one direction can take it. */
function asOscillator(mode: ContinuousSystem): ContinuousSystem {
  const { A, B } = mode;
  const omega = abs(poles(mode)[0]);
  const forced = svd(B).U.slice(ALL, [0, 1]);
  const basis = Matrix.beside(
    A.shifted(-A.get(0, 0) - A.get(1, 1))
      .times(forced)
      .scaled(1 / omega),
    forced,
  );
  const oscillator = projected(mode, inverse(basis), basis);
  return {
    ...oscillator,
    A: Matrix.from([
      [0, omega],
      [-omega, A.get(0, 0) + A.get(1, 1)],
    ]),
  };
}

function modesNear(
  asked: Variation['modes'] = [],
  known: readonly Resonance[],
): { hz: number; percent: number }[] {
  const found = asked.map(({ hz, percent }) => {
    const miss = (mode: Resonance): number => Math.abs(hz / mode.hz - 1);
    const mode = known.find((one) => miss(one) <= NEAR && miss(one) === smallest(known.map(miss)));
    if (mode) return { hz: mode.hz, percent };
    const list = known.map((one) => figure(one.hz)).join(', ');
    throw new InputError(
      `The model has no resonance near ${figure(hz)} Hz${list ? `: it has ${list} Hz` : ', nor any other'}.`,
    );
  });
  const twice = found.find(({ hz }, k) => found.findIndex((other) => other.hz === hz) < k);
  if (twice) throw new InputError(`The mode at ${figure(twice.hz)} Hz is given twice.`);
  return found;
}

/**
 * A mode keeps its damping ratio, shape and modal mass. The mass divides all of the model but its
 * resonances, and the gain multiplies the whole.
 */
export function variedModel(model: StateSpace, variation: Variation): VariedModel {
  const { Ts } = model;
  const whole = inContinuousTime(model);
  const modes = modesNear(variation.modes, resonancesOf(model));
  const split = splitPoles(whole, (all) => resonant(all, floorOf(whole)).map((is) => !is));
  const rigid = split.part;
  let rest = split.rest;
  if (variation.mass && !(smallest(poles(rigid).map(abs)) < smallest(poles(rest).map(abs))))
    throw new InputError(
      'The model has no rigid body below its first resonance, so it has no mass to vary: vary that resonance, or the gain.',
    );
  const oscillators = modes.map(({ hz }) => {
    const parts = splitPoles(rest, (all) => {
      const misses = all.map((pole) => Math.abs(unwarpedHz(abs(pole), Ts) - hz));
      const first = misses.indexOf(smallest(misses));
      return all.map((_, k) => k === first || k === first + 1);
    });
    rest = parts.rest;
    return asOscillator(parts.part);
  });
  const { A, B, C, D } = parallel(...oscillators, rigid, rest);
  const matrices: Formulas[] = [A, B, C, D].map((matrix) => matrix.toRows());
  const vary = (
    which: number,
    isVaried: (i: number, j: number) => boolean,
    factor: string,
  ): void => {
    matrices[which] = matrices[which].map((row, i) =>
      row.map((entry, j) => (entry !== 0 && isVaried(i, j) ? `${entry}${factor}` : entry)),
    );
  };
  const varied: (Parameter & { meaning: string })[] = [];
  const add = (
    name: string,
    percent: number,
    meaning: string,
    warp = (factor: number): number => factor,
  ): void => {
    varied.push({
      name,
      low: warp((100 - percent) / 100),
      high: warp((100 + percent) / 100),
      meaning,
    });
  };
  if (variation.mass) {
    vary(2, (_, j) => j >= 2 * modes.length && j < 2 * modes.length + rigid.A.rows, '/mass');
    add('mass', variation.mass, 'the mass');
  }
  if (variation.gain) {
    for (const which of [2, 3]) vary(which, () => true, '*gain');
    add('gain', variation.gain, 'the gain');
  }
  modes.forEach(({ hz, percent }, k) => {
    if (Ts !== null && hz * (1 + percent / 100) >= 0.5 / Ts)
      throw new InputError(
        `The mode at ${figure(hz)} Hz would pass the model's Nyquist frequency: narrow its range.`,
      );
    const name = `mode${k + 1}`;
    vary(0, (i, j) => i === 2 * k + 1 && j === 2 * k, `*${name}^2`);
    vary(0, (i, j) => i === 2 * k + 1 && j === i, `*${name}`);
    add(
      name,
      percent,
      `the ${Ts === null ? '' : 'prewarped '}frequency of the mode at ${figure(hz)} Hz`,
      (factor) => (Ts === null ? factor : warpedHz(factor * hz, Ts) / warpedHz(hz, Ts)),
    );
  });
  if (varied.length === 0)
    throw new InputError('Nothing is uncertain: vary the mass, the gain or a mode.');
  return {
    system: { A: matrices[0], B: matrices[1], C: matrices[2], D: matrices[3] },
    parameters: varied.map(({ name, low, high }) => ({ name, low, high })),
    meanings: varied.map(({ meaning }) => meaning),
  };
}
