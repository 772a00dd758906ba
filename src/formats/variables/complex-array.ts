// A response that is saved as a complex array, beside a vector of frequencies.
import { toRadPerSecond } from '../../base/numbers.ts';
import { listed, quoted } from '../../base/phrases.ts';
import { complex } from '../../linalg/complex.ts';
import { buildResponse, type FrequencyResponse } from '../../lti/frequency-response.ts';
import type { ArrayVariable, Variable } from '../data-file.ts';
import { preferred } from '../lists.ts';
import { timeScaleOf } from '../records/timing.ts';
import { shortList } from '../refusals.ts';
import { TO_HZ } from '../table/assembly.ts';
import { columnMeaning } from '../table/column-meaning.ts';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../table/options.ts';
import type { Reading } from '../table/reading.ts';
import { guessFrequencyUnit } from '../table/units.ts';
import { elementCount, isRealVector, nameAndSize, ownName, parentOf } from './naming.ts';
import { areRisingFrequencies, soundResponse } from './sound-response.ts';

/** Two vectors within this share of each other are one grid. */
const SAME_GRID = 1e-9;

const lengthOf = ({ shape }: ArrayVariable): number => elementCount(shape);

/** The rising vectors that are as long as one of the array's axes. */
export const frequencyCandidates = (
  array: ArrayVariable,
  all: readonly Variable[],
): ArrayVariable[] =>
  all
    .filter(isRealVector)
    .filter(
      (each) => array.shape.includes(lengthOf(each)) && timeScaleOf(ownName(each)) === undefined,
    )
    .filter((each) => areRisingFrequencies(each.read().real));

function givenFrequencies(
  array: ArrayVariable,
  given: string,
  all: readonly Variable[],
  reading: Reading,
): ArrayVariable {
  const fitting = all.filter(isRealVector).filter((each) => array.shape.includes(lengthOf(each)));
  const found = fitting.find(({ name }) => name === given);
  if (found) return found;
  const others =
    fitting.length > 0
      ? `, such as ${shortList(
          fitting.map(({ name }) => name),
          'or',
        )}`
      : '';
  throw reading.question(
    `no real vector ${quoted(given)} is as long as an axis of ${nameAndSize(array)}: correct --frequency-variable${others}`,
  );
}

function likelyFrequencies(
  array: ArrayVariable,
  all: readonly Variable[],
  reading: Reading,
): ArrayVariable {
  let found = preferred(
    frequencyCandidates(array, all),
    (each) => parentOf(each) === parentOf(array),
    (each) => columnMeaning(ownName(each)).role === 'frequency',
    (each) => lengthOf(each) === Math.max(...array.shape),
  );
  const isSameGrid = (hz: ArrayVariable, other: ArrayVariable): boolean => {
    const [own, others] = [hz, other].map((each) => each.read().real);
    const isAt = (convert: (hz: number) => number): boolean =>
      own.every((value, k) => Math.abs(convert(value) - others[k]) <= SAME_GRID * others[k]);
    return guessFrequencyUnit(ownName(other)) === 'Hz' ? isAt(Number) : isAt(toRadPerSecond);
  };
  const inHz = found.find((each) => guessFrequencyUnit(ownName(each)) === 'Hz');
  if (inHz && found.every((other) => isSameGrid(inHz, other))) found = [inHz];
  if (found.length === 0)
    throw reading.question(
      `no rising vector gives the frequencies of ${nameAndSize(array)}: save one, or give --frequency-variable`,
    );
  if (found.length > 1) {
    throw reading.question(
      `several vectors could be the frequencies of ${array.name}: give --frequency-variable ${shortList(
        found.map(({ name }) => name),
        'or',
      )}`,
    );
  }
  reading.warn(
    `took ${found[0].name} as the frequencies of ${array.name}; give --frequency-variable if it is not`,
  );
  return found[0];
}

function unitOf(frequencies: ArrayVariable, reading: Reading): FrequencyUnit {
  if (reading.options.frequencyUnit) return reading.options.frequencyUnit;
  const { unit } = columnMeaning(`frequency ${ownName(frequencies)}`);
  const stated = FREQUENCY_UNITS.find((each) => each === unit);
  if (stated) return stated;
  if (unit === 'foreign') {
    throw reading.question(
      `the unit of ${frequencies.name} is not known: give --frequency-unit ${listed(FREQUENCY_UNITS, 'or')}`,
    );
  }
  const guess = guessFrequencyUnit(ownName(frequencies));
  reading.warn(
    `${frequencies.name} states no unit: read it in ${guess}; give --frequency-unit if that is wrong`,
  );
  return guess;
}

/** The frequency may run along any axis. The others are the outputs and then the inputs. */
export function complexArrayResponse(
  array: ArrayVariable,
  all: readonly Variable[],
  reading: Reading,
): FrequencyResponse {
  const given = reading.options.frequencyVariable;
  const frequencies =
    given === undefined
      ? likelyFrequencies(array, all, reading)
      : givenFrequencies(array, given, all, reading);
  const points = lengthOf(frequencies);
  const axes = array.shape.map((size, k) => ({
    size,
    stride: elementCount(array.shape.slice(0, k)),
  }));
  const along = axes.filter(({ size }) => size === points);
  const rest = axes.filter(({ size }) => size !== points);
  const sides = rest.length > 2 ? rest.filter(({ size }) => size !== 1) : rest;
  if (along.length > 1 || sides.length > 2 || lengthOf(array) === 0)
    throw reading.error(
      `the axes of ${nameAndSize(array)} are unclear: save it as outputs × inputs × frequencies`,
    );
  const [outputs, inputs] = [0, 1].map((k) => sides.at(k) ?? { size: 1, stride: 0 });
  if (outputs.size * inputs.size > 1) {
    reading.warn(
      `read ${nameAndSize(array)} as a ${outputs.size}×${inputs.size} response, outputs before inputs; give --entry for one entry`,
    );
  }
  const { real, imag } = array.read();
  const frequencyHz = frequencies.read().real.map(TO_HZ[unitOf(frequencies, reading)]);
  const response = buildResponse(frequencyHz, outputs.size, inputs.size, (point, i, j) => {
    const at = point * along[0].stride + i * outputs.stride + j * inputs.stride;
    return complex(real[at], imag?.[at]);
  });
  return soundResponse(response, array.name, reading);
}
