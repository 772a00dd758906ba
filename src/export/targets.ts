// A new target is one file, a line here and its name in settings.ts.
import type { TargetName } from './settings.ts';
import type { Target } from './target.ts';

/** The report is written from the checks of the others. */
export const codeTargets: Partial<Record<Exclude<TargetName, 'report'>, Target>> = {};
