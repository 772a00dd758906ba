// Reducing what a project holds. A `reduce` design file names files, so each model becomes one first.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { parseModel } from '../../formats/model-json.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { bilinearToDiscrete } from '../../lti/bilinear.ts';
import { series } from '../../lti/interconnect.ts';
import { stateSpace, type SampleTime, type StateSpace } from '../../lti/state-space.ts';
import { inputOf } from '../../project/cases.ts';
import { setupOf } from '../../project/overview.ts';
import type { Project } from '../../project/project.ts';
import { loopDelay, rationalPlant } from '../../specify/loop-delay.ts';
import { DESIGN_FILE_VERSION, type Source } from '../../workflow/design-file.ts';
import { sourceSchema } from '../../workflow/source.ts';
import { reduceSettingsSchema } from '../../workflow/order-settings.ts';
import { systemToJson } from '../../workflow/results.ts';
import { behind } from '../../workflow/steering.ts';
import { queueRun } from '../running.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { asFile } from './as-file.ts';
import { action } from './command.ts';

interface Subject {
  readonly model: Source;
  /** The loop that a controller is rated in. */
  readonly plant?: Source;
  readonly parents: number[];
}

/** A design's controller is rated on its first case, with the delay that it was designed for. */
function ratedController(project: Project, runId: number): Subject {
  const { design, result } = project.runs.get(runId);
  if (!('controller' in result) || !result.controller)
    throw new InputError(`Run ${runId} holds no controller.`);
  const own = {
    model: asFile(project, `controller-run-${runId}.json`, result.controller),
    parents: [runId],
  };
  if (design.kind === 'synth') return { ...own, plant: design.plant };
  if (design.kind !== 'design' || result.kind !== 'design') return own;
  const { sampleRateHz, extraDelay } = design.target;
  const model = parseModel(result.cases[0].model, `Run ${runId}`);
  const { designedFor } = loopDelay(model, sampleRateHz, result.goals, extraDelay);
  const plant = systemToJson(rationalPlant(behind(model, designedFor), result.goals));
  return { ...own, plant: asFile(project, `plant-run-${runId}.json`, plant) };
}

function modelOf(project: Project, place: number): Subject {
  const { plants, workspace } = setupOf(project);
  if (plants.at(place)?.status !== 'ready' || plants[place].isSketched)
    throw new InputError(`Case ${place + 1} has no model yet: import one, or have it fitted.`);
  const [{ fitRun }, { file, table }] = [plants[place], workspace.plants[place]];
  const fit = fitRun === null ? undefined : project.runs.get(fitRun);
  return fit && isOfKind(fit.result, 'fit')
    ? { model: asFile(project, `model-run-${fit.id}.json`, fit.result.model), parents: [fit.id] }
    : { model: { file, table }, parents: [] };
}

/** (s/(s + ω_low) · ω_high/(s + ω_high))², through the bilinear map for a sampled model. */
function bandWeight([lowHz, highHz]: readonly [number, number], Ts: SampleTime): StateSpace {
  if (Ts && highHz * Ts >= 0.5)
    throw new InputError(`The model is sampled: end the band below ${0.5 / Ts} Hz.`);
  const [low, high] = [lowHz, highHz].map((hz) =>
    Ts ? (2 / Ts) * Math.tan(Math.PI * hz * Ts) : 2 * Math.PI * hz,
  );
  const scalar = (value: number): Matrix => Matrix.from([[value]]);
  const highPass = stateSpace(scalar(-low), scalar(low), scalar(-1), scalar(1), null);
  const lowPass = stateSpace(scalar(-high), scalar(high), scalar(1), scalar(0), null);
  const weight = series(highPass, highPass, lowPass, lowPass);
  return Ts ? bilinearToDiscrete(weight, Ts) : weight;
}

function weightFor(project: Project, model: Source, bandHz: [number, number]): Source {
  const input = inputOf(project, model);
  const Ts = 'model' in input ? input.model.system.Ts : null;
  return asFile(
    project,
    `weight-${bandHz.join('-')}-Hz.json`,
    systemToJson(bandWeight(bandHz, Ts)),
  );
}

const hz = z.number().positive();
const caseSchema = z.strictObject({ plant: z.int().min(0) });
/** A file of the project, or a case's model. */
const weightSchema = z.union([sourceSchema, caseSchema]).optional();

const givenWeight = (project: Project, weight: z.output<typeof weightSchema>): Partial<Subject> =>
  weight && 'plant' in weight ? modelOf(project, weight.plant) : { model: weight };

export const reducingCommands = {
  /** Queues the reduction of a run's controller or a case's model, and returns the job. `bandHz` makes the output weight. */
  reduce: action(
    reduceSettingsSchema.extend({
      of: z.union([z.strictObject({ runId: z.int() }), caseSchema]),
      inputWeight: weightSchema,
      outputWeight: weightSchema,
      bandHz: z
        .tuple([hz, hz])
        .refine(([low, high]) => low < high, 'must have the lower frequency first')
        .optional(),
    }),
    (workbench, { of, bandHz, inputWeight, outputWeight, ...settings }) => {
      if (bandHz && outputWeight)
        throw new InputError('The band is an output weight itself: give only one of the two.');
      const { project } = workbench;
      const { parents, ...files } = project.change(() => {
        const subject =
          'runId' in of ? ratedController(project, of.runId) : modelOf(project, of.plant);
        const [input, output] = [inputWeight, outputWeight].map((one) => givenWeight(project, one));
        return {
          ...subject,
          inputWeight: input.model,
          outputWeight: bandHz ? weightFor(project, subject.model, bandHz) : output.model,
          parents: [...new Set([subject, input, output].flatMap((one) => one.parents ?? []))],
        };
      });
      return queueRun(workbench, {
        kind: 'reduce',
        key: 'reduce',
        label: `Reduce the ${'runId' in of ? 'controller' : 'model'}`,
        design: () => ({
          design: { version: DESIGN_FILE_VERSION, kind: 'reduce', ...files, ...settings },
          parents,
        }),
      });
    },
  ),
};
