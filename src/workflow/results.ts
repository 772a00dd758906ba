// What a run gives, as plain data, and the files that follow from it.
import { figure } from '../base/numbers.ts';
import { exportC } from '../export/c/index.ts';
import { modelToJson, parseModel, type ModelJson } from '../formats/model-json.ts';
import { baseName } from '../formats/variables/naming.ts';
import type { Fit } from '../identify/fit.ts';
import { isDiscrete, type StateSpace } from '../lti/state-space.ts';
import type { Analysis } from './analyze.ts';
import type { CheckResult } from './certify/certificate-file.ts';
import type { CertifyResult } from './certify/certify.ts';
import { certificateFiles, certifyFiles } from './certify/files.ts';
import type { PolynomialResult } from './certify/polynomial.ts';
import { compareFiles, type CompareResult } from './compare.ts';
import type { CheckedCase, Design } from './design.ts';
import { errorSpectraTables } from './error-spectra/outputs.ts';
import { estimateFiles, type EstimateResult } from './estimate.ts';
import { excitationFiles, type ExciteResult } from './excite.ts';
import type { ExportOutcome, ExportResult } from './export.ts';
import type { OptimalityResult } from './optimality.ts';
import type { SpectrumWeight } from './spectra/spectrum-weights.ts';
import type { ReduceResult } from './reduce.ts';
import type { SdpResult } from './sdp.ts';
import { sweepFiles, type SweepResult } from './sweep.ts';
import type { JudgedSynthesis } from './synth-cases.ts';
import { timeFiles } from './time-result.ts';
import { purifiedFiles, type PurifiedResult } from './uncertain/purified.ts';
import type { RobustResult } from './uncertain/robust.ts';
import { robustLqFiles, type RobustLqResult } from './uncertain/robust-lq.ts';
import type { RobustSdpResult } from './uncertain/robust-sdp.ts';
import { frequencyFiles } from './verify-frequency.ts';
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

/** The plain C code, for a caller that has only the result. */
function codeFiles({ gamma, objective, margins, cases, discrete }: DesignResult): TextFile[] {
  const notes = [
    `Plant: ${cases.map(({ name }) => baseName(name)).join(', ')}`,
    `Design: ${objective === 'h2' ? 'H2 norm' : 'gamma'} ${figure(gamma ?? Infinity, 5)}, sensitivity peak ${figure(margins.sensitivityPeakDb, 3)} dB`,
  ];
  const { system } = parseModel(discrete, 'The discrete controller');
  return isDiscrete(system) ? exportC(system, { notes }) : [];
}

/** All but the code. */
export function designFiles(result: DesignResult): TextFile[] {
  const { cases, controller, discrete, plants = [] } = result;
  return [
    jsonFile('controller.json', controller),
    jsonFile('discrete.json', discrete),
    ...plants.map((plant, k) =>
      jsonFile(plants.length > 1 ? `plant-${k + 1}.json` : 'plant.json', plant),
    ),
    ...cases.flatMap(({ bandHz, model }, k) =>
      bandHz ? jsonFile(cases.length > 1 ? `model-${k + 1}.json` : 'model.json', model) : [],
    ),
    ...chainFiles(result),
  ];
}

const chainFiles = ({ chain }: DesignResult | SynthResult): TextFile[] =>
  chain ? [jsonFile('structure.json', chain)] : [];

/** What a result leaves behind: nothing unless its status is `ok`. */
export function resultFiles(result: RunResult): TextFile[] {
  if (result.status !== 'ok') return [];
  switch (result.kind) {
    case 'design':
      return [...codeFiles(result), ...designFiles(result)];
    case 'synth':
      return [jsonFile('controller.json', result.controller), ...chainFiles(result)];
    case 'fit':
      return [jsonFile('model.json', result.model)];
    case 'certify':
      return certifyFiles(result);
    case 'polynomial':
    case 'robust':
    case 'robust-sdp':
      return certificateFiles(result.certificate);
    case 'robust-lq':
      return robustLqFiles(result);
    case 'purified':
      return purifiedFiles(result);
    case 'analyze':
    case 'check':
    case 'export':
      return [];
    case 'verify':
      return [
        ...frequencyFiles(result.frequency),
        ...timeFiles(result.time),
        ...errorSpectraTables(result.errorSpectra),
      ];
    case 'estimate':
      return estimateFiles(result);
    case 'optimality':
      return result.improvement ? [jsonFile('improved.json', result.improvement.controller)] : [];
    case 'excite':
      return excitationFiles(result);
    case 'compare':
      return compareFiles(result);
    case 'sweep':
      return sweepFiles(result);
    case 'reduce':
      return [jsonFile('reduced.json', result.reduced)];
  }
}
