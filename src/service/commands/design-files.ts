// Runs that the steps have no part in: a design file of any kind, and a stored run once more.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { Project } from '../../project/project.ts';
import { DESIGN_FILE_VERSION, type DesignFile } from '../../workflow/design-file.ts';
import { sourcesOf, withRenamedFiles } from '../../workflow/design-sources.ts';
import { readDesignIn } from '../examples.ts';
import { plantAt, queueRun } from '../running.ts';
import { Workbench } from '../workbench.ts';
import { action, ofFile, ofRun, query } from './command.ts';

const designIn = (project: Project, file: string): DesignFile =>
  readDesignIn(project.files.read(file), file);

/** In a project each case holds its own fit settings, by which its fit is found and goes out of date. */
function withOwnFits(design: DesignFile): DesignFile {
  if (!('plants' in design) || !design.fit) return design;
  const plants = design.plants.map((plant) => ({ ...plant, fit: plant.fit ?? design.fit }));
  return { ...design, plants, fit: undefined };
}

const queueAside = (
  workbench: Workbench,
  label: string,
  design: DesignFile,
  parents: number[],
): number =>
  queueRun(workbench, {
    kind: design.kind,
    key: label,
    label,
    keepsWorkspace: true,
    design: () => ({ design, parents }),
  });

export const designFileCommands = {
  /** Of a design file among the project's files. `files` are the names that it gives, each once. */
  describeDesignFile: query(ofFile, ({ project }, { file }) => {
    const design = designIn(project, file);
    const files = [...new Set(sourcesOf(design).map((source) => source.file))];
    return { kind: design.kind, description: design.description, files };
  }),

  /** Queues it, and returns the job. `files` pairs each name that it gives with the project's file. */
  runDesignFile: action(
    ofFile.extend({ files: z.array(z.tuple([z.string(), z.string()])) }),
    (workbench, { file, files }) => {
      const stored = new Map(files);
      const design = withRenamedFiles(designIn(workbench.project, file), (name) => {
        const own = stored.get(name);
        if (own === undefined) throw new InputError(`${file} names ${name}: choose that file too.`);
        return workbench.project.files.contents(own).name;
      });
      return queueAside(workbench, `Run ${file}`, withOwnFits(design), []);
    },
  ),

  /** Queues a run again from what was stored with it, as `project rerun` does. Returns the job. */
  repeatRun: action(ofRun, (workbench, { runId }) =>
    queueAside(workbench, `Repeat run ${runId}`, workbench.project.runs.brief(runId).design, [
      runId,
    ]),
  ),

  /** Queues `analyze` on a case's file, and returns the job. */
  analyzeCase: action(z.strictObject({ plant: z.int().min(0) }), (workbench, { plant }) => {
    const { file, table } = plantAt(workbench.project, plant);
    const design = {
      version: DESIGN_FILE_VERSION,
      kind: 'analyze',
      plant: { file, table },
    } as const;
    return queueAside(workbench, `Analyze ${file}`, design, []);
  }),
};
