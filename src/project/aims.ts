// What the workspace asks of a design beside its goals, and the same as a design file says it.
import { z } from 'zod';
import { hardLimitsSchema, listedLimits } from '../specify/hard-limits.ts';
import { objectiveNames } from '../synthesize/objectives.ts';
import type { DesignFileOf } from '../workflow/design-file.ts';
import { spectrumSourceSchema } from '../workflow/spectra/settings.ts';

export const aimsSchema = z.strictObject({
  limits: hardLimitsSchema,
  objective: z.enum(objectiveNames),
  spectra: z.array(spectrumSourceSchema),
  /** What γ is taken on: `lines` are continued by the fit, and `lines-alone` by a sketch. */
  tuneOn: z.enum(['model', 'lines', 'lines-alone']),
});

export type Aims = z.output<typeof aimsSchema>;
export type DesignAims = Pick<
  DesignFileOf<'design'>,
  'limits' | 'objective' | 'spectra' | 'direct' | 'noFit'
>;

export const plainAims: Aims = { limits: {}, objective: 'hinf', spectra: [], tuneOn: 'model' };

/** Leaves out whatever is the default. */
export const designAims = ({ limits, objective, spectra, tuneOn }: Aims): DesignAims => ({
  ...(listedLimits(limits).length > 0 && { limits }),
  ...(objective !== plainAims.objective && { objective }),
  ...(spectra.length > 0 && { spectra }),
  ...(tuneOn === 'lines' && { direct: true }),
  ...(tuneOn === 'lines-alone' && { noFit: true }),
});

export const aimsOf = ({ limits, objective, spectra, direct, noFit }: DesignAims): Aims => ({
  limits: limits ?? plainAims.limits,
  objective: objective ?? plainAims.objective,
  spectra: spectra ?? plainAims.spectra,
  tuneOn: noFit ? 'lines-alone' : direct ? 'lines' : 'model',
});
