import type { Form, FrequencyUnit, MagnitudeUnit, PhaseUnit } from './options.ts';

export type Role = 'frequency' | 'real' | 'imag' | 'magnitude' | 'phase';
/** `foreign` is a unit that is stated but not one of ours, such as rpm. */
export type StatedUnit = FrequencyUnit | MagnitudeUnit | PhaseUnit | 'foreign';

export const FORM_ROLES = {
  'real-imag': ['real', 'imag'],
  'magnitude-phase': ['magnitude', 'phase'],
} as const satisfies Record<Form, readonly [Role, Role]>;
export const FORMS = Object.keys(FORM_ROLES) as Form[];

/** What a column's name says. */
export interface ColumnMeaning {
  readonly role?: Role;
  /** Whether a word gives the role. "Bandwidth (Hz)" has it only from its unit. */
  readonly isNamed?: boolean;
  readonly unit?: StatedUnit;
  /** The place in the response matrix, counted from 1. */
  readonly entry?: { readonly letter: string; readonly output: number; readonly input: number };
  /** The rest of the name, which the two columns of a pair share: "channel 2". */
  readonly signal: string;
}

/** Longer cells are prose, not names. */
const LONGEST_NAME = 120;

/** In order of precedence: "Gain (Real)" is a real part. */
const ROLE_WORDS: readonly (readonly [Role, RegExp])[] = [
  ['real', /^(re|real(part|teil)?|reel(le)?)$/],
  ['imag', /^(im|imag(inary|inaire|part|inarteil)?)$/],
  ['phase', /^(phase|pha?|phs|phi|φ|fase|angle|ang|arg|argument|winkel)$/],
  ['magnitude', /^(magnitude|magn?|abs|modulus|betrag|amplitude|ampl?|gain)$/],
  ['frequency', /^(fre[qk]|frequen(cy|cies|z|ce|tie)|frq|omega|ω)$/],
];
const UNIT_WORDS: readonly (readonly [Role, StatedUnit, RegExp])[] = [
  ['magnitude', 'dB', /^(db[a-z]{0,2}|decibels?)$/],
  ['magnitude', 'abs', /^(abs|absolute|lin|linear)$/],
  ['frequency', 'foreign', /^(ghz|rpm|cpm|normali[sz]ed)$/],
  ['frequency', 'rad/s', /^(radps|rads)$/],
  ['frequency', 'kHz', /^(khz|kilohertz)$/],
  ['frequency', 'MHz', /^mhz$/],
  ['frequency', 'Hz', /^(hz|hertz)$/],
  ['phase', 'foreign', /^(mrad|mdeg|cycles?|turns?|revs?|gon|pi|π)$/],
  ['phase', 'deg', /^(degs?|degrees?|grad)$/],
  ['phase', 'rad', /^(rads?|radians?)$/],
];
/** These mark a column that speaks of the response without being it: "Magnitude std". */
const ASIDE =
  /^(std|stdev|sd|sigma|σ|var|variance|err|error|uncertainty|coh|coherence|noise|margin|index|bin|squared|power|sampl(e|ing)|resolution|time)$/;
const FILLER = /^(in|of|part|value|unwrapped|wrapped|log)$/;

