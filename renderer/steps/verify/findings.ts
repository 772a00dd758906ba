// What the views of margins, charts and poles show of a run, computed once.
import { examine, subjectsOf, type ExaminedLoop } from '../../../src/verify/examined-loop.ts';
import { curvesOf } from '../../../src/verify/loop-curves.ts';
import type { Loop } from '../../../src/verify/loop.ts';
import { marginColumn } from '../../../src/verify/margin-table.ts';
import { poleMap } from '../../../src/verify/pole-map.ts';
import { loopCase } from '../../../src/workflow/loop-inputs.ts';
import { resource } from '../../state/resource.ts';
import { designs, type Design } from '../../state/resources.ts';

export function sampledLoop({ discrete, cases, result, settings }: Design): Loop {
  return {
    discrete: { ...discrete, Ts: discrete.Ts ?? 1 / settings.target.sampleRateHz },
    cases: cases.map((one, k) => loopCase(one, result.cases[k].addedDelay)),
  };
}

/** Lets the window draw and take input between the items. */
async function inTurns<Item, Value>(
  items: readonly Item[],
  work: (item: Item) => Value,
): Promise<Value[]> {
  const values: Value[] = [];
  for (const item of items) {
    await new Promise((resume) => setTimeout(resume));
    values.push(work(item));
  }
  return values;
}

const examined = resource(async (runId: number): Promise<ExaminedLoop[]> => {
  const loop = sampledLoop(await designs.get(runId));
  return inTurns(subjectsOf(loop), (one) => examine(one, loop.discrete));
});

export const marginTables = resource(async (runId: number) =>
  inTurns(await examined.get(runId), marginColumn),
);
export const curveSets = resource(async (runId: number) =>
  inTurns(await examined.get(runId), curvesOf),
);
export const poleMaps = resource(async (runId: number) =>
  poleMap(sampledLoop(await designs.get(runId))),
);
