// What a run gives, as plain data.
import { modelToJson, type ModelJson } from '../formats/model-json.ts';
import type { Fit } from '../identify/fit.ts';
import type { StateSpace } from '../lti/state-space.ts';
import type { Analysis } from './analyze.ts';
import type { CheckResult } from './certify/certificate-file.ts';
import type { CertifyResult } from './certify/certify.ts';
import type { PolynomialResult } from './certify/polynomial.ts';
import type { CompareResult } from './compare.ts';
import type { CheckedCase, Design } from './design.ts';
import type { EstimateResult } from './estimate.ts';
import type { ExciteResult } from './excite.ts';
import type { ExportOutcome, ExportResult } from './export.ts';
import type { OptimalityResult } from './optimality.ts';
import type { SpectrumWeight } from './spectra/spectrum-weights.ts';
import type { ReduceResult } from './reduce.ts';
import type { SdpResult } from './sdp.ts';
import type { SweepResult } from './sweep.ts';
import type { JudgedSynthesis } from './synth-cases.ts';
import type { PurifiedResult } from './uncertain/purified.ts';
import type { RobustResult } from './uncertain/robust.ts';
import type { RobustLqResult } from './uncertain/robust-lq.ts';
import type { RobustSdpResult } from './uncertain/robust-sdp.ts';
import type { VerifyResult } from './verify.ts';

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

type Replacing<Base, Fields> = Omit<Base, keyof Fields> & Fields;
/** `value` is the kind's headline figure. */
type Result<Kind, Base, Fields> = { kind: Kind; value: number | null } & Replacing<Base, Fields>;

export type DesignResult = Result<
  'design',
  Design,
  {
    /** `null` once saved, where the loop is unstable on the model. */
    gamma: number | null;
    controller: ModelJson;
    discrete: ModelJson;
    status: Design['status'] | 'refused';
    /** Where the design file has export settings. */
    export?: ExportOutcome;
    spectra?: SpectrumWeight[];
    cases: Replacing<CheckedCase, { model: ModelJson }>[];
  }
>;
export type SynthResult = Result<
  'synth',
  JudgedSynthesis,
  { controller: ModelJson; warnings: string[] }
>;
export type FitResult = Result<'fit', Fit, { status: 'ok'; model: ModelJson }>;
export type AnalyzeResult = Result<'analyze', Analysis, { status: 'ok' }>;
export type RunResult =
  | DesignResult
  | SynthResult
  | FitResult
  | AnalyzeResult
  | EstimateResult
  | ExciteResult
  | OptimalityResult
  | SweepResult
  | CompareResult
  | ReduceResult
  | ExportResult
  | SdpResult
  | CertifyResult
  | CheckResult
  | PolynomialResult
  | RobustResult
  | RobustSdpResult
  | RobustLqResult
  | PurifiedResult
  | VerifyResult;

export const systemToJson = (system: StateSpace): ModelJson => modelToJson({ system, delay: null });

export const jsonFile = (name: string, value: unknown): TextFile => ({
  name,
  text: `${JSON.stringify(value, null, 2)}\n`,
});
