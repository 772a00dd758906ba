// The files that a design file names.
import type { DesignFile, DesignFileOf, Source } from './design-file.ts';
import { errorSpectraFiles, renamedErrorSpectra } from './error-spectra/settings.ts';
import { renamedRecords } from './records/settings.ts';
import { renamedSpectra, spectrumFiles } from './spectra/settings.ts';

const SELF_CONTAINED = ['excite', 'polynomial', 'robust-sdp', 'robust-lq', 'purified'] as const;

const isSelfContained = (
  design: DesignFile,
): design is DesignFileOf<(typeof SELF_CONTAINED)[number]> =>
  SELF_CONTAINED.some((kind) => kind === design.kind);

export function sourcesOf(design: DesignFile): Source[] {
  if (isSelfContained(design)) return [];
  if (design.kind === 'check') return [design.certificate];
  if (design.kind === 'certify' && 'file' in design.around)
    return [...design.plants, design.around, ...spectrumFiles(design.spectra)];
  if (design.kind === 'robust')
    return design.controller ? [design.controller, ...design.plants] : design.plants;
  if (design.kind === 'sdp') return [design.problem];
  if (design.kind === 'optimality') return [design.plant, design.controller];
  if (design.kind === 'estimate')
    return design.controller ? [...design.records, design.controller] : design.records;
  if (design.kind === 'reduce') {
    const { model, plant, inputWeight, outputWeight } = design;
    return [model, plant, inputWeight, outputWeight].filter((source) => source !== undefined);
  }
  if (design.kind === 'verify' || design.kind === 'export')
    return [design.controller, ...design.plants, ...errorSpectraFiles(design.errorSpectra)];
  if ('plants' in design) {
    const reported = design.kind === 'design' ? errorSpectraFiles(design.errorSpectra) : [];
    return [...design.plants, ...spectrumFiles(design.spectra), ...reported];
  }
  if (design.kind === 'synth') return [design.plant, ...(design.otherPlants ?? [])];
  return [design.plant];
}

/** The same design with each of its files renamed. */
export function withRenamedFiles(design: DesignFile, rename: (file: string) => string): DesignFile {
  const renamed = (source: Source): Source => ({ ...source, file: rename(source.file) });
  if (isSelfContained(design)) return design;
  if (design.kind === 'check') return { ...design, certificate: renamed(design.certificate) };
  if (design.kind === 'robust')
    return {
      ...design,
      controller: design.controller && renamed(design.controller),
      plants: design.plants.map(renamed),
    };
  if (design.kind === 'sdp') return { ...design, problem: renamed(design.problem) };
  if (design.kind === 'optimality')
    return { ...design, plant: renamed(design.plant), controller: renamed(design.controller) };
  if (design.kind === 'estimate') {
    const records = renamedRecords(design, rename);
    return { ...design, records, controller: design.controller && renamed(design.controller) };
  }
  if (design.kind === 'reduce') {
    const [plant, inputWeight, outputWeight] = [
      design.plant,
      design.inputWeight,
      design.outputWeight,
    ].map((source) => source && renamed(source));
    return { ...design, model: renamed(design.model), plant, inputWeight, outputWeight };
  }
  if (design.kind === 'verify' || design.kind === 'export')
    return {
      ...design,
      controller: renamed(design.controller),
      plants: design.plants.map(renamed),
      errorSpectra: renamedErrorSpectra(design.errorSpectra, rename),
    };
  if ('plants' in design) {
    const plants = design.plants.map(renamed);
    const moved = { ...design, plants, spectra: renamedSpectra(design.spectra, renamed) };
    if (moved.kind === 'certify' && 'file' in moved.around)
      return { ...moved, around: renamed(moved.around) };
    return moved.kind === 'design' && moved.errorSpectra
      ? { ...moved, errorSpectra: renamedErrorSpectra(moved.errorSpectra, rename) }
      : moved;
  }
  if (design.kind === 'synth')
    return {
      ...design,
      plant: renamed(design.plant),
      otherPlants: design.otherPlants?.map(renamed),
    };
  return { ...design, plant: renamed(design.plant) };
}
