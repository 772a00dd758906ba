// The loop that a `certify` file describes, whatever the kind of its plant and its controller.
import type { LoopProblem } from '../../certify/checker/certificate.ts';
import type { Family } from '../../certify/families.ts';
import type { Values } from '../../certify/subject.ts';
import type { StateSpace } from '../../lti/state-space.ts';
import type { ChainSettings } from '../../specify/chain/schema.ts';
import type { PidSettings } from '../../specify/pid-settings.ts';
import type { Assessment } from '../../synthesize/criteria/criterion.ts';

export type GivenController =
  | { readonly pid: readonly PidSettings[] }
  | { readonly chain: ChainSettings }
  | { readonly system: StateSpace };

/** Its functions take a value for every one of the family's parameters. */
export interface Setting {
  readonly plants: LoopProblem['plants'];
  readonly family: Family;
  readonly rate: (values: Values) => Assessment;
  /** As `design` or `synth` would give it. */
  readonly controller: (values: Values) => StateSpace;
  readonly fullOrderBound: () => number | null;
  readonly remarks: string[];
  readonly warnings: string[];
}
