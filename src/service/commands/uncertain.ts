// Studies of uncertain plants: of the designed loop, or typed.
import { resolve } from 'node:path';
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
import { runFiles } from '../../workflow/archive.ts';
import {
  DESIGN_FILE_VERSION,
  designFileSchema,
  type DesignFile,
  type DesignFileOf,
  type Source,
} from '../../workflow/design-file.ts';
import { sourcesOf } from '../../workflow/design-sources.ts';
import { writeTogether } from '../../workflow/disk.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { jsonFile } from '../../workflow/results.ts';
import { readDesignIn, studyExamples } from '../examples.ts';
import { queueRun } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { action, query } from './command.ts';
import { destination, namesInTheWay } from './destination.ts';

const ofRun = z.strictObject({ runId: z.int() });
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
    throw new InputError(
      `${name} names other files: choose the study "Designed loop", or use "loopwright run".`,
    );
  return design;
}

/** A design file reads a controller or a model from a file, so that part of a run becomes one. */
function asFile(project: Project, runId: number, name: string, contents: object): Source {
  const { text } = jsonFile(name, contents);
  const add = (): string => project.files.add(`run ${runId} ${name}`, Buffer.from(text));
  return { file: project.change(add) };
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
    controller: asFile(project, runId, 'discrete.json', result.discrete),
    plants: [asFile(project, runId, 'model.json', result.model)],
  };
}

export const uncertainCommands = {
  listStudyExamples: query(z.strictObject({}), studyExamples),

  /** A design file among the project's files, if it is a study that needs no other file. */
  readStudy: query(z.strictObject({ file: z.string().min(1) }), ({ project }, { file }) =>
    typedStudy(readDesignIn(project.files.read(file), file), file),
  ),

  /** Queues such a study, and returns the job. */
  runStudy: action(ofDesign, (workbench, { design }) =>
    queue(workbench, typedStudy(design, 'The design file'), []),
  ),

  /** Writes its design file alone, which needs no run. */
  saveStudy: query(ofDesign.extend(destination), (_workbench, { design, replace, ...input }) => {
    const { name, text } = jsonFile(`${design.kind}.design.json`, design);
    const [folder, files] = [resolve(input.folder), new Map([[name, text]])];
    const inTheWay = replace ? [] : namesInTheWay(folder, files);
    if (inTheWay.length > 0) return { folder, written: [], inTheWay };
    writeTogether(folder, files);
    return { folder, written: [name], inTheWay };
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
        controller: asFile(project, runId, 'result.json', result),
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

  /** Queues a study's run again, from what was stored with it. Returns the job. */
  repeatStudy: action(ofRun, (workbench, { runId }) => {
    const { design } = workbench.project.runs.brief(runId);
    if (isUncertain(design) || design.kind === 'verify' || design.kind === 'export')
      return queue(workbench, design, [runId]);
    throw new InputError(`Run ${runId} is no study of an uncertain plant.`);
  }),

  /** What saving a run writes for use on a machine. A binary file has no text. */
  previewStudy: query(ofRun, ({ project }, { runId }) => {
    const { design, result } = project.runs.get(runId);
    return runFiles(design, result, (file) => project.files.read(file))
      .filter(({ name }) => !name.startsWith('certificate'))
      .map((file) => ({ name: file.name, text: 'text' in file ? file.text : null }));
  }),
};
