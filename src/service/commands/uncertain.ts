// Studies of uncertain plants: of the designed loop, or typed.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { exportSettingsSchema } from '../../export/settings.ts';
import type { Project } from '../../project/project.ts';
import {
  isUncertain,
  loopQuestionSchema,
  type UncertainDesign,
  type UncertainKind,
} from '../../project/uncertain.ts';
import {
  DESIGN_FILE_VERSION,
  designFileSchema,
  type DesignFile,
  type DesignFileOf,
} from '../../workflow/design-file.ts';
import { sourcesOf } from '../../workflow/design-sources.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { jsonFile } from '../../workflow/results.ts';
import { readDesignIn, studyExamples } from '../examples.ts';
import { queueRun } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { asFile } from './as-file.ts';
import { action, ofFile, ofRun, query } from './command.ts';
import { destination, saveTo } from './destination.ts';

const ofDesign = z.strictObject({ design: designFileSchema });

const labels: Record<UncertainKind | 'verify' | 'export', string> = {
  robust: 'Analyze the uncertain system',
  'robust-sdp': 'Solve the robust SDP',
  'robust-lq': 'Design the robust LQ gain',
  purified: 'Design the purified-output law',
  verify: 'Verify the law',
  export: 'Export the law',
};

const queue = (
  workbench: Workbench,
  design: DesignFileOf<keyof typeof labels>,
  parents: number[],
): number =>
  queueRun(workbench, {
    kind: design.kind,
    key: design.kind,
    label: labels[design.kind],
    design: () => ({ design, parents }),
  });

function typedStudy(design: DesignFile, name: string): UncertainDesign {
  if (!isUncertain(design))
    throw new InputError(
      `${name} is of kind "${design.kind}": choose one of kind "robust", "robust-sdp", "robust-lq" or "purified".`,
    );
  if (sourcesOf(design).length > 0)
    throw new InputError(`${name} names other files: run it with "Run a design file" in History.`);
  return design;
}

function loopOfLaw(
  project: Project,
  runId: number,
): Pick<DesignFileOf<'verify'>, 'version' | 'controller' | 'plants'> {
  const { result } = project.runs.brief(runId);
  if (!isOfKind(result, 'purified') || result.status !== 'ok' || !result.discrete)
    throw new InputError(`Run ${runId} holds no law that meets its limits and goes on for good.`);
  return {
    version: DESIGN_FILE_VERSION,
    controller: asFile(project, `run ${runId} discrete.json`, result.discrete),
    plants: [asFile(project, `run ${runId} model.json`, result.model)],
  };
}

export const uncertainCommands = {
  listStudyExamples: query(z.strictObject({}), studyExamples),

  /** A design file among the project's files, if it is a study that needs no other file. */
  readStudy: query(ofFile, ({ project }, { file }) =>
    typedStudy(readDesignIn(project.files.read(file), file), file),
  ),

  /** Queues such a study, and returns the job. */
  runStudy: action(ofDesign, (workbench, { design }) =>
    queue(workbench, typedStudy(design, 'The design file'), []),
  ),

  /** Writes its design file alone, which needs no run. */
  saveStudy: query(ofDesign.extend(destination), (_workbench, { design, ...where }) => {
    const { name, text } = jsonFile(`${design.kind}.design.json`, design);
    return saveTo(where, new Map([[name, text]]));
  }),

  /** Queues `robust` for a design's controller on one of its cases, as `loopwright robust` does. */
  analyzeLoop: action(
    ofRun.extend({ place: z.int().min(0), settings: loopQuestionSchema }),
    (workbench, { runId, place, settings }) => {
      const { project } = workbench;
      const { design, result } = project.runs.brief(runId);
      if (design.kind !== 'design' || !isOfKind(result, 'design'))
        throw new InputError(`Run ${runId} holds no controller: tune one first.`);
      if (design.noFit) throw new InputError('Only a model can be varied: tune on a fit first.');
      const plant = design.plants.at(place);
      if (!plant) throw new InputError(`Run ${runId} has no plant case ${place + 1}.`);
      const file: DesignFileOf<'robust'> = {
        ...{ version: DESIGN_FILE_VERSION, kind: 'robust', plants: [plant], fit: design.fit },
        controller: asFile(project, `run ${runId} result.json`, result),
        target: { extraDelay: design.target.extraDelay },
        ...settings,
      };
      return queue(workbench, file, [runId]);
    },
  ),

  /** These two queue a purified-output law's discrete controller on its model, and return the job. */
  verifyLaw: action(ofRun, (workbench, { runId }) =>
    queue(workbench, { kind: 'verify', ...loopOfLaw(workbench.project, runId) }, [runId]),
  ),
  exportLaw: action(ofRun.extend({ settings: exportSettingsSchema }), (workbench, input) => {
    const loop = loopOfLaw(workbench.project, input.runId);
    return queue(workbench, { kind: 'export', ...loop, export: input.settings }, [input.runId]);
  }),
};
