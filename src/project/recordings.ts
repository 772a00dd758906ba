// How a case that comes from time records stands to the estimates that were run.
import {
  DESIGN_FILE_VERSION,
  type DesignFile,
  type DesignFileOf,
} from '../workflow/design-file.ts';
import { fingerprint } from './lineage.ts';
import type { StoredRun } from './runs.ts';
import { recordingSchema, type Recording, type WorkspacePlant } from './workspace.ts';

export const estimateDesign = (recording: Recording): DesignFileOf<'estimate'> => ({
  version: DESIGN_FILE_VERSION,
  kind: 'estimate',
  ...recording,
});

export const recordingOf = ({ design }: Pick<StoredRun, 'design'>): Recording | undefined =>
  design.kind === 'estimate' ? recordingSchema.strip().parse(design) : undefined;

/** A design file's description does not bear on its estimate. */
export const estimateKey = (design: DesignFile): string =>
  fingerprint({ ...design, description: undefined });

/** Every attempt to estimate a recording as it is set now, oldest first. */
export function estimatesOf(runs: readonly StoredRun[], recording: Recording): StoredRun[] {
  const wanted = estimateKey(estimateDesign(recording));
  return runs.filter(({ design }) => design.kind === 'estimate' && estimateKey(design) === wanted);
}

/** The run that gave a case its response, unless the case's recording has been changed since. */
export const estimateRunOf = (
  runs: readonly StoredRun[],
  { file, recording }: WorkspacePlant,
): StoredRun | undefined =>
  recording && estimatesOf(runs, recording).findLast(({ output }) => output === file);

/** A new case, which stands under its first record's name until it has a response. */
export const recordedCase = (recording: Recording): WorkspacePlant => ({
  file: recording.records[0].file,
  recording,
  confirmed: false,
});
