import type { Progress } from '../base/monitor.ts';
import type { ModelJson } from '../formats/model-json.ts';
import type { ProjectOverview } from '../project/overview.ts';
import type { DesignFile } from '../workflow/design-file.ts';

export interface JobSummary {
  readonly id: number;
  readonly kind: DesignFile['kind'];
  /** Whether it is for the generalized plant. */
  readonly isGeneralized?: boolean;
  readonly label: string;
  readonly status: 'queued' | 'running' | 'cancelling';
}

export interface RecentProject {
  readonly path: string;
  readonly name: string;
  /** In ISO 8601. */
  readonly openedAt: string;
  readonly isMissing: boolean;
}

export interface AppState {
  /** Rises with every change, so that a window can tell an overtaken state from a newer one. */
  readonly revision: number;
  readonly project: ProjectOverview | null;
  /** The running job first. */
  readonly jobs: JobSummary[];
  readonly recent: RecentProject[];
  readonly solverPid: number | null;
}

export interface JobProgress extends Progress {
  /** Since the job began. */
  readonly seconds: number;
  /** The best controller so far, where it has changed. */
  readonly best?: ModelJson;
}

export type ServiceEvent =
  | { readonly kind: 'state'; readonly state: AppState }
  | ({ readonly kind: 'progress'; readonly jobId: number } & JobProgress)
  /** How far a file has been read for an import or a preview; `null` at the end. */
  | { readonly kind: 'reading'; readonly stage: string | null }
  /** Follows the state that holds the run. There is no run where it could not be saved, or never began. */
  | {
      readonly kind: 'finished';
      readonly jobId: number;
      readonly runId: number | null;
      readonly status: string;
      readonly message: string | null;
    };
