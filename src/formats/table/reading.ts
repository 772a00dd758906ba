import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/phrases.ts';
import { ChoiceNeeded } from '../refusals.ts';
import type { TableOptions } from './options.ts';

/** One reading of one table: what the user stated, and what the user must be told. */
export class Reading {
  readonly name: string;
  readonly options: TableOptions;
  readonly warnings: string[] = [];

  constructor(name: string, options: TableOptions) {
    this.name = name;
    this.options = options;
  }

  warn(message: string): void {
    this.warnings.push(`${this.name}: ${message}.`);
  }

  error(problem: string, place?: string): InputError {
    return new InputError(`${this.name}${place ? `, ${place}` : ''}: ${problem}.`);
  }

  /** A refusal that an option can settle. */
  question(problem: string, place?: string): ChoiceNeeded {
    return new ChoiceNeeded(this.error(problem, place).message);
  }
}

/** Lines and columns count from 0 in the code and from 1 in messages. */
export const lineLabel = (line: number): string => `line ${line + 1}`;

export function columnLabel(names: readonly string[], column: number): string {
  const name = names.at(column);
  return `column ${column + 1}${name ? ` (${quoted(name)})` : ''}`;
}
