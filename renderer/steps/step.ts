import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { ProjectOverview } from '../../src/project/overview.ts';
import type { JobSummary } from '../../src/service/events.ts';
import type { DataTool } from '../state/navigation.ts';
import type { Design } from '../state/resources.ts';
import type { Tone } from '../ui/tone.tsx';

export interface Situation {
  readonly project: ProjectOverview;
  readonly jobs: readonly JobSummary[];
  readonly tool?: DataTool;
  /** The current controller, once it has loaded. */
  readonly design?: Design;
}

export interface Guidance {
  /** `success` invites the user on to the next step. */
  readonly tone: Tone;
  /** A few words under the step's name. */
  readonly status: string;
  /** One plain sentence on what to do next. */
  readonly advice: string;
}

export interface Step {
  readonly title: string;
  readonly icon: LucideIcon;
  /** Beside the way from the data to the code, so that no step leads on to it. */
  readonly isAside?: boolean;
  readonly Screen: ComponentType;
  readonly guide: (situation: Situation) => Guidance;
}
