// From the structure as asked for to one with every entry and matrix written out, for a plant's size.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { Block, ChainEntry, ChainRequest, ChainSettings } from './schema.ts';
import { holdsGain, isLowPass, MATRIX_NAMES } from './settings.ts';

export interface ChainSize {
  /** The plant's inputs that the controller drives. */
  readonly controls: number;
  readonly measurements: number;
}

/** The actuator matrix that decouples the plant behind a sensor matrix. */
export type Decoupler = (sensorMatrix: Matrix) => Matrix;

/** Gives the chain a gain if it has none, and settles whether each derivative is filtered. */
function completed(blocks: readonly Block[]): Block[] {
  // The first PID's derivative can be taken from the states of a low-pass.
  const spared = blocks.some(isLowPass) ? blocks.findIndex(({ type }) => type === 'pid') : -1;
  const settled = blocks.map((block, at): Block => {
    if (block.type !== 'pid') return block;
    const isNeeded = at !== spared || block.derivativeFilterHz !== undefined;
    if (isNeeded && block.derivativeFilter === false) {
      throw new InputError(
        'A PID can do without its derivative filter only as the first PID of a chain with a low-pass, and with no "derivativeFilterHz": remove "derivativeFilter": false.',
      );
    }
    return { ...block, derivativeFilter: block.derivativeFilter ?? isNeeded };
  });
  return settled.some(holdsGain) ? settled : [{ type: 'gain' }, ...settled];
}

function writtenMatrices(
  request: ChainRequest,
  size: ChainSize,
  decoupling?: Decoupler,
): Pick<ChainSettings, (typeof MATRIX_NAMES)[number]> {
  const written: ReturnType<typeof writtenMatrices> = {};
  for (const name of MATRIX_NAMES.toReversed()) {
    const matrix = request[name];
    if (!matrix) continue;
    const isActuator = name === 'actuatorMatrix';
    const count = isActuator ? size.controls : size.measurements;
    const { values: given } = matrix;
    const sensed = written.sensorMatrix?.values ?? Matrix.identity(size.measurements).toRows();
    const values =
      typeof given === 'string'
        ? (given === 'plant' ? decoupling?.(Matrix.from(sensed)) : Matrix.identity(count))?.toRows()
        : given;
    if (!values) throw new InputError(`Without a plant, "${name}" needs its values as numbers.`);
    const isRagged = values.some((row) => row.length !== values[0].length);
    if (isRagged || (isActuator ? values : values[0]).length !== count) {
      throw new InputError(
        `"${name}" needs rows of equal length, and ${isActuator ? `${counted(count, 'row')}: one per control` : `${counted(count, 'column')}: one per measurement`}.`,
      );
    }
    const lines = (isActuator ? Matrix.from(values).T : Matrix.from(values)).toRows();
    const idle = lines.findIndex((line) => line.every((value) => value === 0));
    if (idle >= 0) {
      throw new InputError(
        `${isActuator ? 'Column' : 'Row'} ${idle + 1} of "${name}" is zero, which cuts its loop: give it a value, or remove it.`,
      );
    }
    written[name] = { ...matrix, values };
  }
  return written;
}

function requireEntries(entries: readonly ChainEntry[], outputs: number, inputs: number): void {
  if (entries.length === 0)
    throw new InputError('The structure has no chain: give "diagonal" or "entries".');
  entries.forEach(({ output, input }, k) => {
    const place = `The entry from input ${input} to output ${output}`;
    if (output > outputs || input > inputs) {
      throw new InputError(
        `${place} lies outside the controller, which has ${counted(inputs, 'input')} and ${counted(outputs, 'output')}: count both from 1.`,
      );
    }
    if (entries.slice(0, k).some((other) => other.output === output && other.input === input))
      throw new InputError(`${place} is listed twice: keep one.`);
  });
}

export function expandChain(
  request: ChainRequest,
  size: ChainSize,
  decoupling?: Decoupler,
): ChainSettings {
  const matrices = writtenMatrices(request, size, decoupling);
  const outputs = matrices.actuatorMatrix?.values[0].length ?? size.controls;
  const inputs = matrices.sensorMatrix?.values.length ?? size.measurements;
  const { diagonal, entries: listed = [] } = request;
  if (diagonal && outputs !== inputs) {
    throw new InputError(
      `The controller has ${counted(inputs, 'input')} and ${counted(outputs, 'output')}, so it has no diagonal: list its "entries" in a file for --structure.`,
    );
  }
  const onDiagonal = range(outputs).flatMap((i) =>
    diagonal && !listed.some(({ output, input }) => output === i + 1 && input === i + 1)
      ? { output: i + 1, input: i + 1, blocks: diagonal }
      : [],
  );
  const entries = [...onDiagonal, ...listed];
  requireEntries(entries, outputs, inputs);
  return {
    kind: 'chain',
    entries: entries.map((entry) => ({ ...entry, blocks: completed(entry.blocks) })),
    ...matrices,
  };
}
