// A measured sensitivity beside the predicted one (thesis figures 9.26 to 9.29, table 9.11).
import { largest, range, toDecibels } from '../../base/numbers.ts';
import { largestSingularValues } from '../../linalg/complex-matrix.ts';
import {
  buildResponse,
  responseEntry,
  type FrequencyResponse,
} from '../../lti/frequency-response.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import type { LoopCase } from '../loop.ts';
import { errorPaths } from './error-paths.ts';

export interface MeasuredSensitivity {
  /** Above 0 Hz and up to the Nyquist frequency. */
  readonly response: FrequencyResponse;
  readonly side: 'output' | 'input';
  /** Counted from 1, where the response is one diagonal entry. */
  readonly axis?: number;
}

export interface DecibelsAt {
  readonly db: number;
  readonly hz: number;
}

/** All on the measured lines. */
export interface OverlayFigures {
  /** Counted from 1 for a diagonal entry; `null` for the largest singular value of the whole matrix. */
  readonly axis: number | null;
  readonly measuredPeak: DecibelsAt;
  readonly predictedPeak: DecibelsAt;
  /** The measured gain less the predicted one, where that is largest in size. */
  readonly largestDifference: DecibelsAt;
  /** The largest gain of the complex difference: it sees phase too, and not the noise where S is small. */
  readonly largestDistance: { readonly gain: number; readonly hz: number };
}

export interface Overlay extends OverlayFigures {
  readonly curve: { frequencyHz: number[]; measuredDb: number[]; predictedDb: number[] };
}

const gainsOf = ({ outputs, inputs, values }: FrequencyResponse): number[] =>
  largestSingularValues(outputs, inputs, values);

const diagonalEntry = (response: FrequencyResponse, axis: number): FrequencyResponse =>
  buildResponse(response.frequencyHz, 1, 1, (k) => responseEntry(response, k, axis - 1, axis - 1));

function overlay(
  axis: number | null,
  measured: FrequencyResponse,
  predicted: FrequencyResponse,
): Overlay {
  const frequencyHz = Array.from(measured.frequencyHz);
  const [measuredDb, predictedDb] = [measured, predicted].map((S) => gainsOf(S).map(toDecibels));
  const highest = (db: number[], sizes = db): DecibelsAt => {
    const k = sizes.indexOf(largest(sizes));
    return { db: db[k], hz: frequencyHz[k] };
  };
  const differences = measuredDb.map((db, k) => db - predictedDb[k]);
  const distances = gainsOf({
    ...measured,
    values: measured.values.map((value, k) => value - predicted.values[k]),
  });
  const gain = largest(distances);
  return {
    axis,
    measuredPeak: highest(measuredDb),
    predictedPeak: highest(predictedDb),
    // A line that was written as zero has no decibels.
    largestDifference: highest(
      differences,
      differences.map((db) => (Number.isFinite(db) ? Math.abs(db) : -1)),
    ),
    largestDistance: { gain, hz: frequencyHz[distances.indexOf(gain)] },
    curve: { frequencyHz, measuredDb, predictedDb },
  };
}

/** One for each axis that was measured, after one for the whole matrix if there are several. */
export function sensitivityOverlays(
  one: LoopCase,
  controller: DiscreteSystem,
  { response, side, axis = 1 }: MeasuredSensitivity,
): Overlay[] {
  const path = errorPaths(one, controller)[`${side}Sensitivity`];
  const predicted = path(Array.from(response.frequencyHz));
  if (response.outputs === 1) return [overlay(axis, response, diagonalEntry(predicted, axis))];
  return [
    overlay(null, response, predicted),
    ...range(response.outputs).map((i) =>
      overlay(i + 1, diagonalEntry(response, i + 1), diagonalEntry(predicted, i + 1)),
    ),
  ];
}
