import { Project } from '../../project/project.ts';
import type { Source } from '../../workflow/design-file.ts';
import { jsonFile } from '../../workflow/results.ts';

/** A design file reads a controller or a model from a file, so that part of a run becomes one. */
export function asFile(project: Project, name: string, contents: object): Source {
  const bytes = Buffer.from(jsonFile(name, contents).text);
  return { file: project.change(() => project.files.add(name, bytes)) };
}
