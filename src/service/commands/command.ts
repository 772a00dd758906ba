import { z } from 'zod';
import type { Workbench } from '../workbench.ts';

export interface Command<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Schema;
  /** Whether the state is published after it. */
  readonly changesState: boolean;
  run(workbench: Workbench, input: z.output<Schema>): Output;
}

type Handler<Schema extends z.ZodType, Output> = (
  workbench: Workbench,
  input: z.output<Schema>,
) => Output;

/** A command that changes nothing. */
export const query = <Schema extends z.ZodType, Output>(
  input: Schema,
  run: Handler<Schema, Output>,
): Command<Schema, Output> => ({ input, changesState: false, run });

/** A command that changes the project or the jobs. The change is on the disk before the reply is sent. */
export const action = <Schema extends z.ZodType, Output>(
  input: Schema,
  run: Handler<Schema, Output>,
): Command<Schema, Output> => ({ input, changesState: true, run });

/** The input of a command about one run, or one of the project's files. */
export const ofRun = z.strictObject({ runId: z.int() });
export const ofFile = z.strictObject({ file: z.string().min(1) });
