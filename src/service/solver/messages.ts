import type { ModelJson } from '../../formats/model-json.ts';
import type { FileIdentity } from '../../project/contents.ts';
import type { PidSettings } from '../../specify/pid-settings.ts';
import type { DesignFile } from '../../workflow/design-file.ts';
import type { Failure } from '../../workflow/failure.ts';
import type { FitResult, RunResult } from '../../workflow/results.ts';
import type { JobProgress } from '../events.ts';

export interface Task {
  readonly design: DesignFile;
  /** Only tune: no discretization and no check. */
  readonly isPreview: boolean;
  /** The fit of each of the design's plants, where it is known. */
  readonly fits: readonly (FitResult | null)[];
  /** The solver asks for the parts of those that the task before did not have. */
  readonly files: readonly FileIdentity[];
}

/** A controller tuned in haste, to draw while a slider moves. It is neither checked nor saved. */
export interface Preview {
  readonly kind: 'preview';
  readonly status: 'ok';
  readonly gamma: number;
  readonly lowerBound: number | null;
  readonly controller: ModelJson;
  readonly pid: PidSettings[] | null;
}

export type Outcome = RunResult | Preview | Failure;

export type ToSolver =
  | { readonly kind: 'task'; readonly task: Task }
  | { readonly kind: 'part'; readonly base64: string }
  | { readonly kind: 'stop' };

export type FromSolver =
  | { readonly kind: 'need'; readonly file: number; readonly position: number }
  | { readonly kind: 'progress'; readonly progress: JobProgress }
  /** What to keep if the solver has to be killed after a stop. */
  | { readonly kind: 'partial'; readonly result: RunResult }
  | { readonly kind: 'done'; readonly outcome: Outcome };
