// The responses that the screens draw, computed in the window so that they follow an edit at once.
import { attempt } from '../../src/base/errors.ts';
import { largest, logSpaced, smallest, toHz } from '../../src/base/numbers.ts';
import { abs, complex, type Complex } from '../../src/linalg/complex.ts';
import { bilinearToDiscrete } from '../../src/lti/bilinear.ts';
import {
  buildResponse,
  responseEntry,
  selectPoints,
  type FrequencyResponse,
} from '../../src/lti/frequency-response.ts';
import { mergedGrids, rootGrid } from '../../src/lti/root-grid.ts';
import { isContinuous, poles, type Model, type StateSpace } from '../../src/lti/state-space.ts';
import { delayed, modelResponse } from '../../src/lti/sweep.ts';
import type { AxisGoals } from '../../src/specify/goals.ts';
import { loopResponses, type LoopResponses } from '../../src/verify/loop-responses.ts';
import type { PlantCase } from '../../src/workflow/plant-case.ts';
import type { ResponseTrace, Trace } from '../plots/index.ts';

export type Band = readonly [lowHz: number, highHz: number];

const EVEN_POINTS = 500;
/** Poles below this share of the fastest are the rigid body. */
const AT_ORIGIN = 1e-6;
/** A sampled controller may have a zero at the Nyquist frequency itself. */
const BELOW_NYQUIST = 0.98;

/** In the s-plane, and without the rigid body. */
export function dynamicPoles({ system }: Model): Complex[] {
  const { Ts } = system;
  const all = poles(system)
    .map((pole) =>
      Ts === null ? pole : complex(Math.log(abs(pole)) / Ts, Math.atan2(pole.im, pole.re) / Ts),
    )
    .filter(({ re }) => Number.isFinite(re));
  const fastest = largest(all.map(abs));
  return all.filter((pole) => abs(pole) > AT_ORIGIN * fastest);
}

/** Evenly spaced on a log axis, and dense at the model's resonances. */
export const gridFor = (model: Model, [low, high]: Band): number[] =>
  mergedGrids(logSpaced(low, high, EVEN_POINTS), rootGrid(dynamicPoles(model), low, high));

/** Where a model has something to show. */
export function modelBand(model: Model): Band {
  const cornersHz = dynamicPoles(model).map((pole) => toHz(abs(pole)));
  const [low, high] = cornersHz.length
    ? [smallest(cornersHz) / 50, 3 * largest(cornersHz)]
    : [0.1, 1000];
  const top = Math.min(high, model.system.Ts ? BELOW_NYQUIST / (2 * model.system.Ts) : Infinity);
  return [Math.min(low, top / 100), top];
}

/** Up to the Nyquist frequency, from a decade so low that it stays put while the bandwidth is moved. */
export function loopBand(goals: readonly AxisGoals[], sampleRateHz: number): Band {
  const low = smallest([sampleRateHz / 1000, ...goals.map(({ bandwidthHz }) => bandwidthHz / 5)]);
  return [10 ** Math.floor(Math.log10(low)), (BELOW_NYQUIST * sampleRateHz) / 2];
}

/** Each case's model, and its measurement where it has one, behind that case's added delay. A sketch is not drawn. */
export function plantTraces(
  cases: readonly PlantCase[],
  band: Band,
  delays: readonly number[],
): ResponseTrace[] {
  return cases.flatMap(({ model, measured, isSketch }, k): ResponseTrace[] => {
    const isAlone = cases.length === 1;
    const behind = (response: FrequencyResponse): FrequencyResponse =>
      delays[k] ? delayed(response, delays[k]) : response;
    const named = (name: string): string => (isAlone ? name : `${name} ${k + 1}`);
    const data = measured && {
      id: `data ${k}`,
      label: named('Data'),
      response: behind(selectPoints(measured, (hz) => hz >= band[0] && hz <= band[1])),
    };
    if (data && isSketch) return [{ ...data, color: k }];
    const onModel = {
      id: `model ${k}`,
      label: named('Model'),
      color: k,
      response: behind(modelResponse(model, gridFor(model, band))),
    };
    return data ? [onModel, { ...data, role: 'data', color: isAlone ? 1 : k }] : [onModel];
  });
}

/** For a sampled model the controller is designed in the w-plane, so its own frequencies are warped. */
export function asDesigned(controller: StateSpace, cases: readonly PlantCase[]): StateSpace {
  const Ts = cases.map(({ model }) => model.system.Ts).find(Boolean);
  if (!Ts || !isContinuous(controller)) return controller;
  return attempt(() => bilinearToDiscrete(controller, Ts)) ?? controller;
}

export type Loop = Trace & { readonly responses: LoopResponses };

export const closeLoops = (plants: readonly ResponseTrace[], controller: StateSpace): Loop[] =>
  plants.map(({ response, ...trace }) => ({
    ...trace,
    responses: loopResponses(response, controller),
  }));

export const tracesOf = (
  loops: readonly Loop[],
  pick: (responses: LoopResponses) => FrequencyResponse,
): ResponseTrace[] =>
  loops.map(({ responses, ...trace }) => ({ ...trace, response: pick(responses) }));

/** From an axis's input to its own output. */
export const onAxis = (response: FrequencyResponse, axis: number): FrequencyResponse =>
  response.outputs === 1
    ? response
    : buildResponse(response.frequencyHz, 1, 1, (point) =>
        responseEntry(response, point, axis, axis),
      );

/** T = I − S. */
export const complementOf = (S: FrequencyResponse): FrequencyResponse =>
  buildResponse(S.frequencyHz, S.outputs, S.inputs, (point, output, input) => {
    const { re, im } = responseEntry(S, point, output, input);
    return complex(Number(output === input) - re, -im);
  });
