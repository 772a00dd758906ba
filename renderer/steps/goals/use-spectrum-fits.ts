import type { DesignResult } from '../../../src/workflow/results.ts';
import { useCurrentDesign } from '../../loop/standing.ts';
import { useProject } from '../../state/app-state.ts';

/** The peaks that the current run found, unless the spectra have changed since. */
export function useSpectrumFits(): DesignResult['spectra'] {
  const { spectra } = useProject().workspace;
  const { value: design } = useCurrentDesign();
  return JSON.stringify(design?.settings.spectra) === JSON.stringify(spectra)
    ? design?.result.spectra
    : undefined;
}
