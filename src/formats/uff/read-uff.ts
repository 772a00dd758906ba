import { quoted } from '../../base/phrases.ts';
import type { DataFile, Variable } from '../data-file.ts';
import { secondsPerUnit, timingOf, type Timing } from '../records/timing.ts';
import type { TableOptions } from '../table/options.ts';
import { Reading } from '../table/reading.ts';
import { readFunctions, type UffFunction } from './datasets.ts';
import { asMatrix, assembled, isResponse, placeName } from './responses.ts';

/** The name of the response that all the records of a file form together. */
export const UFF_MATRIX = 'matrix';

const [TIME_RESPONSE, TIME_AXIS] = [1, 17];
const OTHER_FUNCTIONS: Partial<Record<number, string>> = {
  2: 'an auto spectrum',
  3: 'a cross spectrum',
  4: 'a response without phase',
  6: 'a coherence',
  9: 'a power spectral density',
  12: 'a spectrum',
  26: 'a multiple coherence',
};

const isTimeRecord = ({ functionType, abscissa }: UffFunction): boolean =>
  functionType === TIME_RESPONSE || (functionType === 0 && abscissa.dataType === TIME_AXIS);

function timingOfRecord({ x, abscissa, number }: UffFunction, reading: Reading): Timing {
  const seconds = abscissa.unit === '' ? 1 : secondsPerUnit(abscissa.unit);
  if (seconds === undefined) {
    reading.warn(`record ${number} has its time in ${quoted(abscissa.unit)}: give the sample rate`);
    return {};
  }
  return x instanceof Float64Array
    ? timingOf(x, seconds, `the time of record ${number}`, reading)
    : { sampleTime: x.step * seconds };
}

/** Reads datasets 58 and 58b. The variables are `record1`, `record2`… and, if they fill one, `matrix`. */
export function readUff(bytes: Uint8Array, name: string, options: TableOptions): DataFile {
  const reading = new Reading(name, options);
  const all = readFunctions(bytes, reading);
  if (all.length === 0) throw reading.error('no dataset 58: export the measured functions too');

  const response = (own: string, description: string, matrix: UffFunction[][]): Variable => ({
    kind: 'response',
    name: own,
    description,
    read: (frequencyUnit = options.frequencyUnit) => {
      const each = new Reading(name, { frequencyUnit });
      return { response: assembled(matrix, all, each), warnings: each.warnings };
    },
  });
  const variables = all.map((record): Variable => {
    const { number, title, functionType, numerator, real, imag } = record;
    const own = `record${number}`;
    const places = `${placeName(record.response)} from ${placeName(record.reference)}`;
    if (isResponse(record))
      return response(own, title ? `${places}: ${title}` : places, [[record]]);
    if (!isTimeRecord(record)) {
      const what = OTHER_FUNCTIONS[functionType] ?? `a function of type ${functionType}`;
      return { kind: 'other', name: own, description: `${what}, ${places}` };
    }
    const channel = [placeName(record.response), title].filter(Boolean).join(': ');
    return {
      kind: 'array',
      name: own,
      description: numerator.unit ? `${channel} (${numerator.unit})` : channel,
      shape: [real.length, 1],
      isComplex: imag !== null,
      ...timingOfRecord(record, reading),
      read: () => ({ real, imag }),
    };
  });
  const responses = all.filter(isResponse);
  const matrix = responses.length > 1 ? asMatrix(responses) : undefined;
  if (matrix) {
    const description = `all records as a ${matrix.length}×${matrix[0].length} response`;
    variables.unshift(response(UFF_MATRIX, description, matrix));
  }
  return { format: 'uff', variables, warnings: reading.warnings };
}
