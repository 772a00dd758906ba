// What the user has chosen to certify, and the request that it stands for.
import { create } from 'zustand';
import type { CertifyMethod } from '../../../src/certify/methods.ts';
import { rangeByFactor, type Tunable } from '../../../src/certify/ranges.ts';
import type { CommandInput, CommandOutput } from '../../../src/service/commands/index.ts';
import type { ObjectiveName } from '../../../src/synthesize/objectives.ts';
import { useProject } from '../../state/app-state.ts';
import { rounded } from '../../ui/format.ts';

export type Family = CommandOutput<'listTunables'>;
export type Settings = CommandInput<'certify'>['settings'];
export type Range = [low: number, high: number];

export interface Draft {
  readonly shape: 'factor' | 'box' | 'ball';
  readonly factor: number;
  readonly radius: number;
  readonly vary: readonly string[];
  /** Typed by hand, in place of what the shape gives. */
  readonly ranges: ReadonlyMap<string, Range>;
  readonly objective: ObjectiveName;
  readonly method?: CertifyMethod;
  readonly degree?: number;
  readonly tolerance?: number;
  readonly timeLimit?: number;
}

const USUAL_FACTOR = 10;
/** Two entries give a map. Their box starts at this share of the smaller. */
const [USUAL_ENTRIES, USUAL_SHARE] = [2, 0.2];

function usualDraft({ tunables, isStateSpace }: Family, objective: ObjectiveName): Draft {
  const nonZero = tunables.filter(({ value, isUsual }) => isUsual && value !== 0);
  const usual = nonZero.length > 0 ? nonZero : tunables;
  // The last entries are those of C and D, which act most like gains.
  const varied = isStateSpace ? usual.slice(-USUAL_ENTRIES) : usual;
  const least = Math.min(...varied.map(({ value }) => Math.abs(value)));
  return {
    shape: isStateSpace ? 'box' : 'factor',
    factor: USUAL_FACTOR,
    radius: rounded(USUAL_SHARE * least, 1) || 1,
    vary: varied.map(({ name }) => name),
    ranges: new Map(),
    objective,
  };
}

/** Only what was changed, so that the rest follows the controller. */
const useChanges = create<Partial<Record<string, Partial<Draft>>>>(() => ({}));

/** The choices last while the window is open, for every controller with the same parameters. */
export function useDraft(
  family: Family,
  kind: string,
  objective: ObjectiveName,
): [Draft, (changes: Partial<Draft>) => void] {
  const key = JSON.stringify([useProject().path, kind, family.tunables.map(({ name }) => name)]);
  const changed = useChanges((all) => all[key]);
  return [
    { ...usualDraft(family, objective), ...changed },
    (changes) => useChanges.setState((all) => ({ [key]: { ...all[key], ...changes } })),
  ];
}

export function rangeOf({ name, value }: Tunable, { shape, factor, radius, ranges }: Draft): Range {
  const own = shape === 'ball' ? undefined : ranges.get(name);
  return (
    own ?? (shape === 'factor' ? rangeByFactor(value, factor) : [value - radius, value + radius])
  );
}

export function settingsOf(draft: Draft): Settings {
  const { shape, factor, radius, vary, objective, method, degree, tolerance, timeLimit } = draft;
  const own = [...draft.ranges].filter(([name]) => shape !== 'ball' && vary.includes(name));
  return {
    [shape]: shape === 'factor' ? factor : radius,
    vary: [...vary],
    ...(own.length > 0 && { ranges: Object.fromEntries(own) }),
    ...(method !== 'branch-and-bound' && { degree }),
    ...{ objective, method, tolerance, timeLimit },
    ...(vary.length === 2 && { map: true }),
  };
}
