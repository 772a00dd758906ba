import { z } from 'zod';
import { annotationSchema, workspaceChangeSchema } from '../../project/workspace.ts';
import { action } from './command.ts';

const editNote = { label: z.string().min(1).max(200), gesture: z.string().max(100).optional() };

export const editingCommands = {
  /** Replaces the given fields of the workspace. */
  editWorkspace: action(
    z.strictObject({ changes: workspaceChangeSchema, ...editNote }),
    ({ project }, { changes, ...note }) => project.editWorkspace(changes, note),
  ),

  annotateRun: action(
    z.strictObject({ runId: z.int(), annotation: annotationSchema, ...editNote }),
    ({ project }, { runId, annotation, ...note }) => project.annotate(runId, annotation, note),
  ),

  undo: action(z.strictObject({}), ({ project }) =>
    project.change(() => project.documents.step('undo')),
  ),
  redo: action(z.strictObject({}), ({ project }) =>
    project.change(() => project.documents.step('redo')),
  ),
};
