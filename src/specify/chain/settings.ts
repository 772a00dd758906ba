// A chain's parameters by name. A PID's have the names they have without a chain: kp, lowPassHz,
// axis2.notch1.zeroHz.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import type { Block, ChainEntry, ChainSettings } from './schema.ts';
import { sectionForms, type FormName, type Quantity } from './sections.ts';

export interface ChainParameter {
  readonly name: string;
  /** Absent where the tuner is to find it. */
  readonly value: number | undefined;
  /** With u for the chain's output and e for its input; empty for a plain number. */
  readonly unit: string;
  readonly quantity: Quantity;
}

type Values = Readonly<Record<string, number | undefined>>;

/** A tuned section of a block. */
export interface NamedSection {
  readonly form: FormName;
  /** By field. */
  readonly parameters: Readonly<Record<string, ChainParameter>>;
}

export const MATRIX_NAMES = ['actuatorMatrix', 'sensorMatrix'] as const;

const GAIN_UNITS = ['u/(e·s)', 'u/e', 'u·s/e'];
const GAIN_BLOCKS: readonly Block['type'][] = ['gain', 'pi', 'pid'];

export const holdsGain = ({ type }: Block): boolean => GAIN_BLOCKS.includes(type);
export const isLowPass = ({ type }: Block): boolean => type.startsWith('low-pass');

const camelCase = (words: string): string =>
  words.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

export const entryName = ({ output, input }: ChainEntry): string =>
  output === input ? `axis${output}` : `entry${output}_${input}`;

function fieldName(blocks: readonly Block[], at: number, field: string): string {
  const block = blocks[at];
  const countOf = (isAlike: (other: Block) => boolean): number =>
    blocks.slice(0, at + 1).filter(isAlike).length;
  if (holdsGain(block) && countOf(holdsGain) === 1) return field;
  if (!isLowPass(block))
    return `${camelCase(block.type)}${countOf(({ type }) => type === block.type)}.${field}`;
  const count = countOf(isLowPass);
  return camelCase(`lowPass${count > 1 ? count : ''}-${field}`);
}

function freeSections({ order, sections }: Block & { type: 'free' }): [FormName, Values][] {
  const count = Math.ceil(order / 2);
  const last = order % 2 === 1 ? sections?.at(-1) : undefined;
  if ((sections && sections.length !== count) || (last?.poleDamping ?? last?.b2) !== undefined) {
    throw new InputError(
      `A free block of order ${order} has ${counted(count, 'section')}${order % 2 === 1 ? ', the last without "poleDamping" and "b2"' : ''}: correct its "sections", or leave them out.`,
    );
  }
  return range(count).map((k) => [2 * k + 1 < order ? 'free-2' : 'free-1', sections?.[k] ?? {}]);
}

function formsOf(block: Block): [FormName, Values][] {
  if (block.type === 'free') return freeSections(block);
  if (block.type === 'integrator' || block.type === 'nyquist-zero' || block.type === 'model')
    return [];
  const isFiltered =
    block.type === 'pid' && (block.derivativeFilter ?? block.derivativeFilterHz !== undefined);
  const numbers = Object.entries(block).filter(
    (field): field is [string, number] => typeof field[1] === 'number',
  );
  return [[isFiltered ? 'filtered-pid' : block.type, Object.fromEntries(numbers)]];
}

function unitOf(quantity: Quantity, blocks: readonly Block[], at: number): string {
  if (quantity.kind !== 'gain') return quantity.kind === 'frequency' ? 'Hz' : '';
  const units = blocks.findIndex(holdsGain) === at ? GAIN_UNITS : ['1/s', '', 's'];
  return units[quantity.seconds + 1];
}

/** The tuned sections of each of an entry's blocks. */
export function namedSections({ entries }: ChainSettings, entry: ChainEntry): NamedSection[][] {
  const prefix = entries.length > 1 ? `${entryName(entry)}.` : '';
  return entry.blocks.map((block, at) =>
    formsOf(block).map(([form, values], k) => {
      const within = block.type === 'free' ? `section${k + 1}.` : '';
      const parameters = Object.entries(sectionForms[form].fields).map(
        ([field, quantity]): [string, ChainParameter] => [
          field,
          {
            name: prefix + fieldName(entry.blocks, at, within + field),
            value: values[field],
            unit: unitOf(quantity, entry.blocks, at),
            quantity,
          },
        ],
      );
      return { form, parameters: Object.fromEntries(parameters) };
    }),
  );
}

export const matrixEntryName = (matrix: string, row: number, column: number): string =>
  `${matrix}.${row + 1}_${column + 1}`;

/** Every parameter, in the order of the entries and their blocks; the matrices come last. */
export const chainParameters = (settings: ChainSettings): ChainParameter[] => [
  ...settings.entries
    .flatMap((entry) => namedSections(settings, entry).flat())
    .flatMap(({ parameters }) => Object.values(parameters)),
  ...MATRIX_NAMES.flatMap((matrix) =>
    (settings[matrix]?.values ?? []).flatMap((row, i) =>
      row.map((value, j): ChainParameter => {
        const name = matrixEntryName(matrix, i, j);
        return { name, value, unit: '', quantity: { kind: 'coefficient' } };
      }),
    ),
  ),
];

export function requireParameters(
  parameters: readonly { readonly name: string }[],
  names: Iterable<string>,
  owner = 'structure',
): void {
  const known = parameters.map(({ name }) => name);
  const unknown = [...names].find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `This ${owner} has no parameter "${unknown}": choose from ${known.join(', ')}.`,
    );
}

/** The settings with some values changed. Refuses a name that they do not have. */
export function withChainParameters(
  settings: ChainSettings,
  values: ReadonlyMap<string, number>,
): ChainSettings {
  requireParameters(chainParameters(settings), values.keys());
  const filled = ({ parameters }: NamedSection): Values =>
    Object.fromEntries(
      Object.entries(parameters).map(([field, { name, value }]) => [
        field,
        values.get(name) ?? value,
      ]),
    );
  const entries = settings.entries.map((entry) => ({
    ...entry,
    blocks: namedSections(settings, entry).map((own, at): Block => {
      const [block, sections] = [entry.blocks[at], own.map(filled)];
      return block.type === 'free' ? { ...block, sections } : { ...block, ...sections.at(0) };
    }),
  }));
  const changed = { ...settings, entries };
  for (const name of MATRIX_NAMES) {
    const matrix = settings[name];
    if (!matrix) continue;
    const rows = matrix.values.map((row, i) =>
      row.map((value, j) => values.get(matrixEntryName(name, i, j)) ?? value),
    );
    changed[name] = { ...matrix, values: rows };
  }
  return changed;
}
