// The library. Whatever is exported here keeps working in every later release.

export { InputError, NoResultError, NumericalError } from './base/errors.ts';
export { limits } from './base/limits.ts';
export type { Monitor, Progress } from './base/monitor.ts';

export { complex, type Complex } from './linalg/complex.ts';
export { Matrix } from './linalg/matrix.ts';

export {
  balancedReduction,
  type Balanced,
  type ReductionMethod,
} from './lti/balanced-reduction.ts';
export { discretize, type DiscretizationMethod } from './lti/discretize.ts';
export { buildResponse, responseEntry, type FrequencyResponse } from './lti/frequency-response.ts';
export {
  closeLoop,
  generalizedPlant,
  plantBlocks,
  type GeneralizedPlant,
  type PlantBlocks,
} from './lti/generalized-plant.ts';
export { h2Norm } from './lti/gramians.ts';
export { hinfNorm, type HinfNorm } from './lti/hinf-norm.ts';
export {
  diagonalOf,
  feedback,
  lowerLft,
  parallel,
  series,
  sideBySide,
  stacked,
} from './lti/interconnect.ts';
export { modelMargins, responseMargins, type Margins } from './lti/margins.ts';
export { minimalRealization } from './lti/minimal.ts';
export { pade } from './lti/pade.ts';
export {
  isStable,
  poles,
  stateSpace,
  staticGain,
  type ContinuousSystem,
  type DiscreteSystem,
  type Model,
  type SampleTime,
  type StateSpace,
} from './lti/state-space.ts';
export { modelResponse, systemResponse } from './lti/sweep.ts';
export { fromTransferFunction } from './lti/transfer-function.ts';
export { fromZeroPoleGain, toZeroPoleGain, type ZeroPoleGain } from './lti/zero-pole-gain.ts';

export { Affine } from './conic/affine.ts';
export { LmiProblem, type LmiSolution } from './conic/lmi.ts';
export type { ConicProblem } from './conic/problem.ts';
export type { ConicStatus } from './conic/settings.ts';
export { solveConic, type ConicOptions, type ConicSolution } from './conic/solve.ts';
export { readSdpa, writeSdpa } from './formats/sdpa.ts';

export type { DataFile, Variable } from './formats/data-file.ts';
export { ChoiceNeeded, HoldsTimeRecords, readInput, type Input } from './formats/input.ts';
export { prepareReaders, readDataFile } from './formats/read-data-file.ts';
export { responseToCsv } from './formats/response-csv.ts';
export { parseTransferFunction } from './formats/typed/transfer-function.ts';
export { modelToJson, parseModel, type ModelJson } from './formats/model-json.ts';
export { parsePlant, plantToJson } from './formats/plant-json.ts';
export type { TableLayout, TableOptions } from './formats/response-table.ts';

export { estimateResponse, type Estimate } from './identify/estimate/estimate.ts';
export type { Channel, Records } from './identify/estimate/records.ts';
export type { EstimateOptions } from './identify/estimate/settings.ts';
export { designExcitation, type Excitation } from './identify/excite/excite.ts';
export { exciteSettingsSchema, type ExciteSettings } from './identify/excite/settings.ts';
export { fitResponse, type Fit, type FitOptions } from './identify/fit.ts';
export type { AxisGoals, Goals } from './specify/goals.ts';
export { pidController, type NotchSettings, type PidSettings } from './specify/pid-settings.ts';
export { reduceInClosedLoop } from './synthesize/closed-loop-reduction.ts';
export type { ServoMonitor, ServoStart, ServoStructure } from './synthesize/servo-controller.ts';
export {
  synthesize,
  type Synthesis,
  type SynthesisMethod,
  type SynthesisOptions,
} from './synthesize/synthesize.ts';
export { checkLoop, type LoopCheck } from './verify/loop-check.ts';
export { exportC } from './export/c/index.ts';

export { analyze, type Analysis } from './workflow/analyze.ts';
export { runFiles } from './workflow/archive.ts';
export { designController, type Design, type DesignSettings } from './workflow/design.ts';
export { parseDesignFile, type DesignFile, type Target } from './workflow/design-file.ts';
export { inspect, type Inspection } from './workflow/inspect.ts';
export { plantCase, type PlantCase } from './workflow/plant-case.ts';
export { estimateSettingsSchema, type EstimateSettings } from './workflow/records/settings.ts';
export type { RunResult, TextFile } from './workflow/results.ts';
export { resultFiles } from './workflow/result-files.ts';
export { runDesignFile, type RunContext } from './workflow/run.ts';
export { chainController } from './specify/chain/controller.ts';
export { chainParameters, withChainParameters } from './specify/chain/settings.ts';
export type { ChainRequest, ChainSettings } from './specify/chain/schema.ts';
export type { Certificate } from './certify/checker/certificate.ts';
export {
  checkCertificate,
  parseCertificate,
  type CheckResult,
} from './workflow/certify/certificate-file.ts';
