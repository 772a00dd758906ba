// The `optimality` kind of design file.
import { InputError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { figure } from '../base/phrases.ts';
import { testOptimality } from '../certify/optimality/index.ts';
import type { Optimality } from '../certify/optimality/verdict.ts';
import { readInput } from '../formats/input.ts';
import type { ModelJson } from '../formats/model-json.ts';
import type { DesignFileOf } from './design-file.ts';
import { testedController } from './optimality-inputs.ts';
import { inFile } from './plant-case.ts';
import { systemToJson } from './results.ts';

export interface OptimalityResult extends Omit<Optimality, 'improvement'> {
  readonly kind: 'optimality';
  readonly status: 'ok';
  /** The predicted fall of γ, as a share. */
  readonly value: number;
  readonly improvement: { readonly gamma: number; readonly controller: ModelJson } | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

/** A γ that differs from the run's own by more than this share belongs to another plant. */
const SAME_GAMMA = 1e-4;

export function runOptimality(
  file: DesignFileOf<'optimality'>,
  readFile: (file: string) => Uint8Array,
  { onProgress, shouldStop }: Monitor,
): OptimalityResult {
  const input = readInput(readFile(file.plant.file), file.plant.file, file.plant.table);
  if (input.kind !== 'plant') {
    throw new InputError(
      `${file.plant.file} is a ${input.kind}, but "optimality" needs a generalized plant: "design --write-plant" makes one.`,
    );
  }
  const name = file.controller.file;
  const { system, heldStates, gamma, remarks } = testedController(
    file.controller,
    readFile(name),
    input.plant.system.Ts,
  );
  const { improvement, ...found } = inFile(`${name} on ${file.plant.file}`, () =>
    testOptimality(input.plant, system, {
      tolerance: file.tolerance,
      heldStates,
      onProgress,
      shouldStop,
    }),
  );
  const isElsewhere = gamma !== undefined && Math.abs(found.gamma - gamma) > SAME_GAMMA * gamma;
  return {
    kind: 'optimality',
    status: 'ok',
    ...found,
    value: found.firstOrder.predictedFall,
    improvement: improvement && {
      gamma: improvement.gamma,
      controller: systemToJson(improvement.controller),
    },
    remarks,
    warnings: isElsewhere
      ? [
          `${name} reports γ = ${figure(gamma, 6)}, so ${file.plant.file} is not quite the problem that it was tuned for.`,
        ]
      : [],
  };
}
