// A scaled controller of (e; ∫e), or of e, as the plant meets it: in the user's units, and sampled where it will be.
import { toHz, toRadPerSecond } from '../../base/numbers.ts';
import { abs, complex, divide, scale, type Complex } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { discretize, type DiscretizationMethod } from '../../lti/discretize.ts';
import { factorAboutZeroHz } from '../../lti/factorize.ts';
import { aboutZeroHz, expMinusOne, offsetAt } from '../../lti/offset-roots.ts';
import { entriesOf } from '../../lti/split.ts';
import { poles, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { withIntegrators } from '../../specify/four-block.ts';
import { inUserUnits, type LoopUnits } from '../../specify/scaling.ts';
import type { Candidate } from '../../specify/structures/structure.ts';
import { sumOfGradients } from './criterion.ts';

export interface Sampling {
  readonly Ts: number;
  readonly method: DiscretizationMethod;
  readonly prewarpHz?: number;
}

export interface Implementation {
  readonly units: LoopUnits;
  /** Absent for the continuous controller. */
  readonly sampling?: Sampling;
}

export interface RunningController {
  readonly at: (frequencyHz: readonly number[]) => ComplexStack;
  /** In rad/s, without the integrators. */
  readonly poles: readonly Complex[];
  /** Frequencies across each of its notches and peaks. */
  readonly featuresHz: () => number[];
}

/** Roots with less damping than this make a notch or a peak. */
const SHARP_DAMPING = 0.25;
/** In half widths of the feature. An undamped root itself is avoided. */
const OFFSETS = [-8, -4, -2, -1, -0.5, -0.1, 0.1, 0.5, 1, 2, 4, 8];
const NARROWEST = 1e-9;

/** Tustin's rule is s = rate·(z − 1)/(z + 1). */
function tustinRate({ Ts, prewarpHz }: Sampling): number {
  const omega = toRadPerSecond(prewarpHz ?? 0);
  return omega > 0 ? omega / Math.tan((omega * Ts) / 2) : 2 / Ts;
}

export function runningController(
  K: ContinuousSystem,
  { units, sampling }: Implementation,
): RunningController {
  const continuous = inUserUnits(withIntegrators(K), units);
  const system = sampling ? discretize(continuous, sampling.Ts, sampling) : continuous;
  const sweep = prepareSweep(aboutZeroHz(system));
  const own = poles(K).map((pole) => scale(pole, units.radPerSecond));
  const warped = (omega: number): number =>
    sampling?.method === 'tustin'
      ? (2 / sampling.Ts) * Math.atan(omega / tustinRate(sampling))
      : omega;
  return {
    at: (frequencyHz) =>
      new ComplexStack(
        system.D.rows,
        system.D.columns,
        sweep(frequencyHz.map((hz) => offsetAt(toRadPerSecond(hz), system.Ts))),
      ),
    poles: own,
    featuresHz: () =>
      [...own, ...entriesOf(continuous).flatMap((row, i) => factorAboutZeroHz(row[i]).zeros)]
        .filter((root) => root.im > 0 && Math.abs(root.re) < SHARP_DAMPING * abs(root))
        .flatMap(({ re, im }) =>
          OFFSETS.map((offset) =>
            toHz(warped(im + offset * Math.max(Math.abs(re), NARROWEST * im))),
          ),
        ),
  };
}

/**
 * The terms weight·K(jω) whose sum is the sampled controller's response. Tustin's rule has one. A hold has
 * one for each alias, of which the two nearest are kept; matching is taken for no change at all.
 */
function imagesOf(omega: number, sampling?: Sampling): { omega: number; weight: Complex }[] {
  if (!sampling || sampling.method === 'matched') return [{ omega, weight: complex(1) }];
  const { Ts, method } = sampling;
  if (method === 'tustin')
    return [{ omega: tustinRate(sampling) * Math.tan((omega * Ts) / 2), weight: complex(1) }];
  return [omega, omega - (2 * Math.PI) / Ts].map((alias) => {
    const hold = divide(expMinusOne(complex(0, -alias * Ts)), complex(0, -alias * Ts));
    return { omega: alias, weight: method === 'zoh' ? hold : complex(abs(hold) ** 2) };
  });
}

export interface ControllerChange {
  readonly change: ComplexStack;
  /** The gradient of an f with df = Re Σ Sᵢⱼ·d(change)ᵢⱼ, from the slopes S. */
  gradient(slopes: ComplexStack): number[];
}

/** How the running controller's response differs from that of `around`, as a function of the parameters. */
export function changeFrom(
  { structure, parameters: start }: Candidate,
  { units, sampling }: Implementation,
  frequencyHz: readonly number[],
): (parameters: readonly number[]) => ControllerChange {
  const [count, m] = [frequencyHz.length, units.controls.length];
  const images = frequencyHz.map((hz) => imagesOf(toRadPerSecond(hz), sampling));
  const [outputs, inputs] = [units.controls, units.measurements].map((gains) =>
    ComplexStack.repeated(count, Matrix.diagonal(gains)),
  );
  const terms = (images.at(0) ?? []).map((_, term) => {
    const points = images.map((all) => complex(0, all[term].omega / units.radPerSecond));
    const weightAt = (k: number): Complex => images[k][term].weight;
    const { values } = structure.respond(start, points);
    const reference = new ComplexStack(m, values.length / (2 * count * m), values);
    const fromError = ComplexStack.blocks([
      [inputs.scaled(weightAt)],
      [inputs.scaled((k) => divide(weightAt(k), points[k]))],
    ]).slice([0, reference.columns], ALL);
    return { points, fromError, toError: fromError.T, reference };
  });
  return (parameters) => {
    const responses = terms.map(({ points }) => structure.respond(parameters, points));
    const changes = terms.map(({ reference, fromError }, k) =>
      new ComplexStack(m, reference.columns, responses[k].values)
        .plus(reference, -1)
        .times(fromError),
    );
    return {
      change: outputs.times(changes.reduce((total, part) => total.plus(part))),
      gradient: (slopes) =>
        sumOfGradients(
          terms.map(({ toError }, k) =>
            responses[k].gradient(outputs.times(slopes).times(toError).data),
          ),
        ),
    };
  };
}
