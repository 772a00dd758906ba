import { listed, quoted } from '../../base/phrases.ts';
import { complex } from '../../linalg/complex.ts';
import { buildResponse, type FrequencyResponse } from '../../lti/frequency-response.ts';
import { TO_HZ } from '../table/assembly.ts';
import { columnMeaning } from '../table/column-meaning.ts';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../table/options.ts';
import type { Reading } from '../table/reading.ts';
import { asCoherence, interleaved } from '../table/uncertainty.ts';
import { soundResponse } from '../variables/sound-response.ts';
import type { Place, UffFunction } from './datasets.ts';

const [FRF, TRANSMISSIBILITY, COHERENCE, MULTIPLE_COHERENCE] = [4, 5, 6, 26];
const [UNKNOWN, GENERAL, FREQUENCY] = [0, 1, 18];
const DERIVATIVES: Partial<Record<number, string>> = { 11: 'a velocity', 12: 'an acceleration' };
const DIRECTIONS = ['', 'X', 'Y', 'Z', 'RX', 'RY', 'RZ'];

/** Such as `beam 3+Z`. */
export function placeName({ entity, node, direction }: Place): string {
  const along = DIRECTIONS.at(Math.abs(direction)) ?? '?';
  return `${entity} ${node}${along && (direction < 0 ? '-' : '+')}${along}`.trim();
}

export const isResponse = ({ functionType, abscissa, imag }: UffFunction): boolean =>
  imag !== null &&
  ([FRF, TRANSMISSIBILITY].includes(functionType) ||
    (functionType === UNKNOWN && abscissa.dataType === FREQUENCY));

const abscissaOf = ({ x, real }: UffFunction): Float64Array =>
  x instanceof Float64Array ? x : real.map((_, k) => x.start + k * x.step);

function shareAbscissa(a: UffFunction, b: UffFunction): boolean {
  if (a.real.length !== b.real.length || a.abscissa.unit !== b.abscissa.unit) return false;
  const other = abscissaOf(b);
  return abscissaOf(a).every((value, k) => value === other[k]);
}

/** The distinct places, by entity, node and direction, so that outputs and inputs line up. */
function sortedPlaces(places: Place[]): string[] {
  places.sort(
    (a, b) =>
      a.entity.localeCompare(b.entity, 'en', { numeric: true }) ||
      a.node - b.node ||
      Math.abs(a.direction) - Math.abs(b.direction),
  );
  return [...new Set(places.map(placeName))];
}

/** The responses by output and input, if they fill a matrix on one frequency grid. */
export function asMatrix(responses: readonly UffFunction[]): UffFunction[][] | undefined {
  const outputs = sortedPlaces(responses.map(({ response }) => response));
  const inputs = sortedPlaces(responses.map(({ reference }) => reference));
  const byPlaces = new Map(
    responses.map((each) => [`${placeName(each.response)}\n${placeName(each.reference)}`, each]),
  );
  const isFull = [byPlaces.size, responses.length].every(
    (n) => n === outputs.length * inputs.length,
  );
  if (!isFull || !responses.every((each) => shareAbscissa(each, responses[0]))) return undefined;
  return outputs.map((to) => inputs.flatMap((from) => byPlaces.get(`${to}\n${from}`) ?? []));
}

function frequencyUnitOf({ abscissa, number }: UffFunction, reading: Reading): FrequencyUnit {
  if (reading.options.frequencyUnit) return reading.options.frequencyUnit;
  const { unit } = columnMeaning(`frequency ${abscissa.label} (${abscissa.unit})`);
  const stated = FREQUENCY_UNITS.find((each) => each === unit);
  if (stated) return stated;
  if (unit === 'foreign' || ![UNKNOWN, GENERAL, FREQUENCY].includes(abscissa.dataType)) {
    throw reading.question(
      `the abscissa of record ${number} (${quoted(abscissa.unit)}, type ${abscissa.dataType}) is no known frequency: give --frequency-unit ${listed(FREQUENCY_UNITS, 'or')}`,
    );
  }
  if (abscissa.dataType !== FREQUENCY)
    reading.warn(
      'no unit is stated: read the frequency in Hz; give --frequency-unit if that is wrong',
    );
  return 'Hz';
}

/** The one coherence record for a response's two places, or else the multiple coherence of its output. */
function coherenceOf(entry: UffFunction, all: readonly UffFunction[]): Float64Array | undefined {
  const isAt = (other: UffFunction, side: 'response' | 'reference'): boolean =>
    placeName(other[side]) === placeName(entry[side]);
  const ofType = (type: number): UffFunction[] =>
    all.filter(
      (it) => it.functionType === type && isAt(it, 'response') && shareAbscissa(it, entry),
    );
  const ordinary = ofType(COHERENCE).filter((other) => isAt(other, 'reference'));
  const found = ordinary.length > 0 ? ordinary : ofType(MULTIPLE_COHERENCE);
  // A spectrum often starts with a 0/0.
  const isAtZeroHz = (k: number): boolean => k === 0 && abscissaOf(entry)[0] === 0;
  return found.length === 1
    ? asCoherence(found[0].real.map((value, k) => (isAtZeroHz(k) ? value || 0 : value)))
    : undefined;
}

export function assembled(
  matrix: readonly (readonly UffFunction[])[],
  all: readonly UffFunction[],
  reading: Reading,
): FrequencyResponse {
  const entries = matrix.flat();
  const [first] = entries;
  const frequencyHz = abscissaOf(first).map(TO_HZ[frequencyUnitOf(first, reading)]);
  const response = buildResponse(frequencyHz, matrix.length, matrix[0].length, (k, i, j) =>
    complex(matrix[i][j].real[k], matrix[i][j].imag?.[k]),
  );
  if (entries.length > 1) {
    const outputs = listed(
      matrix.map(([{ response }]) => placeName(response)),
      'and',
    );
    const inputs = listed(
      matrix[0].map(({ reference }) => placeName(reference)),
      'and',
    );
    reading.warn(
      `joined ${entries.length} records, to ${outputs} from ${inputs} in that order; give --variable or --entry for one of them`,
    );
  }
  const derivative = entries.map(({ numerator }) => DERIVATIVES[numerator.dataType]).find(Boolean);
  if (derivative && first.denominator.dataType !== first.numerator.dataType)
    reading.warn(`the output is ${derivative}, and was not converted to a position`);

  const coherences = entries.flatMap((entry) => coherenceOf(entry, all) ?? []);
  const isComplete = coherences.length === entries.length;
  if (!isComplete && all.some(({ functionType: n }) => n === COHERENCE || n === MULTIPLE_COHERENCE))
    reading.warn('left out the coherence: not each response has one such record, from 0 to 1');
  const subject = entries.length > 1 ? 'the response' : `record ${first.number}`;
  return soundResponse(
    { ...response, ...(isComplete && { coherence: interleaved(coherences) }) },
    subject,
    reading,
  );
}
