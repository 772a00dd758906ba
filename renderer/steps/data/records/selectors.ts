// Between the selectors of a design file, such as `-2*y(:,1)`, and the fields that show them.
import { limits } from '../../../../src/base/limits.ts';
import { range } from '../../../../src/base/numbers.ts';
import type { VariablePreview } from '../../../../src/formats/read-data-file.ts';
import { SHORTEST_BLOCK } from '../../../../src/identify/estimate/settings.ts';
import type { Options } from '../../../ui/choice.tsx';

export interface ListedFile {
  readonly file: string;
  readonly variables: readonly VariablePreview[];
}

export interface Channel {
  readonly signal: string;
  readonly factor: number;
}

export const selectorOf = ({ signal, factor }: Channel): string =>
  factor === 1 ? signal : factor === -1 ? `-${signal}` : `${factor}*${signal}`;

/** A name may itself begin with a sign, so the whole text is tried first. */
export function channelOf(selector: string, signals: Options<string>): Channel {
  if (signals.some(([signal]) => signal === selector)) return { signal: selector, factor: 1 };
  const [lead = '', sign = '', size = '1'] =
    /^(-?)(?:([\d.]+(?:e[+-]?\d+)?)\*)?/.exec(selector) ?? [];
  return { signal: selector.slice(lead.length), factor: Number(sign + size) };
}

export const realArrays = (
  files: readonly ListedFile[],
  isWanted: (shape: readonly number[]) => boolean,
): VariablePreview[] =>
  files
    .flatMap(({ variables }) => variables)
    .filter(
      ({ kind, isComplex, shape }) => kind === 'array' && !isComplex && shape && isWanted(shape),
    );

export const isLongEnough = (shape: readonly number[]): boolean =>
  Math.max(...shape) >= SHORTEST_BLOCK;

/** The whole array, and then each of its channels: the first axis that is not time. */
function choicesOf(
  { name, shape: given, description }: VariablePreview,
  prefix = '',
): Options<string> {
  const shape = given ?? [];
  const axis = shape.indexOf(Math.max(...shape)) === 0 ? 1 : 0;
  const count = shape.at(axis) ?? 1;
  const whole = prefix + name;
  if (count === 1) return [[whole, description ? `${description} · ${whole}` : whole]];
  const channels = range(count > limits.channels ? 0 : count).map(
    (c) => `${whole}(${shape.map((_, k) => (k === axis ? c + 1 : ':')).join()})`,
  );
  return [
    [whole, `${whole}, all ${count} channels`],
    ...channels.map((one) => [one, one] as const),
  ];
}

/** A name that several files have stands for an experiment in each, and can also be taken from just one. */
export function signalOptions(files: readonly ListedFile[]): Options<string> {
  const all = realArrays(files, isLongEnough);
  const isShared = ({ name }: VariablePreview): boolean =>
    all.filter((other) => other.name === name).length > 1;
  const inOneFile =
    files.length === 1
      ? []
      : files.flatMap((one) =>
          realArrays([one], isLongEnough)
            .filter(isShared)
            .flatMap((variable) => choicesOf(variable, `${one.file}:`)),
        );
  return [...new Map([...all.flatMap((variable) => choicesOf(variable)), ...inOneFile])];
}
