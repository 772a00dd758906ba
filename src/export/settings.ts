// What the user chooses of an export, as a design file or a project holds it.
import { z } from 'zod';

export const targetNames = [
  'c',
  'fixed',
  'cmsis',
  'st',
  'matlab',
  'python',
  'tables',
  'report',
] as const;
export type TargetName = (typeof targetNames)[number];

export const MAX_TEXT_LENGTH = 200;
const text = z.string().max(MAX_TEXT_LENGTH);
/** One entry for all signals, or one for each. */
const perSignal = <Value>(item: z.ZodType<Value>): z.ZodOptional<z.ZodArray<z.ZodType<Value>>> =>
  z.array(item).min(1).optional();

export const exportSettingsSchema = z.strictObject({
  /** The default is `c`. With `all`, a target that is refused is left out. */
  targets: z.union([z.literal('all'), z.array(z.enum(targetNames)).min(1)]).optional(),
  /** Of `c` and `st`. */
  precision: z.enum(['double', 'float']).optional(),
  /** Of `fixed`. */
  wordLength: z.literal([16, 32]).optional(),
  commandLimits: perSignal(
    z
      .tuple([z.number(), z.number()])
      .refine(([low, high]) => low < high, 'must have the lower limit first'),
  ),
  /** The largest error and command, in the plant's units: the full scale of fixed point and of the test vectors. */
  errorRange: perSignal(z.number().positive()),
  commandRange: perSignal(z.number().positive()),
  /** Goes into the comments and, as far as it can, into the identifiers. */
  name: text.optional(),
  errorNames: perSignal(text),
  commandNames: perSignal(text),
  errorUnits: perSignal(text),
  commandUnits: perSignal(text),
  /** Where the controller came from, such as a project and its run. */
  origin: text.optional(),
});
export type ExportSettings = z.output<typeof exportSettingsSchema>;

export const chosenTargets = ({ targets = ['c'] }: ExportSettings): TargetName[] =>
  targetNames.filter((name) => targets === 'all' || targets.includes(name));
