// The pieces of a race that are independent of each other, and so can run on any thread.
import type { Monitor } from '../../base/monitor.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import { chainCandidate } from '../../specify/structures/chain.ts';
import { fixedOrderCandidate } from '../../specify/structures/fixed-order.ts';
import { pidCandidate } from '../../specify/structures/pid.ts';
import { recipeOf, type Recipe } from '../../specify/structures/recipe.ts';
import type { Structure } from '../../specify/structures/structure.ts';
import {
  descend,
  descentFrom,
  type Course,
  type Descent,
  type Rating,
  type Round,
} from './descent.ts';
import { stabilize } from './stabilize.ts';

export type Task =
  | { readonly kind: 'rate'; readonly parameters: readonly number[]; readonly isTuned?: boolean }
  | { readonly kind: 'stabilize'; readonly parameters: readonly number[] }
  | { readonly kind: 'descend'; readonly from: Descent; readonly rounds: readonly Round[] };

export interface Job<Kind extends Structure = Structure> {
  readonly structure: Kind;
  readonly task: Task;
}

export interface Brief extends Course {
  readonly plants: readonly ContinuousPlant[];
}

/** A batch for another thread. */
export interface DescribedJobs {
  readonly brief: Brief;
  readonly jobs: readonly { readonly recipe: Recipe; readonly task: Task }[];
}

/** What recipes name. A structure without one is tuned in the calling thread. */
const makers: Readonly<Record<string, (...inputs: never[]) => { structure: Structure }>> = {
  chain: chainCandidate,
  fixedOrder: fixedOrderCandidate,
  pid: pidCandidate,
};

function perform(
  brief: Brief,
  { structure, task }: Job,
  monitor: Monitor,
  onRound?: (best: Rating) => void,
): Descent {
  if (task.kind === 'rate') return descentFrom(brief.aim, { ...task, structure });
  if (task.kind === 'descend')
    return descend(brief, structure, task.from, task.rounds, monitor, onRound);
  const { parameters, rounds } = stabilize(brief.plants, { ...task, structure }, monitor);
  const descent = descentFrom(brief.aim, { structure, parameters });
  return { ...descent, work: (1 + 3 * rounds) * descent.work };
}

export function performDescribed(
  { brief, jobs }: DescribedJobs,
  index: number,
  monitor: Monitor,
): Descent {
  const { recipe, task } = jobs[index];
  const { structure } = makers[recipe.maker](...(recipe.inputs as never[]));
  return perform(brief, { structure, task }, monitor);
}

/** Each job's structure with its outcome, in order. Those not asked for are not waited for. */
export function* performAll<Kind extends Structure>(
  brief: Brief,
  jobs: readonly Job<Kind>[],
  monitor: Monitor,
  onRound?: (structure: Kind, best: Rating) => void,
): Generator<{ structure: Kind; descent: Descent; index: number }> {
  const performHere = (index: number): Descent =>
    perform(brief, jobs[index], monitor, (best) => onRound?.(jobs[index].structure, best));
  function describe(): DescribedJobs | undefined {
    const described = jobs.flatMap(({ structure, task }) => {
      const recipe = recipeOf(structure);
      return recipe ? { recipe, task } : [];
    });
    return described.length === jobs.length ? { brief, jobs: described } : undefined;
  }
  const { helpers, shouldStop } = monitor;
  let index = 0;
  const next = (descent: Descent): { structure: Kind; descent: Descent; index: number } => ({
    structure: jobs[index].structure,
    descent,
    index: index++,
  });
  if (!helpers) while (index < jobs.length) yield next(performHere(index));
  else
    for (const descent of helpers({
      count: jobs.length,
      perform: performHere,
      describe,
      shouldStop,
    }))
      yield next(descent);
}
