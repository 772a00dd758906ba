import { chosenTargets, type ExportSettings } from '../../../src/export/settings.ts';
import type { Workspace } from '../../../src/project/workspace.ts';
import type { CommandInput } from '../../../src/service/commands/index.ts';
import { edit } from '../../state/act.ts';
import { call } from '../../state/call.ts';
import { resource } from '../../state/resource.ts';

type Request = CommandInput<'checkExport'>;

export const exportChecks = resource((request: Request) => call('checkExport', request));

/** The report takes its simulation and its records from the Verify step. */
export const exportRequest = (
  runId: number,
  { exporting: settings, time, errorSpectra }: Workspace,
): Request => ({
  runId,
  settings,
  ...(chosenTargets(settings).includes('report') && { report: { time, errorSpectra } }),
});

/** The settings of the steps' controller, or the limits and names of a purified-output law. */
export type Exported = 'exporting' | 'lawExporting';

export const changeExport = (
  of: Exported,
  label: string,
  change: (settings: ExportSettings) => Partial<ExportSettings>,
  gesture?: string,
): Promise<boolean> =>
  edit(
    label,
    ({ workspace }) => ({ [of]: { ...workspace[of], ...change(workspace[of]) } }),
    gesture,
  );
