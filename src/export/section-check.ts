// The last guard before coefficients leave: do the sections respond as the controller does?
import { NumericalError } from '../base/errors.ts';
import {
  largest,
  logSpaced,
  median,
  range,
  smallest,
  toHz,
  toRadPerSecond,
} from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs, add, complex, distance, divide, multiply, type Complex } from '../linalg/complex.ts';
import { responseEntry, type FrequencyResponse } from '../lti/frequency-response.ts';
import { aboutZeroHz, expMinusOne, offsetToS, poleOffsets } from '../lti/offset-roots.ts';
import { stateSpace, type DiscreteSystem, type StateSpace } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { Section, SectionedController } from './sections.ts';

const tolerances = {
  /** Of the response at the same frequency. */
  relative: 1e-6,
  /** Of the path's typical gain, for notches and stop bands, where the controller's own is rounding. */
  floor: 1e-9,
  /** The same for rounded coefficients: what happens further down moves no loop. */
  roundedFloor: 0.03,
} as const;
const POINTS_PER_DECADE = 12;
/** The band reaches this far below the slowest pole or the Nyquist frequency. */
const BELOW_POLES = 1e3;
/** Points lie this damping ratio outside the unit circle, so that none hits an undamped root. */
const CLEARANCE = 1e-6;

/** The section at z = 1 + offset. */
function sectionValue({ origin, b0, b1, b2, a1, a2 }: Section, offset: Complex): Complex {
  // As polynomials in z − 1, which for the integrator's section is exact.
  const shift = 1 - origin;
  const polynomial = (c0: number, c1: number, c2: number): Complex => {
    const linear = add(multiply(complex(c0), offset), complex(c0 * shift + c1));
    return add(multiply(linear, add(offset, complex(shift))), complex(c2));
  };
  return divide(polynomial(b0, b1, b2), polynomial(1, a1, a2));
}

/** A log grid, and the frequency of every resonance. */
function probeFrequencies(controller: DiscreteSystem): number[] {
  const nyquistHz = 0.5 / controller.Ts;
  const poles = poleOffsets(controller).map((offset) => offsetToS(offset, controller.Ts));
  const cornersHz = poles.map((pole) => toHz(abs(pole))).filter((hz) => hz > 0);
  const lowHz = smallest([nyquistHz, ...cornersHz]) / BELOW_POLES;
  return [
    ...logSpaced(lowHz, nyquistHz, Math.ceil(POINTS_PER_DECADE * Math.log10(nyquistHz / lowHz))),
    ...poles.map(({ im }) => toHz(im)).filter((hz) => hz > lowHz),
  ];
}

/**
 * The size against which each path's rounding is judged: its median gain, or for a path that is all but
 * absent, what the units of its row and column would make it.
 */
function typicalGains(response: FrequencyResponse): Matrix {
  const { frequencyHz, outputs, inputs } = response;
  const medians = Matrix.build(outputs, inputs, (i, j) =>
    median(frequencyHz.map((_, point) => abs(responseEntry(response, point, i, j)))),
  );
  const rows = medians.toRows().map((row) => largest(row) || 1);
  const columns = medians
    .map((gain, i) => gain / rows[i])
    .T.toRows()
    .map(largest);
  return medians.map((_, i, j) => rows[i] * columns[j]);
}

/** `responseOf` takes a system in z − 1. */
function probesOf(controller: DiscreteSystem): {
  probesHz: number[];
  offsets: Complex[];
  responseOf: (system: StateSpace) => FrequencyResponse;
} {
  const { Ts, D } = controller;
  const probesHz = probeFrequencies(controller);
  const offsets = probesHz.map((hz) => {
    const angle = toRadPerSecond(hz) * Ts;
    return expMinusOne(complex(CLEARANCE * angle, angle));
  });
  const responseOf = (system: StateSpace): FrequencyResponse => ({
    frequencyHz: Float64Array.from(probesHz),
    outputs: D.rows,
    inputs: D.columns,
    values: prepareSweep(system)(offsets),
  });
  return { probesHz, offsets, responseOf };
}

/** Where a rounded controller's response is furthest from the exact one's, and by what share. */
export function responseGap(
  rounded: DiscreteSystem,
  exact: DiscreteSystem,
): { share: number; hz: number } {
  const { responseOf } = probesOf(exact);
  const [actual, wanted] = [rounded, exact].map((system) => responseOf(aboutZeroHz(system)));
  const typical = typicalGains(wanted);
  let worst = { share: 0, hz: 0 };
  wanted.frequencyHz.forEach((hz, point) => {
    const share = typical
      .map((gain, i, j) => {
        const target = responseEntry(wanted, point, i, j);
        const gap = distance(responseEntry(actual, point, i, j), target);
        return gap && gap / (abs(target) + tolerances.roundedFloor * gain);
      })
      .maxAbs();
    if (!(share <= worst.share)) worst = { share: share || Infinity, hz };
  });
  return worst;
}

/** Fails where any path of the sections departs from the controller's own response. */
export function requireSameResponse(
  sectioned: SectionedController,
  controller: DiscreteSystem,
): void {
  const { outputs, inputs, cascades } = sectioned;
  const { probesHz, offsets, responseOf } = probesOf(controller);
  const { A, B, C } = sectioned.shared;
  const shared = responseOf(stateSpace(A, B, C, Matrix.zeros(outputs, inputs), null));
  const wanted = responseOf(aboutZeroHz(controller));
  const typical = typicalGains(wanted);
  for (const i of range(outputs)) {
    for (const j of range(inputs)) {
      const own = cascades.find(({ output, input }) => output === i && input === j);
      offsets.forEach((offset, point) => {
        const path = (own?.sections ?? []).reduce(
          (product, section) => multiply(product, sectionValue(section, offset)),
          complex(own?.gain ?? 0),
        );
        const target = responseEntry(wanted, point, i, j);
        const error = distance(add(path, responseEntry(shared, point, i, j)), target);
        if (error <= tolerances.relative * abs(target) + tolerances.floor * typical.get(i, j))
          return;
        throw new NumericalError(
          `The controller cannot be written as sections accurately: from error ${j + 1} to command ${i + 1} they are off by ${figure((100 * error) / abs(target), 2)} % at ${figure(probesHz[point])} Hz. Reduce its order, or remove poles far outside the band.`,
        );
      });
    }
  }
}
