import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { counted, listed, quoted } from '../base/phrases.ts';
import { isJsonObject, respelt } from './respelling.ts';
import { likelyIntended, onlyAlike } from './spelling.ts';

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

const SUGGESTION = 'did you mean';
const TYPE_NAMES: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'an array […]',
  tuple: 'an array […]',
  object: 'an object {…}',
  record: 'an object {…}',
};

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** What would have been accepted, where a value is of the wrong kind altogether. */
function alternatives(issue: Issue | RawIssue): string[] {
  if (issue.code === 'invalid_type') return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map(shown);
  if (issue.code !== 'invalid_union') return [];
  if ('options' in issue && Array.isArray(issue.options)) return issue.options.map(shown);
  if (!issue.errors.every(isWrongKind)) return [];
  return [...new Set(issue.errors.flatMap(([first]) => alternatives(first)))];
}

const isWrongKind = ([first]: readonly Issue[]): boolean =>
  first.path.length === 0 && alternatives(first).length > 0;

function unknownKeyProblem(issue: RawIssue & { code: 'unrecognized_keys' }): string {
  const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
  const unused = known.filter((key) => !Object.hasOwn(issue.input ?? {}, key));
  const [key] = issue.keys;
  const twin = onlyAlike(key, known);
  if (twin) return `the keys ${quoted(twin)} and ${quoted(key)} are the same: keep one`;
  const intended = likelyIntended(key, unused);
  if (intended) return `unknown key ${quoted(key)}: ${SUGGESTION} ${quoted(intended)}?`;
  const others = unused.length > 0 ? `, or use ${listed(unused, 'or')}` : '';
  return `unknown key ${quoted(key)}: remove it${others}`;
}

/** The words that would have been accepted. */
function words(issue: Issue | RawIssue): string[] {
  const texts = (values: readonly unknown[]): string[] =>
    values.filter((value) => typeof value === 'string');
  if (issue.code === 'invalid_value') return texts(issue.values);
  if (issue.code !== 'invalid_union') return [];
  if ('options' in issue && Array.isArray(issue.options)) return texts(issue.options);
  return issue.errors.flatMap(([first]) => words(first));
}

/** Where the key that tells the branches of a union apart is missing: the key that stands for it. */
function misspeltTag(tag: string, issue: RawIssue): string | undefined {
  const entries = Object.entries(isJsonObject(issue.input) ? issue.input : {}).filter(
    ([key]) => key !== tag,
  );
  const holdsTag = ([, value]: [string, unknown]): boolean =>
    typeof value === 'string' && onlyAlike(value, words(issue)) !== undefined;
  const isNear = ([key]: [string, unknown]): boolean => likelyIntended(key, [tag]) !== undefined;
  const isSynonym = ([key]: [string, unknown]): boolean => /^(kind|type)$/i.test(key);
  return (entries.find(isNear) ?? entries.filter(isSynonym).find(holdsTag))?.[0];
}

function boundProblem(relation: string, bound: number | bigint, input: unknown): string {
  if (typeof input === 'number') return `must be ${relation} ${bound}, not ${input}`;
  if (Array.isArray(input)) {
    return `must have ${relation} ${counted(Number(bound), 'entry', 'entries')}, not ${input.length}`;
  }
  return `must have ${relation} ${counted(Number(bound), 'character')}`;
}

/** Our wording for an issue. A message given in the schema takes precedence over it. */
function problem(issue: RawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return unknownKeyProblem(issue);
  if (issue.code === 'too_small') {
    const relation = issue.inclusive === false ? 'above' : 'at least';
    return boundProblem(issue.exact ? 'exactly' : relation, issue.minimum, issue.input);
  }
  if (issue.code === 'too_big') {
    const relation = issue.inclusive === false ? 'below' : 'at most';
    return boundProblem(issue.exact ? 'exactly' : relation, issue.maximum, issue.input);
  }
  const wanted = listed(alternatives(issue), 'or');
  if (wanted === '') return undefined;
  const tag = issue.code === 'invalid_union' ? issue.discriminator : undefined;
  const found = tag ? (issue.input as Record<string, unknown>)[tag] : issue.input;
  if (found === undefined) {
    const key = tag && misspeltTag(tag, issue);
    return tag && key
      ? `is missing, and the key ${quoted(key)} is unknown: ${SUGGESTION} ${quoted(tag)}?`
      : `is missing: give ${wanted}`;
  }
  const intended = typeof found === 'string' && likelyIntended(found, words(issue));
  const hint = intended ? `: ${SUGGESTION} ${quoted(intended)}?` : '';
  return `must be ${wanted}, not ${shown(found)}${hint}`;
}

/** How much an issue speaks against a branch of a union having been meant. */
const MISFIT = { slip: 1, foreignKey: 4, foreignTag: 16 } as const;

function misfitOf(issue: Issue): number {
  const isTag = issue.code === 'invalid_value' && issue.values.length === 1;
  if (isTag && issue.path.length === 1) return MISFIT.foreignTag;
  if (issue.code !== 'unrecognized_keys' || issue.path.length > 0) return MISFIT.slip;
  const misspelt = Number(issue.message.includes(SUGGESTION));
  return MISFIT.slip * misspelt + MISFIT.foreignKey * (issue.keys.length - misspelt);
}

const misfit = (issues: readonly Issue[]): number => sum(issues.map(misfitOf));

/** A union within a union adds its own branches. */
const branchesOf = (errors: readonly Issue[][]): Issue[][] =>
  errors.flatMap((branch) => {
    const [first] = branch;
    const isUnion = first.code === 'invalid_union' && first.path.length === 0;
    return isUnion && first.errors.length > 0 ? branchesOf(first.errors) : [branch];
  });

/** The one issue to report: within a union, that of the branch the writer most likely meant. */
function leadingIssue(issues: readonly Issue[]): Pick<Issue, 'path' | 'message'> {
  // A misspelt key is also the cause of the key that is missing.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const nearest = branchesOf(issue.errors)
    .filter((branch) => !isWrongKind(branch))
    .sort((a, b) => misfit(a) - misfit(b))
    .at(0);
  if (!nearest) return issue;
  const { path, message } = leadingIssue(nearest);
  return { path: [...issue.path, ...path], message };
}

/**
 * The value as the schema gives it, or one `InputError` that names the file, field and cure. Keys and
 * enumerated values may have any letter case.
 */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  name: string,
): z.output<Schema> {
  const asWritten = schema.safeParse(value);
  if (asWritten.success) return asWritten.data;
  const result = schema.safeParse(respelt(schema, value), { error: problem });
  if (result.success) return result.data;
  const { path, message } = leadingIssue(result.error.issues);
  const field = path.length > 0 ? `, field ${z.core.toDotPath(path)}` : '';
  throw new InputError(`${name}${field}: ${message}${/[.?]$/.test(message) ? '' : '.'}`);
}
