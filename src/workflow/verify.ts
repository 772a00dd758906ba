// Runs a `verify` design file.
import { checkCase } from '../verify/loop.ts';
import type { LoopCheck } from '../verify/loop-check.ts';
import { worstFirst } from '../verify/verdict.ts';
import { caseNotes } from './case-notes.ts';
import type { DesignFileOf } from './design-file.ts';
import type { ErrorSpectraFigures } from './error-spectra/outputs.ts';
import type { LoopRecord, ReadLoop } from './loop-inputs.ts';
import { frequencyFindings, modelWarnings, type FrequencyFindings } from './verify-frequency.ts';
import { simulate } from './simulation.ts';
import { timeResult, type TimeResult } from './time-result.ts';

export interface VerifyResult {
  readonly kind: 'verify';
  readonly status: 'ok' | 'unstable' | 'unverified';
  readonly message: string | null;
  /** The worst sensitivity peak, in dB. */
  readonly value: number;
  readonly subject: LoopRecord;
  /** On the worst case. */
  readonly margins: LoopCheck;
  /** On each model and each measurement. */
  readonly frequency: FrequencyFindings;
  readonly time?: TimeResult;
  readonly errorSpectra?: ErrorSpectraFigures;
  readonly remarks: string[];
  readonly warnings: string[];
}

export function runVerify(
  { loop, record, remarks, warnings }: ReadLoop,
  file: DesignFileOf<'verify'>,
): VerifyResult {
  const checked = loop.cases.map((one) => ({ ...one, margins: checkCase(one, loop.discrete) }));
  const [{ name, margins }] = checked.toSorted((a, b) => worstFirst(a.margins, b.margins));
  const outcome = !margins.stable
    ? ({ status: 'unstable', message: `The sampled loop is unstable on ${name}.` } as const)
    : margins.aliased
      ? ({
          status: 'unverified',
          message: `The sampled loop cannot be shown stable on ${name}: the plant above the Nyquist frequency folds back into it.`,
        } as const)
      : ({ status: 'ok', message: null } as const);
  const simulation = simulate(
    loop,
    file.time,
    checked.map((one) => one.margins),
  );
  const frequency = frequencyFindings(loop);
  return {
    kind: 'verify',
    ...outcome,
    value: margins.sensitivityPeakDb,
    subject: record,
    margins,
    frequency,
    time: timeResult(simulation),
    remarks: [...remarks, ...simulation.remarks],
    warnings: [
      ...warnings,
      ...caseNotes(checked, (one) => one.margins.warnings),
      ...modelWarnings(frequency),
      ...simulation.warnings,
    ],
  };
}
