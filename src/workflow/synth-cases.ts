// `synth` on one generalized plant or several, with its verdict on the decay rate.
import { InputError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import type { Input } from '../formats/input.ts';
import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import { synthesize, type Synthesis } from '../synthesize/synthesize.ts';
import { brokenLimits, decayReport, type LimitReport } from '../verify/hard-limits.ts';
import type { DesignFileOf, Source } from './design-file.ts';
import { inFile } from './plant-case.ts';

export interface JudgedSynthesis extends Omit<Synthesis, 'gammas' | 'decayRate'> {
  readonly status: 'ok' | 'goals-not-met';
  readonly message: string | null;
  /** Only with several plants. */
  readonly cases?: { name: string; gamma: number }[];
  readonly limits?: LimitReport[];
}

export function synthesizeCases(
  file: DesignFileOf<'synth'>,
  load: (source: Source) => Input,
  monitor: Monitor,
): JudgedSynthesis {
  const sources = [file.plant, ...(file.otherPlants ?? [])];
  const [plant, ...otherPlants] = sources.map((source): GeneralizedPlant => {
    const input = load(source);
    if (input.kind === 'plant') return input.plant;
    throw new InputError(
      `${source.file} is a ${input.kind}, but "synth" needs a generalized plant {A, B1, B2, C1, C2, D11, D12, D21}: use "design" for it.`,
    );
  });
  const minDecayRate = file.limits?.minDecayRate;
  const { gammas, decayRate, ...found } = inFile(
    sources.map((source) => source.file).join(', '),
    () => synthesize(plant, { ...file, ...monitor, otherPlants, minDecayRate }),
  );
  const limits =
    minDecayRate && decayRate !== undefined ? [decayReport(minDecayRate, decayRate)] : undefined;
  const message = brokenLimits(limits ?? [], 'Raise the order, or ask for less.');
  return {
    status: message ? 'goals-not-met' : 'ok',
    message: message ?? null,
    ...found,
    cases: gammas?.map((gamma, k) => ({ name: sources[k].file, gamma })),
    limits,
  };
}
