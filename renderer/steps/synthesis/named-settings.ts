// A chain's starts, bounds and locks go by name, so they outlast an edit that keeps their parameter.
import { attempt } from '../../../src/base/errors.ts';
import { Matrix } from '../../../src/linalg/matrix.ts';
import { expandChain, type ChainSize } from '../../../src/specify/chain/expand.ts';
import type { ChainRequest } from '../../../src/specify/chain/schema.ts';
import {
  chainParameters,
  MATRIX_NAMES,
  type ChainParameter,
} from '../../../src/specify/chain/settings.ts';

/** None for a chain that the solver will refuse, with its reason. */
export function parametersOf(chain: ChainRequest, size: ChainSize): ChainParameter[] {
  const all = attempt(() =>
    chainParameters(expandChain(chain, size, () => Matrix.identity(size.controls))),
  );
  return (all ?? []).filter(({ name }) =>
    MATRIX_NAMES.every((matrix) => !name.startsWith(matrix) || chain[matrix]?.tuned),
  );
}

/** Without what is said of parameters that the chain no longer has. */
export function withOwnNames(chain: ChainRequest, size: ChainSize): ChainRequest {
  const names = parametersOf(chain, size).map(({ name }) => name);
  function own<Value>(byName: Record<string, Value> = {}): Record<string, Value> | undefined {
    const entries = Object.entries(byName).filter(([name]) => names.includes(name));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
  const locked = chain.locked?.filter((name) => names.includes(name));
  return {
    ...chain,
    set: own(chain.set),
    bounds: own(chain.bounds),
    locked: locked?.length ? locked : undefined,
  };
}
