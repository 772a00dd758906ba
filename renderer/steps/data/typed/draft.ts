// A model as it is being typed, and the JSON file that it stands for.
import { z } from 'zod';
import { InputError } from '../../../../src/base/errors.ts';
import { modelToJson, parseModel } from '../../../../src/formats/model-json.ts';
import { parseMatrixText } from '../../../../src/formats/typed/matrix-text.ts';
import { modesSchema } from '../../../../src/formats/typed/modes.ts';
import { parseTransferFunction } from '../../../../src/formats/typed/transfer-function.ts';
import { fileStem } from '../../../../src/formats/variables/naming.ts';
import type { Model } from '../../../../src/lti/state-space.ts';
import { failureOf } from '../../../../src/workflow/failure.ts';
import { parseNumber, rounded } from '../../../ui/format.ts';

export const matrixNames = ['A', 'B', 'C', 'D'] as const;
type MatrixName = (typeof matrixNames)[number];
/** The damping is in per cent. */
export type ModeRow = Record<'hz' | 'damping' | 'gain' | 'inputs' | 'outputs', string>;

export interface Draft {
  readonly name: string;
  readonly form: 'tf' | 'state-space' | 'modes';
  readonly tf: string;
  readonly matrices: Record<MatrixName, string>;
  readonly modes: readonly ModeRow[];
  readonly hasShapes: boolean;
  /** On all the modes. */
  readonly gain: number;
  readonly Ts?: number;
  readonly delay?: number;
}

export const emptyMode: ModeRow = { hz: '', damping: '', gain: '', inputs: '', outputs: '' };
export const emptyDraft: Draft = {
  name: 'Model',
  form: 'tf',
  tf: '',
  matrices: { A: '', B: '', C: '', D: '0' },
  modes: [emptyMode, emptyMode],
  hasShapes: false,
  gain: 1,
};

/** Larger matrices cannot be read as text, nor redrawn at every key. */
const MOST_EDITED_STATES = 60;
/** Drops the rounding of a change to or from per cent. */
const DIGITS = 15;

const isBlank = (text: string): boolean => text.trim() === '';

function modeOf(row: ModeRow, place: number, hasShapes: boolean): object {
  const number = (key: keyof ModeRow, what: string): number => {
    const value = parseNumber(row[key]);
    if (value !== undefined && (value >= 0 || key === 'gain')) return value;
    throw new InputError(
      `Mode ${place + 1}: enter its ${what} as a number${key === 'gain' ? '' : ', 0 or more'}.`,
    );
  };
  const shape = (key: keyof ModeRow): number[] => {
    if (isBlank(row[key]))
      throw new InputError(`Mode ${place + 1}: enter a number for each of the ${key}.`);
    return parseMatrixText(row[key], `The ${key} of mode ${place + 1}`).flat();
  };
  const hz = number('hz', 'frequency');
  return {
    hz,
    damping:
      hz === 0 && isBlank(row.damping)
        ? undefined
        : rounded(number('damping', 'damping') / 100, DIGITS),
    gain: hasShapes && isBlank(row.gain) ? undefined : number('gain', 'gain'),
    ...(hasShapes && { inputs: shape('inputs'), outputs: shape('outputs') }),
  };
}

/** A lone 0 is zero at any size. */
function matrixOf(text: string, name: MatrixName): number[][] | 0 {
  if (isBlank(text)) throw new InputError(`Matrix ${name} is empty: enter it, as in [0 1; -5 -2].`);
  return name === 'D' && text.trim() === '0' ? 0 : parseMatrixText(text, `Matrix ${name}`);
}

/** Nothing before anything is typed. `source` keeps the matrices' arithmetic for the next edit. */
function fileOf({
  form,
  tf,
  matrices,
  modes,
  hasShapes,
  gain,
  Ts,
  delay,
}: Draft): object | undefined {
  if (form === 'modes') {
    const typed = modes.flatMap((row, k) =>
      Object.values(row).every(isBlank) ? [] : modeOf(row, k, hasShapes),
    );
    return typed.length > 0 ? { modes: typed, gain, delay } : undefined;
  }
  if (form === 'state-space') {
    if ([matrices.A, matrices.B, matrices.C].every(isBlank)) return undefined;
    const entries = matrixNames.map((name) => [name, matrixOf(matrices[name], name)] as const);
    return { ...Object.fromEntries(entries), Ts, delay, source: matrices };
  }
  if (isBlank(tf)) return undefined;
  const model = parseTransferFunction(tf, { Ts: Ts ?? null, name: 'The transfer function' });
  if (model.delay !== null && delay !== undefined)
    throw new InputError('The transfer function has a delay of its own: empty the Delay field.');
  return { tf, Ts, delay };
}

/** The model is read back from the file's text, so that the preview shows what will be saved. */
export function readDraft(draft: Draft): { text?: string; model?: Model; problem?: string } {
  try {
    const file = fileOf(draft);
    if (!file) return {};
    const text = `${JSON.stringify(file, null, 2)}\n`;
    return { text, model: parseModel(JSON.parse(text), 'The model') };
  } catch (error) {
    return { problem: failureOf(error).message };
  }
}

const writtenSchema = z.object({
  tf: z.string().optional(),
  modes: modesSchema.optional(),
  gain: z.number().optional(),
  delay: z.number().nullish(),
  source: z.record(z.enum(matrixNames), z.string()).optional().catch(undefined),
});

const formOf = (written: unknown): z.output<typeof writtenSchema> =>
  writtenSchema.safeParse(written).data ?? {};

export function canBeEdited({ system }: Model, written: unknown): boolean {
  const { tf, modes, source } = formOf(written);
  return (tf ?? modes ?? source) !== undefined || system.A.rows <= MOST_EDITED_STATES;
}

/** In the form in which it was written, or else as its matrices. */
export function draftOf(file: string, model: Model, written: unknown): Draft {
  const { tf, modes, gain = 1, delay, source } = formOf(written);
  const name = fileStem(file).replace(/ \(\d+\)$/, '');
  const common = {
    ...emptyDraft,
    name,
    Ts: model.system.Ts ?? undefined,
    delay: model.delay ?? undefined,
  };
  if (tf !== undefined) return { ...common, tf, delay: delay ?? undefined };
  if (modes) {
    const hasShapes = modes.some((mode) => mode.inputs ?? mode.outputs);
    const rows = modes.map((mode) => ({
      hz: String(mode.hz),
      damping: mode.damping === undefined ? '' : String(rounded(100 * mode.damping, DIGITS)),
      gain: String(mode.gain ?? 1),
      inputs: hasShapes ? (mode.inputs ?? [1]).join(' ') : '',
      outputs: hasShapes ? (mode.outputs ?? [1]).join(' ') : '',
    }));
    return { ...common, form: 'modes', modes: rows, hasShapes, gain };
  }
  const json = modelToJson(model);
  const asTyped: Draft = {
    ...common,
    form: 'state-space',
    matrices: source ?? emptyDraft.matrices,
  };
  // The file's numbers may have been changed elsewhere since they were typed.
  const reread = readDraft(asTyped).model;
  if (reread && JSON.stringify(modelToJson(reread)) === JSON.stringify(json)) return asTyped;
  const text = (key: MatrixName): string =>
    json[key].map((row) => row.join(' ')).join('\n') || '[]';
  return { ...asTyped, matrices: { A: text('A'), B: text('B'), C: text('C'), D: text('D') } };
}
