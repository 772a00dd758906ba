// From a study's design file to its form, and back.
import type { UncertainDesign, UncertainKind } from '../../../../src/project/uncertain.ts';
import {
  DESIGN_FILE_VERSION,
  parseDesignFile,
  type DesignFile,
} from '../../../../src/workflow/design-file.ts';
import { messageOf } from '../../../ui/message-of.ts';
import { text, type Form, type FormField, type Layout } from './field.ts';
import { words } from './notations.ts';
import { purifiedLayout } from './purified-layout.ts';
import { lqLayout, robustLayout, sdpLayout } from './robust-layouts.ts';

type Tree = Record<string, unknown>;

export const layouts: Record<UncertainKind, (form: Form) => Layout> = {
  robust: robustLayout,
  'robust-sdp': sdpLayout,
  'robust-lq': lqLayout,
  purified: purifiedLayout,
};

export const typedKinds = Object.keys(layouts) as UncertainKind[];

export const isTyped = (design: DesignFile): design is UncertainDesign => design.kind in layouts;

export const description = text('description', 'Description', words, { rows: 2 });

/** A gain's fields are named with it, since every gain has the same. */
function fieldsOf(kind: UncertainKind, form: Form): FormField[] {
  const { problem, gains = [], settings } = layouts[kind](form);
  return [
    description,
    ...[...problem, ...settings].flatMap(({ fields }) => fields),
    ...gains.flatMap(({ title, fields }) =>
      fields.map((field) => ({ ...field, label: `${title}, ${field.label}` })),
    ),
  ];
}

/** Each field's label by its key in a design file. A word that the user has given as a name stays as it is. */
export function labelsOfKeys(kind: UncertainKind, form: Form): Map<string, string> {
  const { problem, gains = [], settings } = layouts[kind](form);
  const fields = [...problem, ...settings, ...gains].flatMap((section) => section.fields);
  const names = fields
    .filter(({ notation, options }) => notation === words && !options)
    .map(({ path }) => form[path]);
  return new Map(
    fields
      .map(({ path, label }) => [path.replace(/^.*\./, ''), label] as const)
      .filter(([key]) => !names.includes(key)),
  );
}

/** Every value in a tree, the branches too, by its path. */
const entriesIn = (tree: object, prefix = ''): [string, unknown][] =>
  Object.entries(tree).flatMap(([key, value]: [string, unknown]) => [
    [prefix + key, value] as [string, unknown],
    ...(typeof value === 'object' && value ? entriesIn(value, `${prefix}${key}.`) : []),
  ]);

function place(tree: Tree, [key, ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) tree[key] = value;
  else place((tree[key] ??= /^\d/.test(rest[0]) ? [] : {}) as Tree, rest, value);
}

/** Throws where the design file has a field that the form lacks, such as a loop's delay, rather than drop it. */
export function formOf(design: UncertainDesign): Form {
  const { kind } = design;
  const values = new Map(entriesIn({ ...design, version: undefined, kind: undefined }));
  const leaves = [...values].filter(
    ([, value]) => value !== undefined && typeof value !== 'object',
  );
  // The choices among them settle which fields there are.
  const fields = fieldsOf(
    kind,
    Object.fromEntries(leaves.map(([path, value]) => [path, String(value)])),
  );
  const foreign = leaves.find(
    ([leaf]) => !fields.some(({ path }) => `${leaf}.`.startsWith(`${path}.`)),
  );
  if (foreign)
    throw new Error(
      `A typed study has no "${foreign[0]}": remove it, or run the file with "Run a design file" in History.`,
    );
  return Object.fromEntries(
    fields.flatMap(({ path, notation }) => {
      const value = values.get(path) ?? null;
      return value === null ? [] : [[path, notation.write(value)]];
    }),
  );
}

export const textIn = (form: Form, { path, options }: FormField): string =>
  form[path] ?? options?.[0][0] ?? '';

/** What is wrong with a field's text, if anything is. A blank one is not wrong yet. */
export function problemIn({ notation }: FormField, typed: string): string | undefined {
  try {
    if (typed.trim() !== '') notation.read(typed);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Throws a message for the user, which names the field. */
export function designOf(kind: UncertainKind, form: Form): UncertainDesign {
  const file: Tree = { version: DESIGN_FILE_VERSION, kind };
  for (const field of fieldsOf(kind, form)) {
    const typed = textIn(form, field);
    const problem = problemIn(field, typed);
    if (problem) throw new Error(`${field.label}: ${problem}`);
    if (typed.trim() !== '') place(file, field.path.split('.'), field.notation.read(typed));
    else if (field.isRequired) throw new Error(`${field.label} is empty: fill it in.`);
  }
  return parseDesignFile(file, 'The study') as UncertainDesign;
}

/** Whether the form asks for just what the design file does, however it is spelt or described. */
export function isFormOf(design: UncertainDesign, form: Form): boolean {
  const meaning = (one: Form): string =>
    JSON.stringify(designOf(design.kind, { ...one, description: '' }));
  try {
    return meaning(form) === meaning(formOf(design));
  } catch {
    return false;
  }
}
