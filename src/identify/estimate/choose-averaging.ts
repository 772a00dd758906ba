import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { counted, figure } from '../../base/phrases.ts';
import type { Averaging } from './averaging.ts';
import { commonPeriod, periodAveraging } from './periodic.ts';
import { drivesOf, lengthsOf, namesOf, type Records } from './records.ts';
import type { EstimateOptions } from './settings.ts';
import { welchAveraging } from './welch.ts';

/** With fewer lines, what repeats is more likely a hum or a reference than the excitation. */
const FEWEST_LINES_UNASKED = 4;

function askedMethod({ method, period, segment }: EstimateOptions): EstimateOptions['method'] {
  const isPeriodic = method === 'periodic' || period !== undefined;
  const isWelch = method === 'welch' || segment !== undefined;
  if (isPeriodic && isWelch) {
    throw new InputError(
      '--period goes with --method periodic, and --segment with --method welch: choose one method.',
    );
  }
  return isPeriodic ? 'periodic' : isWelch ? 'welch' : undefined;
}

/** Period averaging where the drives repeat and the experiments allow it, and Welch's method otherwise. */
export function chooseAveraging(records: Records, options: EstimateOptions & Monitor): Averaging {
  const method = askedMethod(options);
  if (method === 'welch') return welchAveraging(records, options);
  const [drives, experiments] = [drivesOf(records), lengthsOf(records).length];
  const welchBecause = (reason: string, cure: string, period?: number): Averaging => {
    if (method === 'periodic') throw new InputError(`${reason}: ${cure}, or use --method welch.`);
    const welch = welchAveraging(records, options, period);
    return { ...welch, remarks: [`${reason}.`, ...welch.remarks] };
  };

  options.onProgress?.({ stage: 'Looking for a period' });
  const period = options.period ?? commonPeriod(records);
  if (period === undefined)
    return welchBecause(`No period was found in ${namesOf(drives)}`, 'give --period in samples');
  if (experiments < drives.length) {
    return welchBecause(
      `Period averaging cannot tell ${drives.length} inputs apart in ${counted(experiments, 'experiment')}`,
      'record one experiment per input',
      period,
    );
  }
  return (
    periodAveraging(records, period, options, method ? 1 : FEWEST_LINES_UNASKED) ??
    welchBecause(
      `Too few lines of ${namesOf(drives)} repeat every ${figure(period, 7)} samples`,
      'check --period',
    )
  );
}
