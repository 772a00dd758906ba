import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { query } from './command.ts';

export const optimalityCommands = {
  /** Of a synthesis's controller, on its first plant. It takes seconds, so the reader's thread does it. */
  testOptimality: query(z.strictObject({ runId: z.int() }), ({ project, reader }, { runId }) => {
    const { design, result } = project.runs.get(runId);
    if (design.kind !== 'synth' || !('controller' in result))
      throw new InputError(`Run ${runId} holds no controller for a generalized plant.`);
    const { plant } = design;
    return reader.run('optimality', { plant, result }, [project.files.contents(plant.file)]);
  }),
};
