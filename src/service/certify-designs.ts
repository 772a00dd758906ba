// From a run with a controller to the `certify` design file for a region around it.
import { InputError } from '../base/errors.ts';
import type { CertifySettings } from '../certify/settings.ts';
import { goalsReached } from '../project/lineage.ts';
import type { StoredRun } from '../project/runs.ts';
import { chainParameters } from '../specify/chain/settings.ts';
import { pidParameters } from '../specify/pid-parameters.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../workflow/design-file.ts';
import { isOfKind } from '../workflow/outcome.ts';

type Certify = DesignFileOf<'certify'>;

/** It names no region yet. A design is certified for the goals and data that it was made with. */
export function loopOf({ id, design, result }: StoredRun): Certify {
  const file = { version: DESIGN_FILE_VERSION, kind: 'certify' } as const;
  if (design.kind === 'design' && isOfKind(result, 'design')) {
    const { plants, fit, target, spectra, direct, noFit } = design;
    const { chain, pid, controller } = result;
    return {
      ...{ ...file, plants, fit, target, spectra, direct, noFit },
      goals: goalsReached(design, result),
      around: chain ? { chain } : pid ? { pid } : { controller },
    };
  }
  if (design.kind === 'synth' && 'kind' in result && result.kind === 'synth') {
    const { chain, controller } = result;
    const plants = [design.plant, ...(design.otherPlants ?? [])];
    return { ...file, plants, around: chain ? { chain } : { controller } };
  }
  throw new InputError(`Run ${id} holds no controller to certify: tune or synthesize one first.`);
}

/** A request that is never refused, whose plan lists the controller's parameters. */
export function smallestRequest({ around }: Certify): CertifySettings {
  const [{ name }] =
    'chain' in around
      ? chainParameters(around.chain)
      : 'pid' in around
        ? pidParameters(around.pid)
        : [{ name: 'D1_1' }];
  return { ranges: { [name]: [1, 2] }, method: 'branch-and-bound' };
}