const BRACKETED = /[([{]([^()[\]{}]*)[)\]}]/g;
const SYMBOL = '(?:[kmμun]?(?:m|n|nm|v|a|g|rad|pa)|deg|counts?|s\\^?2?)';
/** A physical unit of gain, such as m/N or rad/s/A. */
const GAIN_UNIT = new RegExp(`(?<![a-z])${SYMBOL}(?:\\)? ?/ ?\\(?${SYMBOL})+(?![a-z\\d])`);
const RAD_PER_SECOND = /rad(?:ian)?s?[ _]?(?:\/|per|_| )[ _]?s(?:ec(?:ond)?)?(?![a-z])(?:\^?-1)?/;
const ENTRY_PATTERNS = [
  /(?<![a-z])(?<letter>[a-z]|frf|tf)[ _]?[([{_]*(?<output>\d+)\s*[,;_.]\s*(?<input>\d+)(?!\d)/,
  /(?<![a-z])(?<letter>[a-z]|frf|tf)[ _]?[([{_]*(?<output>\d)(?<input>\d)(?!\d)/,
  /(?<![a-z])(?:output|out|y)[ _]?(?<output>\d+)\D*?(?<![a-z])(?:input|in|u)[ _]?(?<input>\d+)/,
  /(?<![a-z])(?:input|in|u)[ _]?(?<input>\d+)\D*?(?<![a-z])(?:output|out|y)[ _]?(?<output>\d+)/,
];

/** Lower case without accents, with joined words such as "RealG12" and "freqHz" taken apart. */
const plainName = (name: string): string =>
  name
    .replace(/[°º˚]|\(\*\)/g, ' deg ')
    .replace(/^\s*\|(.*)\|/, 'magnitude $1')
    .replace(/∠/, 'phase ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/^(real|re|imag|im|mag|phase)(?=[ghp]\d*\b)/, '$1 ')
    .replace(
      /\b(frequency|freq|f|omega|magnitude|mag|gain|phase)(?=([km]?hz|db|deg|rads?)\b)/,
      '$1 ',
    )
    .replace(RAD_PER_SECOND, (unit, at: number, whole: string) =>
      /^\)? ?\//.test(whole.slice(at + unit.length)) ? 'rad/s' : 'radps',
    );

const wordsOf = (text: string): string[] => text.match(/\p{L}+|\d+/gu) ?? [];

const isFrequencySymbol = (plain: string): boolean =>
  /^[fw]$/.test(plain.replace(BRACKETED, '').trim());

function roleOf(words: readonly string[], plain: string): Role | undefined {
  if (words.some((word) => ASIDE.test(word))) return undefined;
  const byUnit = UNIT_WORDS.find(([, , unit]) => words.some((word) => unit.test(word)));
  // "dB re 1 m/N" names a reference, not a real part.
  const telling = words.filter((word, k) => word !== 're' || words[k - 1] !== 'db');
  const named = ROLE_WORDS.find(([, role]) => telling.some((word) => role.test(word)))?.[0];
  if (words.some((word) => /^(log|ln|lg)$/.test(word)) && byUnit?.[1] !== 'dB') return undefined;
  // Analysers name the quantity, then the format: "Gain (Degree)".
  if (named === 'magnitude' && words.includes('gain') && byUnit?.[1] === 'deg') return 'phase';
  if (named) return named;
  if (isFrequencySymbol(plain)) return 'frequency';
  return byUnit?.[1] === 'foreign' ? undefined : byUnit?.[0];
}

function unitOf(role: Role, words: readonly string[], name: string): StatedUnit | undefined {
  const unit = UNIT_WORDS.find(
    ([owner, , pattern]) => owner === role && words.some((word) => pattern.test(word)),
  )?.[1];
  if (role !== 'frequency') return unit;
  // Only its case tells mega from milli, and a factor as in "Hz x1000" changes any unit.
  if ((unit === 'MHz' && !name.includes('MHz')) || /10{2}|10\^|1e/i.test(name)) return 'foreign';
  return unit ?? (/[([][^)\]]*[\p{L}/]/u.test(name) ? 'foreign' : undefined);
}

const isRoleWord = (word: string): boolean => ROLE_WORDS.some(([, role]) => role.test(word));
const isUnitWord = (word: string): boolean => UNIT_WORDS.some(([, , unit]) => unit.test(word));

/** Whether the cell is nothing but a unit that we know, as in a row of units. */
export function isBareUnit(cell: string): boolean {
  const words = wordsOf(plainName(cell.slice(0, LONGEST_NAME)));
  return words.length === 1 && isUnitWord(words[0]);
}

export function columnMeaning(name: string): ColumnMeaning {
  if (name.length > LONGEST_NAME) return { signal: '' };
  const plain = plainName(name);
  const entry = ENTRY_PATTERNS.map((pattern) => pattern.exec(plain)).find((found) => found);
  const indices: Partial<Record<string, string>> = entry?.groups ?? {};
  const letter = indices.letter ?? '';
  const rest = entry ? plain.replace(entry[0], ` ${letter} `) : plain;
  const words = wordsOf(rest.replace(GAIN_UNIT, ' '));
  const role = roleOf(words, plain);
  const gainUnit = role === 'magnitude' && GAIN_UNIT.test(rest) ? 'abs' : undefined;
  const isOwn = (word: string): boolean =>
    !isRoleWord(word) && !isUnitWord(word) && !FILLER.test(word);
  return {
    role,
    isNamed: words.some(isRoleWord) || isFrequencySymbol(plain),
    unit: role && (unitOf(role, words, name) ?? gainUnit),
    entry: entry
      ? { letter, output: Number(indices.output), input: Number(indices.input) }
      : undefined,
    signal: words.filter(isOwn).join(' '),
  };
}
