// A new target is one file, a line here and its name in settings.ts.
import { cTarget } from './c/index.ts';
import type { TargetName } from './settings.ts';
import type { Target } from './target.ts';

/** The report is written from the checks of the others. */
export type CodeTargetName = Exclude<TargetName, 'report'>;

export const codeTargets = {
  c: cTarget,
} as Record<CodeTargetName, Target>;
