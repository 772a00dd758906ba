// A new target is one file, a line here and its name in settings.ts.
import { cTarget } from './c/index.ts';
import { cmsisTarget } from './cmsis/index.ts';
import { fixedTarget } from './fixed/index.ts';
import { matlabTarget } from './matlab/index.ts';
import { pythonTarget } from './python.ts';
import type { TargetName } from './settings.ts';
import { structuredTextTarget } from './st/index.ts';
import { tablesTarget } from './tables/index.ts';
import type { Target } from './target.ts';

/** The report is written from the checks of the others. */
export type CodeTargetName = Exclude<TargetName, 'report'>;

export const codeTargets: Record<CodeTargetName, Target> = {
  c: cTarget,
  fixed: fixedTarget,
  cmsis: cmsisTarget,
  st: structuredTextTarget,
  matlab: matlabTarget,
  python: pythonTarget,
  tables: tablesTarget,
};
