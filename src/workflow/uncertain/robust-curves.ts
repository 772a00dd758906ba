// What the plots of a robust analysis show.
import { finiteOrNull, largest, logSpaced, smallest, toHz } from '../../base/numbers.ts';
import { largestSingularValues } from '../../linalg/complex-matrix.ts';
import { abs, arg } from '../../linalg/complex.ts';
import { distinctFrequencies } from '../../lti/frequency-grid.ts';
import { poles, withScaledStates, type StateSpace } from '../../lti/state-space.ts';
import { systemResponse } from '../../lti/sweep.ts';
import type { Point } from '../../uncertain/model/formulas.ts';
import type { UncertainSystem } from '../../uncertain/model/system.ts';

/** Real and imaginary parts, of s in 1/s or of z. */
type Poles = [number, number][];

export interface RobustCurves {
  readonly poles: { readonly nominal: Poles; readonly worst: Poles; readonly sampled: Poles };
  /** The largest singular value; `null` where a pole lies on the axis. */
  readonly gain: {
    readonly hz: number[];
    readonly nominal: (number | null)[];
    readonly worst: (number | null)[];
  } | null;
}

const [SHOWN_SAMPLES, LINES, BEYOND_POLES] = [40, 300, 10];

const polesOf = (system: StateSpace | undefined): Poles =>
  system ? poles(system).map(({ re, im }) => [re, im]) : [];

function gains(system: StateSpace, hz: readonly number[]): (number | null)[] {
  const { outputs, inputs, values } = systemResponse(withScaledStates(system), hz);
  return largestSingularValues(outputs, inputs, values).map(finiteOrNull);
}

function gainCurves(nominal: StateSpace, worst: StateSpace): RobustCurves['gain'] {
  const { Ts } = nominal;
  const cornersHz = [...poles(nominal), ...poles(worst)]
    .map((pole) => toHz(Ts === null ? abs(pole) : Math.hypot(Math.log(abs(pole)), arg(pole)) / Ts))
    .filter((hz) => hz > 0 && hz < (Ts === null ? Infinity : 0.5 / Ts));
  const highHz = Ts === null ? BEYOND_POLES * largest(cornersHz) : 0.5 / Ts;
  if (nominal.D.data.length === 0 || !(highHz > 0)) return null;
  const hz = distinctFrequencies([
    ...logSpaced(smallest([...cornersHz, highHz]) / BEYOND_POLES, highHz, LINES),
    ...cornersHz,
  ]);
  return { hz, nominal: gains(nominal, hz), worst: gains(worst, hz) };
}

/** The first sample is the nominal point. */
export function robustCurves(
  { at }: UncertainSystem,
  samples: readonly Point[],
  worstPoint: Point | undefined,
): RobustCurves {
  const [nominal, worst] = [at(samples[0]), worstPoint && at(worstPoint)];
  return {
    poles: {
      nominal: polesOf(nominal),
      worst: polesOf(worst),
      sampled: samples.slice(1, SHOWN_SAMPLES).flatMap((point) => polesOf(at(point))),
    },
    gain: nominal && worst ? gainCurves(nominal, worst) : null,
  };
}
