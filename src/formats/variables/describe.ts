import { InputError } from '../../base/errors.ts';
import { counted, figure } from '../../base/phrases.ts';
import { inputCount, outputCount, stateCount } from '../../lti/state-space.ts';
import type { DataFile, Variable } from '../data-file.ts';

/** Plain JSON. */
export interface VariablePreview {
  readonly name: string;
  readonly kind: Variable['kind'];
  /** Outputs × inputs × points for a response, outputs × inputs for a model; `null` for the rest. */
  readonly shape: readonly number[] | null;
  readonly description: string | null;
  readonly isComplex: boolean;
  readonly sampleTime: number | null;
  /** The first few, as text, since JSON has no NaN and no complex numbers. */
  readonly values: readonly string[];
  /** Why it cannot be read. */
  readonly problem: string | null;
}

const SHOWN_VALUES = 5;
const SHOWN_DIGITS = 6;
const SHOWN_CHARACTERS = 200;

const shown = (re: number, im?: number): string =>
  figure(re, SHOWN_DIGITS) +
  (im === undefined ? '' : `${im < 0 ? '-' : '+'}${figure(Math.abs(im), SHOWN_DIGITS)}i`);

function contents(variable: Variable): Partial<VariablePreview> {
  if (variable.kind === 'text') return { values: [variable.text.slice(0, SHOWN_CHARACTERS)] };
  if (variable.kind === 'array') {
    const { real, imag } = variable.read();
    return { values: Array.from(real.subarray(0, SHOWN_VALUES), (re, k) => shown(re, imag?.[k])) };
  }
  if (variable.kind === 'response') {
    const { frequencyHz, outputs, inputs, values } = variable.read().response;
    const line = (hz: number, point: number): string => {
      const at = 2 * point * outputs * inputs;
      return `${shown(hz)} Hz: ${shown(values[at], values[at + 1])}`;
    };
    return {
      shape: [outputs, inputs, frequencyHz.length],
      isComplex: true,
      values: Array.from(frequencyHz.subarray(0, SHOWN_VALUES), line),
    };
  }
  if (variable.kind === 'other') return {};
  const { system } = variable.read().model;
  return {
    shape: [outputCount(system), inputCount(system)],
    sampleTime: system.Ts,
    values: [counted(stateCount(system), 'state')],
  };
}

/** What a file holds, for the user to choose from. One unreadable variable does not hide the rest. */
export function describeVariables(file: DataFile): VariablePreview[] {
  return file.variables.map((variable) => {
    const array = variable.kind === 'array' ? variable : undefined;
    const preview = {
      name: variable.name,
      kind: variable.kind,
      shape: array?.shape ?? null,
      description: variable.description ?? null,
      isComplex: array?.isComplex ?? false,
      sampleTime: array?.sampleTime ?? null,
      values: [],
      problem: null,
    };
    try {
      return { ...preview, ...contents(variable) };
    } catch (error) {
      if (error instanceof InputError) return { ...preview, problem: error.message };
      throw error;
    }
  });
}
