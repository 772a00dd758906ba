import type { ReactNode } from 'react';
import { call } from '../state/call.ts';
import { resource, useResource } from '../state/resource.ts';
import { FilePreview } from '../steps/export/file-preview.tsx';
import { Loading } from '../ui/empty-state.tsx';

const previews = resource((runId: number) => call('previewRun', { runId }));

/** What saving a run writes. */
export function RunFiles({ runId }: { runId: number }): ReactNode {
  const { value: files, error, isLoading } = useResource(previews, runId);
  if (!files || isLoading) return <Loading error={error} />;
  return <FilePreview files={files} canCopy />;
}
