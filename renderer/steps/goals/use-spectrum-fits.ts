import { fingerprint } from '../../../src/project/lineage.ts';
import type { DesignResult } from '../../../src/workflow/results.ts';
import { useCurrentDesign } from '../../loop/standing.ts';
import { useProject } from '../../state/app-state.ts';

/** The peaks that the current run found, unless the spectra have changed since. */
export function useSpectrumFits(): DesignResult['spectra'] {
  const { spectra } = useProject().workspace;
  const { value: design } = useCurrentDesign();
  return fingerprint(design?.settings.spectra) === fingerprint(spectra)
    ? design?.result.spectra
    : undefined;
}
