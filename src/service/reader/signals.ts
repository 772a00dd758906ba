// The chosen signals, thinned for a plot, with all that an estimate would guess about them.
import { InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import type { NamedFile } from '../../formats/signals.ts';
import type { Model } from '../../lti/state-space.ts';
import { locate, readChannels } from '../../workflow/records/channels.ts';
import { gatherRecords } from '../../workflow/records/gather.ts';
import { chooseRoles, type Roles } from '../../workflow/records/roles.ts';
import type { EstimateSettings } from '../../workflow/records/settings.ts';
import { orRefusal } from './contents.ts';
import { envelopeOf, type Envelope } from './envelope.ts';

export interface SignalTrace extends Envelope {
  readonly role: keyof Roles;
  readonly name: string;
  /** Over all experiments, which follow each other. */
  readonly samples: number;
  readonly experiments: number;
}

export interface SignalsPreview {
  /** The selectors, with those that were taken by their names. */
  readonly roles: Roles;
  readonly traces: SignalTrace[];
  readonly sampleRateHz: number | null;
  readonly warnings: string[];
  /** What would stop an estimate before it began. */
  readonly problem: string | null;
}

/** A signal that cannot be read is left out: the preview's problem tells of it. */
function tracesOf(files: readonly NamedFile[], role: keyof Roles, selector: string): SignalTrace[] {
  // Any sample time will do, so that a signal can be seen while its time base is in question.
  const read = orRefusal(() => readChannels(locate(files, selector, `--${role}`), 1));
  if (read instanceof InputError) return [];
  return read.channels.map(({ name, samples }) => ({
    role,
    name,
    samples: sum(samples.map(({ length }) => length)),
    experiments: samples.length,
    ...envelopeOf(samples),
  }));
}

export function previewSignals(
  files: readonly NamedFile[],
  settings: EstimateSettings,
  controller?: { model: Model; warnings: string[] },
): SignalsPreview {
  const { excitation = [], input = [], output = [] } = settings;
  const chosen = orRefusal(() => chooseRoles(files, settings, controller !== undefined));
  const { roles, warnings } =
    chosen instanceof InputError ? { roles: { excitation, input, output }, warnings: [] } : chosen;
  const traces = (['excitation', 'input', 'output'] as const).flatMap((role) =>
    roles[role].flatMap((selector) => tracesOf(files, role, selector)),
  );
  const earlier = [...files.flatMap(({ file }) => file.warnings), ...(controller?.warnings ?? [])];
  const gathered = orRefusal(() => gatherRecords(files, settings, controller?.model));
  const isRefused = gathered instanceof InputError;
  return {
    roles,
    traces,
    sampleRateHz: isRefused ? null : gathered.records.sampleRateHz,
    warnings: [...new Set([...earlier, ...(isRefused ? warnings : gathered.warnings)])],
    problem: isRefused ? gathered.message : null,
  };
}
