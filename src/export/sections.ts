// A discrete controller as cascades of first- and second-order sections.
import { largest, range } from '../base/numbers.ts';
import { abs, add, complex, type Complex } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { factorAboutZeroHz } from '../lti/factorize.ts';
import { parallel } from '../lti/interconnect.ts';
import { aboutZeroHz, isAtOrigin } from '../lti/offset-roots.ts';
import { UNDAMPED } from '../lti/root-grid.ts';
import { entriesOf, splitIntegrators, splitPoles } from '../lti/split.ts';
import { inputCount, isSiso, outputCount, type DiscreteSystem } from '../lti/state-space.ts';
import {
  pairRoots,
  polynomialOf,
  withoutCancellations,
  type RootSection,
  type ZeroPoleGain,
} from '../lti/zero-pole-gain.ts';

/**
 * (b0 + b1/q + b2/q²)/(1 + a1/q + a2/q²) with q = z − origin. Origin 0 is the usual biquad. Origin 1 is
 * the delta form, whose coefficients keep their digits as the roots crowd z = 1.
 */
export interface Section {
  readonly origin: 0 | 1;
  readonly b0: number;
  readonly b1: number;
  readonly b2: number;
  readonly a1: number;
  readonly a2: number;
}

/** The path from one error to one command: the gain, then each section in turn. */
export interface Cascade {
  readonly output: number;
  readonly input: number;
  readonly gain: number;
  readonly sections: readonly Section[];
}

/** command += C·x, then x += A·x + B·error. An integrator's row of A is zero, unless in a chain. */
export type SharedStates = Readonly<Record<'A' | 'B' | 'C', Matrix>>;

/** Each command is the sum of its cascades and of its part of the shared states. */
export interface SectionedController {
  readonly Ts: number;
  readonly outputs: number;
  readonly inputs: number;
  /** None for a plain cascade, where each integrator is a section. */
  readonly shared: SharedStates;
  readonly cascades: readonly Cascade[];
}

/** A zero within this share of a pole's distance to the unit circle marks a mode that a path lacks. */
const CANCELLATION = 1e-11;
/** A section with a root within this distance of z = 1 takes the delta form. */
const NEAR_ONE = 0.5;

/** 1 − |z|², near enough twice the distance inside the unit circle, for a root given as z − 1. */
const depthOf = (offset: Complex): number => -2 * offset.re - abs(offset) ** 2;

const isIntegrator = ({ poles }: RootSection): boolean => poles.some(isAtOrigin);

/**
 * Pairs the roots, with a first-order section for each integrator. Only where every zero is complex
 * and as many as the poles must an integrator take a second pole, to carry a pair of them.
 */
function rootSections(factors: ZeroPoleGain): RootSection[] {
  const zeros = factors.zeros.toSorted((a, b) => abs(a) - abs(b));
  const poles = factors.poles.filter((pole) => !isAtOrigin(pole));
  const integrators: RootSection[] = [];
  factors.poles.filter(isAtOrigin).forEach((pole, k, all) => {
    const slowestReal = zeros.findIndex(({ im }) => im === 0);
    const room = poles.length + all.length - k - 1;
    if (slowestReal >= 0) {
      integrators.push({ poles: [pole], zeros: zeros.splice(slowestReal, 1) });
    } else if (zeros.length <= room) integrators.push({ poles: [pole], zeros: [] });
    else poles.push(pole);
  });
  return [...pairRoots({ zeros, poles }), ...integrators];
}

function coefficientsOf(section: RootSection): Section {
  const { poles, zeros } = section;
  const isLoneIntegrator = poles.length === 1 && isIntegrator(section);
  const isNearOne = [...poles, ...zeros].some((root) => abs(root) < NEAR_ONE);
  const origin = isNearOne && !isLoneIntegrator ? 1 : 0;
  const polynomial = (roots: Complex[]): number[] =>
    polynomialOf(roots.map((root) => add(root, complex(1 - origin))));
  const lag = range(poles.length - zeros.length).map(() => 0);
  const [b0, b1, b2 = 0] = [...lag, ...polynomial(zeros)];
  const [, a1, a2 = 0] = polynomial(poles);
  return { origin, b0, b1, b2, a1, a2 };
}

/**
 * Sharp resonances come late, so that they do not feed large swings to the sections that follow.
 * Integrators come last: they hold the steady command while the other states rest at zero.
 */
function cascadeOf(entry: DiscreteSystem): Pick<Cascade, 'gain' | 'sections'> {
  const factors = withoutCancellations(
    factorAboutZeroHz(entry),
    (pole) => CANCELLATION * Math.abs(depthOf(pole)),
  );
  if (factors.gain === 0) return { gain: 0, sections: [] };
  const sharpness = (section: RootSection): number =>
    isIntegrator(section)
      ? Number.MAX_VALUE
      : largest(section.poles.map((pole) => abs(pole) / Math.abs(depthOf(pole))));
  const ordered = rootSections(factors).sort((a, b) => sharpness(a) - sharpness(b));
  return { gain: factors.gain, sections: ordered.map(coefficientsOf) };
}

/**
 * Factors each path of the controller. With several channels, or on request, the integrators, and any other poles that
 * are not stable, are split off first and shared: copies in every path would drift apart unseen.
 */
export function toSections(
  controller: DiscreteSystem,
  { sharesIntegrators = !isSiso(controller) } = {},
): SectionedController {
  const { Ts } = controller;
  const [outputs, inputs] = [outputCount(controller), inputCount(controller)];
  const cascadesOf = (system: DiscreteSystem): Cascade[] =>
    entriesOf(system)
      .flatMap((row, output) => row.map((entry, input) => ({ output, input, ...cascadeOf(entry) })))
      .filter(({ gain }) => gain !== 0);
  if (!sharesIntegrators) {
    const none = { A: Matrix.zeros(0), B: Matrix.zeros(0, inputs), C: Matrix.zeros(outputs, 0) };
    return { Ts, outputs, inputs, shared: none, cascades: cascadesOf(controller) };
  }
  const { integrators, rest: others } = splitIntegrators(aboutZeroHz(controller), 1);
  const { part: unstable, rest } = splitPoles(others, (poles) =>
    poles.map((pole) => depthOf(pole) <= UNDAMPED * abs(pole) + 8 * Number.EPSILON),
  );
  const cascades = cascadesOf({ ...rest, A: rest.A.shifted(1), Ts });
  return { Ts, outputs, inputs, shared: parallel(integrators, unstable), cascades };
}
