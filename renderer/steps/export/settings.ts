import type { ExportSettings } from '../../../src/export/settings.ts';
import { edit } from '../../state/act.ts';
import { call } from '../../state/call.ts';
import { resource } from '../../state/resource.ts';

export const exportChecks = resource((input: { runId: number; settings: ExportSettings }) =>
  call('checkExport', input),
);

export const changeExport = (
  label: string,
  change: (settings: ExportSettings) => Partial<ExportSettings>,
  gesture?: string,
): Promise<boolean> =>
  edit(
    label,
    ({ workspace: { exporting } }) => ({ exporting: { ...exporting, ...change(exporting) } }),
    gesture,
  );
