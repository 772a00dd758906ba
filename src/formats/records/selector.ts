// The text by which the user picks a signal: `-run2.mat:y(:,2)`.
import { InputError } from '../../base/errors.ts';
import { quoted } from '../../base/phrases.ts';
import { isTable, type ArrayVariable, type DataFile, type Variable } from '../data-file.ts';
import { ChoiceNeeded, shortList } from '../refusals.ts';
import { folded } from '../spelling.ts';
import {
  baseName,
  elementCount,
  fileStem,
  isArray,
  nameAndSize,
  ownName,
} from '../variables/naming.ts';

export interface NamedFile {
  readonly name: string;
  readonly file: DataFile;
}

export interface Selection {
  readonly source: NamedFile;
  readonly variable: ArrayVariable;
  readonly factor: number;
  /** What stands between the brackets, if there are any. */
  readonly indices: string | null;
  /** Whether the name is as in the file, to the letter case. */
  readonly isExact: boolean;
}

type Match = Pick<Selection, 'source'> & { readonly variable: Variable };

const FACTOR = /^([+−-]?)\s*(?:((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*\*\s*)?/i;
const INDICES = /\(((?:[\d\s:,[\]-]|end)+)\)$/;

const withoutUnit = (name: string): string => name.replace(/ ?[([][^()[\]]*[)\]]$/, '');

type Spelling = (name: string) => string;

const asWritten = (): Spelling => (name) => name;

/** A table's names may have any case, but `T` is a torque where `t` is the time. Variables keep theirs. */
const loosely =
  ({ file }: NamedFile): Spelling =>
  (name) => {
    const plain = name.normalize('NFKC');
    return isTable(file) && withoutUnit(plain) !== 'T' ? folded(plain) : plain;
  };

/** From the most exact down. A looser way of naming counts only where no stricter one matches. */
const NAMINGS: readonly ((variable: Variable, spelt: Spelling) => string[])[] = [
  ({ name }, spelt) => [spelt(name)],
  ({ description }, spelt) => (description === undefined ? [] : [spelt(description)]),
  ({ name, description = name }, spelt) => [name, description].map(spelt).map(withoutUnit),
  (variable, spelt) => [spelt(ownName(variable))],
];

const namesOf = ({ name }: NamedFile): string[] => [name, baseName(name), fileStem(name)];
const signalsIn = ({ file }: NamedFile): ArrayVariable[] =>
  file.variables.filter(isArray).filter(({ shape }) => elementCount(shape) > 1);

function matches(
  files: readonly NamedFile[],
  text: string,
  spellingIn: (source: NamedFile) => Spelling,
): Match[] {
  const isFile = (source: NamedFile, name: string): boolean =>
    namesOf(source).map(spellingIn(source)).includes(spellingIn(source)(name));
  const colons = [...text.matchAll(/:/g)].map(({ index }) => index);
  for (const naming of NAMINGS) {
    const found = files.flatMap((source) => {
      const spelt = spellingIn(source);
      const colon = colons.findLast((at) => isFile(source, text.slice(0, at)));
      const texts = colon === undefined ? [text] : [text, text.slice(colon + 1).trim()];
      return source.file.variables
        .filter((variable) => texts.some((each) => naming(variable, spelt).includes(spelt(each))))
        .map((variable) => ({ source, variable }));
    });
    if (found.length > 0) return found;
  }
  return files
    .filter((source) => isFile(source, text))
    .flatMap((source) => signalsIn(source).map((variable) => ({ source, variable })));
}

/** Names may hold signs and brackets themselves, so the whole text is tried before its parts. */
export function select(files: readonly NamedFile[], selector: string): Selection {
  const text = selector.trim();
  const [lead = '', sign = '', size = '1'] = FACTOR.exec(text) ?? [];
  const factor = (sign === '' || sign === '+' ? 1 : -1) * Number(size);
  const prefixed = ({ name }: NamedFile): string => (files.length > 1 ? `${name}:` : '');
  const readings = [
    { text, factor: 1 },
    { text: text.slice(lead.length), factor },
  ].flatMap((each) => {
    const indices = INDICES.exec(each.text);
    const indexed = indices && {
      ...each,
      text: each.text.slice(0, indices.index).trim(),
      indices: indices[1],
    };
    return [{ ...each, indices: null }, ...(indexed ? [indexed] : [])];
  });
  const attempts = [asWritten, loosely].flatMap((spellingIn) =>
    readings.map((each) => ({ ...each, spellingIn })),
  );
  for (const { text: name, spellingIn, ...rest } of attempts) {
    const found = matches(files, name, spellingIn);
    if (found.length === 0) continue;
    if (found.length > 1) {
      const names = found.map(({ source, variable }) =>
        quoted(prefixed(source) + variable.name, 200),
      );
      throw new ChoiceNeeded(
        `${quoted(name)} names several signals: give ${shortList(names, 'or')}.`,
      );
    }
    const [{ source, variable }] = found;
    if (!isArray(variable))
      throw new InputError(
        `${source.name}: ${nameAndSize(variable)} is no signal: choose an array of samples.`,
      );
    if (rest.factor === 0 || !Number.isFinite(rest.factor))
      throw new InputError(
        `The factor in ${quoted(selector)} must be finite and not zero: correct it.`,
      );
    return { source, variable, ...rest, isExact: spellingIn === asWritten };
  }
  const all = files.flatMap((source) =>
    signalsIn(source).map((each) => prefixed(source) + nameAndSize(each)),
  );
  const where = shortList(
    files.map(({ name }) => name),
    'or',
  );
  const cure =
    all.length > 0 ? `choose from ${shortList(all, 'or')}` : 'give a file with time records';
  throw new ChoiceNeeded(`No signal in ${where} is called ${quoted(selector)}: ${cure}.`);
}
