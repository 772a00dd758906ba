// Which signals are the inputs and outputs, where the user has not said.
import type { ArrayVariable } from '../../formats/data-file.ts';
import { ChoiceNeeded, shortList } from '../../formats/refusals.ts';
import type { NamedFile } from '../../formats/signals.ts';
import {
  elementCount,
  isArray,
  nameAndSize,
  ownName,
  parentOf,
} from '../../formats/variables/naming.ts';
import { SHORTEST_BLOCK } from '../../identify/estimate/settings.ts';
import type { Located } from './channels.ts';
import type { EstimateSettings } from './settings.ts';

export type Roles = Record<'excitation' | 'input' | 'output', readonly string[]>;

const USUAL_NAMES = { input: 'u|input', output: 'y|output' };
const UNIT = String.raw`( ?[([][^()[\]]*[)\]])?`;
const EXCITATION_NAME = new RegExp(String.raw`^(d|n|dist\w*|exc\w*|noise)\d*${UNIT}$`, 'i');
const ERROR_NAME = new RegExp(String.raw`^(e|err|error)\d*${UNIT}$`, 'i');

const signalsIn = (files: readonly NamedFile[]): ArrayVariable[] =>
  files
    .flatMap(({ file }) => file.variables.filter(isArray))
    .filter(({ shape, isComplex }) => !isComplex && elementCount(shape) >= SHORTEST_BLOCK);

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

/** One name such as `u`; or `u1`, `u2`, … side by side; or one array file such as `u_run3.npy`. */
function obviousNames(files: readonly NamedFile[], usual: string): string[] | undefined {
  const named = (among: readonly NamedFile[], ending: string): ArrayVariable[] =>
    signalsIn(among).filter((signal) =>
      new RegExp(`^(${usual})${ending}${UNIT}$`, 'i').test(ownName(signal)),
    );
  const namesOf = (signals: ArrayVariable[]): string[] => distinct(signals.map(({ name }) => name));
  const [arrayFiles, others] = [true, false].map((isNpy) =>
    files.filter(({ file }) => (file.format === 'npy') === isNpy),
  );
  const single = namesOf([...named(others, ''), ...named(arrayFiles, '([_-].*)?')]);
  if (single.length > 0) return single.length === 1 ? single : undefined;
  const numbered = named(others, String.raw`_?\d+`);
  if (distinct(numbered.map(parentOf)).length !== 1) return undefined;
  return namesOf(numbered).sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** The selectors of each role, and a warning for each that was taken by its name. */
export function chooseRoles(
  files: readonly NamedFile[],
  settings: EstimateSettings,
  hasController: boolean,
): { roles: Roles; warnings: string[] } {
  const { excitation = [], input = [], output = [] } = settings;
  const roles = { excitation, input, output };
  const warnings: string[] = [];
  for (const role of ['input', 'output'] as const) {
    const given = Object.values(roles).filter(({ length }) => length > 0).length;
    if (roles[role].length > 0 || (hasController && given >= 2)) continue;
    const names = obviousNames(files, USUAL_NAMES[role]);
    if (!names) {
      const all = distinct(signalsIn(files).map(nameAndSize));
      throw new ChoiceNeeded(
        all.length > 0
          ? `Name the plant's ${role} with --${role}: the signals are ${shortList(all, 'and')}.`
          : `There is no signal of ${SHORTEST_BLOCK} samples or more in ${files.map(({ name }) => name).join(', ')}: give a file with time records, or record for longer.`,
      );
    }
    roles[role] = names;
    warnings.push(`Took ${names.join(', ')} as the plant's ${role}, by name: --${role} sets it.`);
  }
  const unused = signalsIn(files).find((signal) => EXCITATION_NAME.test(ownName(signal)));
  const isOpenLoop = excitation.length === 0 && !hasController;
  if (unused && isOpenLoop && ![...roles.input, ...roles.output].join().includes(ownName(unused)))
    warnings.push(
      `If ${unused.name} was injected into a closed loop, give --excitation ${unused.name}.`,
    );
  return { roles, warnings };
}

/** The error r − y as the output gives −G, on which a design would be unstable. */
export const signWarnings = (outputs: readonly Located[]): string[] =>
  outputs
    .filter(
      ({ selections: [{ variable, factor }] }) => factor > 0 && ERROR_NAME.test(ownName(variable)),
    )
    .map(
      ({ selector }) =>
        `If ${selector} is the error r − y, the sign is reversed: give --output -${selector}.`,
    );
