import { largest, logSpaced, range, toHz } from '../base/numbers.ts';
import { counted } from '../base/phrases.ts';
import { abs, distance } from '../linalg/complex.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { hiddenPoles } from '../lti/hidden-poles.ts';
import { minimalRealization } from '../lti/minimal.ts';
import {
  inputCount,
  instability,
  outputCount,
  poles,
  type Model,
  type StateSpace,
} from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';

/** Rounding scatters a free body's poles by up to this share of the fastest pole. */
const ON_BOUNDARY = 1e-7;
const SAME_RESPONSE = 1e-6;
const [PROBED_SPAN, PROBES] = [1e5, 30];

/** Each entry is judged against the largest of its row, since one that is absent is all rounding. */
function respondAlike(a: StateSpace, b: StateSpace, highestHz: number): boolean {
  const probesHz = logSpaced(highestHz / PROBED_SPAN, highestHz, PROBES);
  const [first, second] = [a, b].map((system) => systemResponse(system, probesHz));
  return range(PROBES).every((point) =>
    range(outputCount(a)).every((i) => {
      const row = range(inputCount(a)).map((j) =>
        [first, second].map((response) => responseEntry(response, point, i, j)),
      );
      const size = largest(row.map(([entry]) => abs(entry)));
      return row.every(([entry, other]) => distance(entry, other) <= SAME_RESPONSE * size);
    }),
  );
}

/**
 * One axis cut out of a larger model keeps the other axes' free bodies, which no controller of that axis
 * can hold. They are dropped. A hidden pole that grows is kept, so that the design is refused.
 */
export function withoutHiddenFreeBodies(model: Model): { model: Model; warnings: string[] } {
  const { system } = model;
  const minimal = minimalRealization(system);
  const hidden = hiddenPoles(system, minimal).map((pole) => instability(pole, system.Ts));
  const fastest = system.Ts === null ? largest(poles(system).map(abs)) || 1 : 1;
  const highestHz = system.Ts === null ? Math.PI * toHz(fastest) : 0.45 / system.Ts;
  const band = ON_BOUNDARY * fastest;
  const free = hidden.filter((excess) => excess >= -band);
  if (free.length === 0 || largest(free) > band || !respondAlike(system, minimal, highestHz))
    return { model, warnings: [] };
  return {
    model: { ...model, system: minimal },
    warnings: [
      `The inputs do not move, or the outputs do not see, ${counted(free.length, 'undamped pole')} of the model, such as another axis's free body. The design leaves that part out, and this loop does not hold it.`,
    ],
  };
}
