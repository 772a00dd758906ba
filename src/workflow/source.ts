import { z } from 'zod';
import { tableOptionsSchema } from '../formats/table/options.ts';

/** A file's name, relative to the design file, and how to read it if it is a table. */
export const sourceSchema = z.strictObject({
  file: z.string().min(1),
  table: tableOptionsSchema.optional(),
});
