import { InputError } from '../base/errors.ts';
import type { Input } from '../formats/input.ts';
import { h2Norm } from '../lti/gramians.ts';
import { hinfNorm } from '../lti/hinf-norm.ts';
import { modelMargins, responseMargins, type Margins } from '../lti/margins.ts';
import { isSiso, isStable } from '../lti/state-space.ts';

/** A response has no poles, so for one the stability and the norms are `null`. */
export interface Analysis extends Margins {
  readonly stable: boolean | null;
  readonly hinfNorm: number | null;
  readonly peakHz: number | null;
  readonly h2Norm: number | null;
  readonly warnings: string[];
}

const NO_MARGINS = { gainMargins: [], phaseMargins: [] };

/** The stability and norms of a model, and all margins of a model or response taken as a loop gain. */
export function analyze(name: string, input: Input): Analysis {
  if (input.kind === 'plant') {
    throw new InputError(
      `${name} is a generalized plant: "analyze" takes a model or a response, and "synth" takes this.`,
    );
  }
  if (input.kind === 'response') {
    const { response, warnings } = input;
    if (response.outputs * response.inputs > 1) {
      throw new InputError(
        `${name} holds a ${response.outputs}×${response.inputs} response, and margins are those of one loop: pick one entry with --columns.`,
      );
    }
    return {
      stable: null,
      hinfNorm: null,
      peakHz: null,
      h2Norm: null,
      ...responseMargins(response),
      warnings,
    };
  }
  const { system } = input.model;
  const { norm, peakHz } = hinfNorm(system);
  return {
    stable: isStable(system),
    hinfNorm: norm,
    peakHz,
    h2Norm: h2Norm(system),
    ...(isSiso(system) ? modelMargins(input.model) : NO_MARGINS),
    warnings: isSiso(system)
      ? []
      : [
          'Gain and phase margins are those of one loop, so none are given for a model with several channels.',
        ],
  };
}
