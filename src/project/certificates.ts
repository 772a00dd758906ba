// How a `certify` run stands to the others.
import type { ObjectiveName } from '../synthesize/objectives.ts';
import type { StoredRun } from './runs.ts';

/** What a list of runs says of one; its figures come with `getRun`. */
export interface Certified {
  /** The design or synthesis whose controller the region lies around. */
  readonly subjectRun: number;
  readonly isGeneralized: boolean;
  readonly objective: ObjectiveName;
  /** The parameters' names. */
  readonly varied: readonly string[];
}

const ABOUT_A_RUN: readonly string[] = ['certify', 'robust', 'verify', 'export'];

/** The run whose controller this one is about. A repeated run has it through the run that it repeats. */
export function subjectRunOf(runs: readonly StoredRun[], run: StoredRun): StoredRun | undefined {
  if (!ABOUT_A_RUN.includes(run.design.kind)) return undefined;
  const parent = runs.find(({ id, design }) => run.parents.includes(id) && design.kind !== 'fit');
  return parent?.design.kind === run.design.kind ? subjectRunOf(runs, parent) : parent;
}

/** Nothing for a design file's run, which is about no controller of the project. */
export function certifiedOf(
  { design, result }: StoredRun,
  subject: StoredRun | undefined,
): Certified | undefined {
  if (design.kind !== 'certify' || !subject) return undefined;
  return {
    subjectRun: subject.id,
    isGeneralized: !design.goals,
    objective: design.objective ?? 'hinf',
    varied: 'tunables' in result ? result.region.parameters.map(({ name }) => name) : [],
  };
}
