// A user's program. It is compiled beside the installed package, without Node's types.
import { designController, exportC, plantCase, readInput } from 'loopwright';

export function codeFor(table: Uint8Array): string {
  const axis = plantCase('axis.csv', readInput(table, 'axis.csv'));
  const design = designController([axis], {
    goals: { bandwidthHz: [60] },
    structure: { kind: 'pid', notches: 1 },
    target: { sampleRateHz: 4000 },
  });
  if (design.status !== 'ok') throw new Error(design.message ?? design.status);
  return exportC(design.discrete)
    .map(({ text }) => text)
    .join('\n');
}

// @ts-expect-error: types that had decayed to `any` would let this through.
export const mistyped = (): unknown => designController([], { goals: { bandwidthHz: 'fast' } });
