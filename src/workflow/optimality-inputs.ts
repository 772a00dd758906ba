// The controller whose optimality is tested: a model, or the result.json of `synth` or `design`.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { toRadPerSecond } from '../base/numbers.ts';
import { readInput } from '../formats/input.ts';
import { isJsonObject, validated } from '../formats/json.ts';
import { parseModel } from '../formats/model-json.ts';
import { Matrix } from '../linalg/matrix.ts';
import { bilinearToDiscrete } from '../lti/bilinear.ts';
import { splitIntegrators } from '../lti/split.ts';
import {
  isContinuous,
  stateCount,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../lti/state-space.ts';
import type { Source } from './design-file.ts';
import { jsonIfNamedSo } from './json-in.ts';

export interface TestedController {
  /** For u = K·y. */
  readonly system: StateSpace;
  readonly heldStates: number;
  /** As its own run reported it, where that is the H∞ norm on one plant. */
  readonly gamma?: number;
  readonly remarks: string[];
}

const runResult = z.object({
  kind: z.enum(['design', 'synth']),
  controller: z.unknown(),
  gamma: z.number().nullish(),
  objective: z.string().optional(),
  goals: z.array(z.object({ integratorHz: z.number() })).default([]),
  pid: z.unknown().optional(),
  chain: z.unknown().optional(),
  limits: z.array(z.unknown()).nullish(),
  cases: z.array(z.unknown()).nullish(),
});

const BEHIND_FILTER =
  "The design's integrators are held exact. Its plant measures y = (s + ω_I)/(2s) times the error, and a better controller is given for that y.";

function narrowerAims({
  objective,
  pid,
  chain,
  limits,
  cases,
}: z.output<typeof runResult>): string[] {
  return [
    objective === 'h2' &&
      'The controller was tuned for the H2 norm, but the test is for the H∞ norm.',
    Boolean(pid ?? chain) &&
      'The test is against all controllers of this order, so a better one need not keep the structure.',
    Boolean(limits?.length) &&
      'The test knows nothing of the limits, so a better controller may break them.',
    (cases?.length ?? 1) > 1 &&
      'The controller was tuned for several cases, but the test is on one alone.',
  ].filter((remark) => remark !== false);
}

/** K(e) as a controller of y = (s + Ω)/(2s)·e, of the same order: its first states are ∫e, and e = 2y − Ω·∫e. */
function behindFilter(
  K: ContinuousSystem,
  integratorHz: readonly number[],
  name: string,
): ContinuousSystem {
  const { integrators, rest } = splitIntegrators(K);
  const axes = integratorHz.length;
  if (stateCount(integrators) !== axes || K.D.columns !== axes) {
    throw new InputError(
      `${name}: the controller has not exactly one integrator for each axis, as the design's plant needs. Test a controller from "synth" on that plant.`,
    );
  }
  const corners = Matrix.diagonal(integratorHz.map(toRadPerSecond));
  const input = Matrix.stacked(Matrix.identity(axes), rest.B);
  const error = Matrix.beside(corners.negated(), Matrix.zeros(axes, stateCount(rest)));
  return {
    A: Matrix.blockDiagonal(Matrix.zeros(axes), rest.A).plus(input.times(error)),
    B: input.scaled(2),
    C: Matrix.beside(integrators.C.times(integrators.B), rest.C).plus(K.D.times(error)),
    D: K.D.scaled(2),
    Ts: null,
  };
}

/** `Ts` is the plant's. */
export function testedController(
  { file, table }: Source,
  bytes: Uint8Array,
  Ts: SampleTime,
): TestedController {
  const json = jsonIfNamedSo(file, bytes);
  if (!isJsonObject(json) || !('kind' in json && 'controller' in json && 'gamma' in json)) {
    const input = readInput(bytes, file, table);
    if (input.kind !== 'model')
      throw new InputError(
        `${file} is a ${input.kind}: give --controller a model, such as a controller.json.`,
      );
    if (input.model.delay)
      throw new InputError(`${file} has a delay: leave it out, and put it into the plant.`);
    return { system: input.model.system, heldStates: 0, remarks: [] };
  }
  const result = validated(runResult, json, file);
  const { system } = parseModel(result.controller, file);
  const remarks = narrowerAims(result);
  const isComparable = result.objective !== 'h2' && (result.cases?.length ?? 1) === 1;
  const gamma = isComparable ? (result.gamma ?? undefined) : undefined;
  if (result.kind === 'synth' || !isContinuous(system))
    return { system, heldStates: 0, gamma, remarks };
  const corners = result.goals.map(({ integratorHz }) => integratorHz);
  const isFiltered = corners.some((hz) => hz > 0);
  const K = isFiltered ? behindFilter(system, corners, file) : system;
  return {
    system: Ts === null ? K : bilinearToDiscrete(K, Ts),
    heldStates: isFiltered ? corners.length : 0,
    gamma,
    remarks: isFiltered ? [...remarks, BEHIND_FILTER] : remarks,
  };
}
