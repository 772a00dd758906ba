// A row of a comparison of methods, and how it is put in words.
import type { ModelJson } from '../formats/model-json.ts';
import { describeMethod } from '../synthesize/methods/descriptions.ts';
import type { SynthesisMethod } from '../synthesize/synthesize.ts';

const endings = {
  finished: 'Finished',
  'time-limit': 'Out of time',
  stopped: 'Stopped',
  'not-found': 'None found',
  refused: 'Refused',
  failed: 'Failed',
  'not-run': 'Not run',
};

export interface ComparedMethod {
  /** `full` is the Riccati solution, which every comparison starts with. */
  readonly method: SynthesisMethod | 'full';
  /** One that was cut short has its best controller so far, if it had any. */
  readonly ending: keyof typeof endings;
  /** Recomputed from `controller` and the plant as given. */
  readonly gamma: number | null;
  /** γ over the lower bound. */
  readonly ratio: number | null;
  /** By the clock, with the full-order solution that the method starts from. */
  readonly seconds: number | null;
  /** For u = K·y. */
  readonly controller: ModelJson | null;
  /** Whether the controller itself is. */
  readonly isStable: boolean | null;
  /** Why there is no controller. */
  readonly message: string | null;
  readonly remarks: string[];
}

export const rowTitle = ({ method }: Pick<ComparedMethod, 'method'>): string =>
  method === 'full' ? 'Full order' : describeMethod(method).title;

export const describeEnding = ({
  ending,
  isStable,
}: Pick<ComparedMethod, 'ending' | 'isStable'>): string =>
  endings[ending] + (isStable === false ? ', unstable controller' : '');
