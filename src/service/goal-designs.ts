// The workspace's design, changed to seek its bandwidth or to try other goals.
import { fingerprint } from '../project/lineage.ts';
import type { Project } from '../project/project.ts';
import { USUAL_PEAK_DB } from '../specify/hard-limits.ts';
import { withSpectrumPeaks } from '../specify/spectrum/with-peaks.ts';
import type { DesignFileOf } from '../workflow/design-file.ts';
import { numericGoals } from '../workflow/numeric-goals.ts';
import { usualBand } from '../workflow/spectra/settings.ts';
import { isOfKind } from '../workflow/outcome.ts';

type Design = DesignFileOf<'design'>;

/** The axes keep their ratio. The search needs a limit on the peak and a band for each spectrum, so it gets them. */
export function seekingBandwidth(design: Design): Design {
  const { bandwidthHz } = numericGoals(design.goals);
  const { limits, spectra } = design;
  return {
    ...design,
    goals: {
      ...design.goals,
      bandwidthHz: 'max',
      bandwidthRatios: bandwidthHz.map((hz) => hz / bandwidthHz[0]),
    },
    limits: {
      ...limits,
      maxSensitivityDb: limits?.maxSensitivityDb ?? USUAL_PEAK_DB,
    },
    spectra: spectra?.map((one) => ({ ...one, bandHz: one.bandHz ?? usualBand(bandwidthHz) })),
  };
}

/** Fitting the spectra is too slow for a slider, so the peaks that the current run found in them stand in. */
export function previewOf(project: Project, design: Design, goals: Design['goals']): Design {
  const { controllerRun } = project.workspace();
  const run = controllerRun === null ? undefined : project.runs.get(controllerRun);
  const isFitted =
    run?.design.kind === 'design' &&
    fingerprint(run.design.spectra) === fingerprint(design.spectra);
  return isFitted && isOfKind(run.result, 'design') && run.result.spectra
    ? { ...design, goals: withSpectrumPeaks(goals, run.result.spectra), spectra: undefined }
    : { ...design, goals };
}
