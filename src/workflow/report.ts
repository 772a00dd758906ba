// Gathers what the design report shows.
import { figure } from '../base/phrases.ts';
import { report } from '../export/report/index.ts';
import type { ExportedFile, ExportJob } from '../export/target.ts';
import { baseName } from '../formats/variables/naming.ts';
import { describeLimit, type LimitReport } from '../verify/hard-limits.ts';
import { errorSpectra } from './error-spectra/error-spectra.ts';
import type { Exported, ExportingFile, ExportOutcome } from './export.ts';
import type { LoopRecord } from './loop-inputs.ts';
import { simulate } from './simulation.ts';

export interface ReportedResult {
  readonly remarks: readonly string[];
  readonly warnings: readonly string[];
  readonly goals?: readonly { readonly bandwidthHz: number }[];
  readonly limits?: readonly LimitReport[];
}

function goalLines({ gamma, lowerBound, direct }: LoopRecord, result: ReportedResult): string[] {
  const { goals, limits = [] } = result;
  return [
    ...(goals
      ? [`Bandwidth asked for: ${goals.map((one) => figure(one.bandwidthHz)).join(', ')} Hz`]
      : []),
    ...(gamma && lowerBound && !direct
      ? [`No controller of any order does better than ${figure(lowerBound, 5)} on the model.`]
      : []),
    ...limits.map(describeLimit),
  ];
}

export function reportFile(
  file: ExportingFile,
  { loop: named, record, job, check }: Exported & { job: ExportJob; check: ExportOutcome },
  result: ReportedResult,
  readFile: (file: string) => Uint8Array,
): ExportedFile {
  // A report is passed on, and the folders that its files lay in are nobody else's business.
  const loop = {
    ...named,
    cases: named.cases.map((one) => ({ ...one, name: baseName(one.name) })),
  };
  const hasPlant = loop.cases.length > 0;
  // The simulation rests at a command of zero.
  const commandLimits = job.limits?.every(([low, high]) => low < 0 && high > 0)
    ? job.limits.map(([low, high]): [number, number] => [low, high])
    : undefined;
  const time = { ...file.time, commandLimits: file.time?.commandLimits ?? commandLimits };
  const checks = check.designed.map(({ margins }) => margins);
  const simulation = hasPlant ? simulate(loop, time, checks) : undefined;
  const spectra = hasPlant ? errorSpectra(file.errorSpectra, loop, readFile) : undefined;
  return report({
    ...{ job, loop, check, simulation, spectra },
    goals: goalLines(record, result),
    warnings: [result, check, simulation, spectra].flatMap((one) => one?.warnings ?? []),
    remarks: result.remarks,
  });
}
