import { listed } from '../../base/phrases.ts';
import { columnMeaning, type Role } from './column-meaning.ts';
import type { ColumnChoice } from './pairing.ts';
import { guessForm, guessMagnitudeUnit, guessPhaseUnit } from './guesses.ts';
import {
  FREQUENCY_UNITS,
  type Form,
  type FrequencyUnit,
  type MagnitudeUnit,
  type PhaseUnit,
} from './options.ts';
import { columnLabel, type Reading } from './reading.ts';

export interface Units {
  readonly form: Form;
  readonly frequencyUnit: FrequencyUnit;
  /** `null` for real and imaginary parts. */
  readonly magnitudeUnit: MagnitudeUnit | null;
  readonly phaseUnit: PhaseUnit | null;
}

/** The numbers as written: one array per column, in the order of the choice's pairs. */
export interface WrittenResponse {
  readonly frequency: Float64Array;
  readonly firsts: readonly Float64Array[];
  readonly seconds: readonly Float64Array[];
}

interface UnitQuestion<Unit> {
  readonly role: Role;
  readonly columns: readonly number[];
  readonly choices: readonly Unit[];
  readonly given: Unit | undefined;
  readonly guess: () => Unit | undefined;
}

/** The option decides, then the header, then a guess that is reported. */
function settleUnit<Unit extends string>(
  { role, columns, choices, given, guess }: UnitQuestion<Unit>,
  names: readonly string[],
  reading: Reading,
): Unit {
  const flag = `--${role}-unit`;
  const stated = columns.map((column) => {
    const meaning = columnMeaning(names.at(column) ?? '');
    return meaning.role === role ? meaning.unit : undefined;
  });
  const inHeader = stated.find((unit) => unit !== undefined);
  const labelWhere = (holds: (unit: string | undefined) => boolean): string =>
    columnLabel(names, columns[stated.findIndex(holds)]);
  const column = labelWhere((unit) => unit === inHeader);
  const isOther = (unit: string | undefined): boolean => unit !== undefined && unit !== inHeader;
  if (stated.some(isOther)) {
    throw reading.error(`${column} and ${labelWhere(isOther)} differ in unit: export them alike`);
  }
  if (given) {
    if (inHeader && inHeader !== given) reading.warn(`read ${column} in ${given}, as ${flag} says`);
    return given;
  }
  const cure = `give ${flag} ${listed(choices, 'or')}`;
  if (inHeader === 'foreign') {
    throw reading.question(
      `the unit of ${column} is not known: convert it if need be, and ${cure}`,
    );
  }
  const unit = inHeader ? choices.find((choice) => choice === inHeader) : guess();
  if (!unit) throw reading.question(`neither name nor numbers tell the unit of ${column}: ${cure}`);
  if (stated.includes(undefined)) {
    const silent = labelWhere((each) => each === undefined);
    reading.warn(
      `${silent} states no unit: read the ${role} in ${unit}; give ${flag} if that is wrong`,
    );
  }
  return unit;
}

/** What a frequency's name suggests where it states no unit. */
export const guessFrequencyUnit = (name: string): FrequencyUnit =>
  /^w[n\d]?$|^w_|omega|ω|angular|circular/i.test(name) ? 'rad/s' : 'Hz';

export const settleFrequencyUnit = (
  column: number,
  names: readonly string[],
  reading: Reading,
): FrequencyUnit =>
  settleUnit(
    {
      role: 'frequency',
      columns: [column],
      choices: FREQUENCY_UNITS,
      given: reading.options.frequencyUnit,
      guess: () => guessFrequencyUnit(names.at(column) ?? ''),
    },
    names,
    reading,
  );

function settleForm({ frequency, firsts, seconds }: WrittenResponse, reading: Reading): Form {
  if (reading.options.magnitudeUnit ?? reading.options.phaseUnit) return 'magnitude-phase';
  const form = guessForm(frequency, firsts[0], seconds[0]);
  if (!form) {
    throw reading.question(
      'neither names nor numbers tell what the two value columns are: give --form real-imag or --form magnitude-phase',
    );
  }
  reading.warn(`judged the values by their sizes to be ${form}; give --form if that is wrong`);
  return form;
}

export function settleUnits(
  choice: ColumnChoice,
  written: WrittenResponse,
  names: readonly string[],
  reading: Reading,
): Units {
  const { options } = reading;
  const form = choice.form ?? settleForm(written, reading);
  const settle = <Unit extends string>(question: UnitQuestion<Unit>): Unit =>
    settleUnit(question, names, reading);
  const frequencyUnit = settleFrequencyUnit(choice.frequency, names, reading);
  if (form === 'real-imag') {
    if (options.magnitudeUnit ?? options.phaseUnit) {
      reading.warn(
        'read real and imaginary parts, so --magnitude-unit and --phase-unit do not apply',
      );
    }
    return { form, frequencyUnit, magnitudeUnit: null, phaseUnit: null };
  }
  const magnitudeUnit = settle<MagnitudeUnit>({
    role: 'magnitude',
    columns: choice.pairs.map(([magnitude]) => magnitude),
    choices: ['dB', 'abs'],
    given: options.magnitudeUnit,
    guess: () => guessMagnitudeUnit(written.firsts),
  });
  const phaseUnit = settle<PhaseUnit>({
    role: 'phase',
    columns: choice.pairs.map(([, phase]) => phase),
    choices: ['deg', 'rad'],
    given: options.phaseUnit,
    guess: () => guessPhaseUnit(written.seconds),
  });
  return { form, frequencyUnit, magnitudeUnit, phaseUnit };
}
