// How the runs stand to what the user has now: which fit belongs to a case, and what has gone stale.
import {
  DESIGN_FILE_VERSION,
  type DesignFile,
  type DesignFileOf,
  type PlantSource,
} from '../workflow/design-file.ts';
import { numericGoals } from '../workflow/numeric-goals.ts';
import { isOfKind } from '../workflow/outcome.ts';
import { aimsOf, designAims, type DesignAims } from './aims.ts';
import type { StoredRun } from './runs.ts';

/** The part of a design that results depend on. */
export type DesignInputs = Pick<
  DesignFileOf<'design'>,
  'plants' | 'goals' | 'structure' | 'target'
> &
  DesignAims;

type SweptInputs = Pick<DesignFileOf<'sweep'>, 'plants' | 'goals' | 'target' | keyof DesignAims>;

/** In the order of the steps. */
export type StaleReason = 'data' | 'model' | 'goals' | 'structure' | 'target';

/** JSON that is the same for the same settings, whatever the order of the keys and with empty objects left out. */
export function fingerprint(value: unknown): string {
  return JSON.stringify([value], (_key, part: unknown) => {
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    const entries = Object.entries(part).filter(([, entry]) => entry !== undefined);
    return entries.length > 0
      ? Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)))
      : undefined;
  });
}

export const fitDesign = ({ file, table, fit }: PlantSource): DesignFileOf<'fit'> => ({
  version: DESIGN_FILE_VERSION,
  kind: 'fit',
  plant: { file, table },
  fit,
});

/** The latest attempt to fit a case as it is set now. */
export function fitRunOf(runs: readonly StoredRun[], source: PlantSource): StoredRun | undefined {
  const wanted = fingerprint(fitDesign(source));
  return runs.findLast(
    ({ design }) =>
      design.kind === 'fit' && design.plant.file === source.file && fingerprint(design) === wanted,
  );
}

/** Without its locks and bounds, which steer a search but leave a controller as good as it was. */
export function bareStructure(structure: DesignInputs['structure']): DesignInputs['structure'] {
  if (structure.kind !== 'pid' && structure.kind !== 'chain') return structure;
  const bare = { ...structure };
  delete bare.set;
  delete bare.bounds;
  delete bare.locked;
  return bare;
}

const aspects = ({
  plants,
  goals,
  structure,
  target,
  ...aims
}: Partial<DesignInputs>): Record<StaleReason, string> => ({
  data: fingerprint(plants?.map(({ file, table }) => ({ file, table }))),
  model: fingerprint(plants?.map(({ fit }) => fit)),
  goals: fingerprint([goals, designAims(aimsOf(aims))]),
  structure: fingerprint(structure && bareStructure(structure)),
  target: fingerprint(target),
});

/** A run's goals, with the bandwidths that it found if it sought them. */
export const goalsReached = (
  { goals }: DesignFileOf<'design'>,
  result: StoredRun['result'],
): ReturnType<typeof numericGoals> =>
  numericGoals(goals, isOfKind(result, 'design') ? result.goals : undefined);

/** The design that a run's result stands for. */
export const settledDesign = ({ design, result }: StoredRun): DesignFile =>
  design.kind === 'design' ? { ...design, goals: goalsReached(design, result) } : design;

/**
 * All that a sweep takes from the workspace: it has no structure. One that was made without limits, or on the
 * model, says nothing of either, and stays current when they are set.
 */
export const sweptInputs = ({
  plants,
  goals,
  target,
  spectra,
  objective,
  limits,
  direct,
  noFit,
}: SweptInputs): SweptInputs => ({
  ...{ plants, goals, target, spectra, objective },
  ...(limits && { limits }),
  ...((direct === true || noFit === true) && { direct, noFit }),
});

/** Returns the test for what has changed since a design was run; nothing has for a current one. */
export function staleness(now: Partial<DesignInputs>): (design: DesignFile) => StaleReason[] {
  const current = aspects(now);
  const fits = new Set(now.plants?.map((source) => fingerprint(fitDesign(source))));
  return (design) => {
    if (design.kind === 'fit') return fits.has(fingerprint(design)) ? [] : ['model'];
    if (design.kind !== 'design' && !(design.kind === 'sweep' && design.goals)) return [];
    const then = aspects(design.kind === 'sweep' ? { ...now, ...sweptInputs(design) } : design);
    return (Object.keys(then) as StaleReason[]).filter(
      (reason) => then[reason] !== current[reason],
    );
  };
}
