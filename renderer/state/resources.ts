// What the screens draw from, turned from JSON into the core's types.
import { parseModel } from '../../src/formats/model-json.ts';
import type { ExciteSettings } from '../../src/identify/excite/settings.ts';
import { selectPoints, type FrequencyResponse } from '../../src/lti/frequency-response.ts';
import type { Model, StateSpace } from '../../src/lti/state-space.ts';
import type { BriefEstimate } from '../../src/project/runs.ts';
import type { Recording } from '../../src/project/workspace.ts';
import type { CommandOutput } from '../../src/service/commands/index.ts';
import type { DesignFileOf, PlantSource, Source } from '../../src/workflow/design-file.ts';
import type { PlantCase } from '../../src/workflow/plant-case.ts';
import type { DesignResult, FitResult } from '../../src/workflow/results.ts';
import { isOfKind } from '../../src/workflow/outcome.ts';
import { call } from './call.ts';
import { resource } from './resource.ts';

export interface ReadSource extends Omit<CommandOutput<'readSource'>, 'response' | 'model'> {
  readonly response: FrequencyResponse | null;
  readonly model: Model | null;
}

/** Without the fields that do not bear on how the file reads. */
export const sourceOf = ({ file, table }: Source): Source => ({ file, table });

export const systemOf = (json: unknown): StateSpace => parseModel(json, 'The controller').system;

export const sources = resource(async (source: Source): Promise<ReadSource> => {
  const { response, model, ...rest } = await call('readSource', source);
  return {
    ...rest,
    model: model && parseModel(model, source.file),
    response: response && {
      outputs: response.outputs,
      inputs: response.inputs,
      frequencyHz: Float64Array.from(response.frequencyHz),
      values: Float64Array.from(response.values),
      ...(response.coherence && { coherence: Float64Array.from(response.coherence) }),
    },
  };
});

export const fileContents = resource((source: Source) => call('listContents', source));

export const recordContents = resource((records: Source[]) =>
  Promise.all(
    records.map(async (source) => ({
      file: source.file,
      ...(await fileContents.get(sourceOf(source))),
    })),
  ),
);

export const signalPreviews = resource((recording: Recording) => call('previewSignals', recording));

export const excitationPreviews = resource((settings: ExciteSettings) =>
  call('previewExcitation', settings),
);

export interface Estimate extends BriefEstimate {
  readonly response: FrequencyResponse;
}

export const estimates = resource(async (runId: number): Promise<Estimate> => {
  const { result, output } = await call('getRun', { runId });
  const { response, problem } = output === null ? {} : await sources.get({ file: output });
  if (!('averages' in result) || !response)
    throw new Error(problem ?? `Run ${runId} holds no response.`);
  return { ...result, response };
});

export interface Fit extends Omit<FitResult, 'model'> {
  readonly model: Model;
}

export const fits = resource(async (runId: number): Promise<Fit> => {
  const { result } = await call('getRun', { runId });
  if (!isOfKind(result, 'fit')) throw new Error(`Run ${runId} holds no model.`);
  return { ...result, model: parseModel(result.model, `Run ${runId}`) };
});

async function sketchedCase(source: PlantSource): Promise<PlantCase> {
  const { model, bandHz } = await call('sketchSource', source);
  const measured = await measuredBand(source, bandHz);
  return { name: source.file, model: parseModel(model, source.file), measured, isSketch: true };
}

/** The models of the workspace's cases: a file's own, or its fit. Lines with no fit come with their sketch. */
export const plantCases = resource(
  (plants: ({ source: Source; fitRun: number | null } | { lines: PlantSource })[]) =>
    Promise.all(
      plants.map(async (plant): Promise<PlantCase> => {
        if ('lines' in plant) return sketchedCase(plant.lines);
        const { source, fitRun } = plant;
        const { model } = await (fitRun === null ? sources.get(source) : fits.get(fitRun));
        if (!model) throw new Error(`${source.file} has no model yet.`);
        return { name: source.file, model };
      }),
    ),
);

/** A run that gave a controller, with the plant as it was then. */
export interface Design {
  readonly runId: number;
  readonly settings: DesignFileOf<'design'>;
  readonly result: DesignResult;
  readonly controller: StateSpace;
  readonly discrete: StateSpace;
  readonly cases: readonly PlantCase[];
}

async function measuredBand(
  source: Source,
  [low, high]: readonly [number, number],
): Promise<FrequencyResponse | undefined> {
  const { response } = await sources.get(sourceOf(source));
  return response ? selectPoints(response, (hz) => hz >= low && hz <= high) : undefined;
}

export const designs = resource(async (runId: number): Promise<Design> => {
  const { design: settings, result } = await call('getRun', { runId });
  if (settings.kind !== 'design' || !isOfKind(result, 'design'))
    throw new Error(`Run ${runId} holds no controller.`);
  const cases = result.cases.map(async ({ name, model, bandHz }, k) => ({
    name,
    model: parseModel(model, name),
    measured: bandHz ? await measuredBand(settings.plants[k], bandHz) : undefined,
    isSketch: bandHz !== null && result.direct === 'without-fit',
  }));
  return {
    runId,
    settings,
    result,
    controller: systemOf(result.controller),
    discrete: systemOf(result.discrete),
    cases: await Promise.all(cases),
  };
});
