// Runs a design file of any kind to a result of plain data.
import { InputError } from '../base/errors.ts';
import { readInput, type Input } from '../formats/input.ts';
import { modelToJson, parseModel } from '../formats/model-json.ts';
import { fitResponse } from '../identify/fit.ts';
import { isContinuous } from '../lti/state-space.ts';
import type { ServoMonitor, ServoStart } from '../synthesize/servo-controller.ts';
import { analyze } from './analyze.ts';
import { runCheck } from './certify/certificate-file.ts';
import { runCertify } from './certify/certify.ts';
import { runPolynomial } from './certify/polynomial.ts';
import { runCompare } from './compare.ts';
import type { DesignSettings } from './design.ts';
import type { DesignFile, DesignFileOf, PlantSource, Source } from './design-file.ts';
import { requireMethodFits } from './design-method.ts';
import { directCase } from './direct.ts';
import { errorSpectra } from './error-spectra/error-spectra.ts';
import { withErrorSpectra } from './error-spectra/outputs.ts';
import { runEstimate } from './estimate.ts';
import { runExcite } from './excite.ts';
import { checkedExport, runExport } from './export.ts';
import { designForHighestBandwidth } from './highest-bandwidth.ts';
import { designWithinLimits } from './limited-design.ts';
import { readLoop, recordedLoop, type ReadLoop } from './loop-inputs.ts';
import { numericGoals } from './numeric-goals.ts';
import { runOptimality } from './optimality.ts';
import { fittedCase, inFile, plantCase, type PlantCase } from './plant-case.ts';
import { runReduce } from './reduce.ts';
import {
  systemToJson,
  type AnalyzeResult,
  type DesignResult,
  type FitResult,
  type RunResult,
  type SynthResult,
} from './results.ts';
import { runSdp } from './sdp.ts';
import { spectrumWeights } from './spectra/spectrum-weights.ts';
import { runSweep } from './sweep.ts';
import { synthesizeCases } from './synth-cases.ts';
import { runPurified } from './uncertain/purified.ts';
import { runRobust } from './uncertain/robust.ts';
import { runRobustLq } from './uncertain/robust-lq.ts';
import { runRobustSdp } from './uncertain/robust-sdp.ts';
import type { RobustInputs } from './uncertain/robust-subject.ts';
import { runVerify } from './verify.ts';

export interface RunContext extends ServoMonitor {
  /** The bytes of a file that the design file names. */
  readonly readFile: (file: string) => Uint8Array;
  /** A caller that has read or fitted a source before can spare the run that work. */
  readonly knownInput?: (source: Source) => Input | undefined;
  readonly knownFit?: (source: PlantSource) => FitResult | undefined;
  /** Hears, after each order of a sweep or method of a comparison, of the result that it would have if it ended there. */
  readonly onPartial?: (result: RunResult) => void;
}

const CUT_SHORT =
  'The search was cut short: this is the best controller so far, and another run may differ.';

const PROOF_CUT_SHORT = 'The search was cut short: the bound holds, but more time may tighten it.';

const load = (source: Source, context: RunContext): Input =>
  context.knownInput?.(source) ??
  readInput(context.readFile(source.file), source.file, source.table);

/** The monitor with a time limit added, and the warning to give if that cut the search short. */
function limitedTo(
  seconds: number | undefined,
  { onProgress, onBest, shouldStop, helpers }: ServoMonitor,
): ServoMonitor & { warnings: () => string[] } {
  const deadline = performance.now() + 1000 * (seconds ?? Infinity);
  let stopped = false;
  return {
    onProgress,
    onBest,
    helpers,
    shouldStop: () => (stopped ||= performance.now() > deadline || shouldStop?.() === true),
    warnings: () => (stopped ? [CUT_SHORT] : []),
  };
}

/** Every file is read before any is fitted, so that a bad one is refused at once. */
export function designCases(
  file: Pick<DesignFileOf<'design'>, 'plants' | 'fit' | 'noFit' | 'direct'>,
  context: RunContext,
): PlantCase[] {
  const inputs = file.plants.map((source) => load(source, context));
  return file.plants.map((source, k) => {
    const input = inputs[k];
    const options = source.fit ?? file.fit;
    if (file.noFit) return directCase(source.file, input, options, true);
    if (input.kind === 'response') {
      const known = context.knownFit?.(source);
      if (known)
        return fittedCase(source.file, input.response, {
          ...known,
          model: parseModel(known.model, source.file),
        });
      context.onProgress?.({ stage: `Fitting ${source.file}` });
    }
    return (file.direct ? directCase : plantCase)(source.file, input, options);
  });
}

function startOf({ start }: DesignFileOf<'design'>): ServoStart | undefined {
  if (!start || !('controller' in start)) return start;
  const { system } = parseModel(start.controller, 'The controller to start from');
  if (isContinuous(system)) return { controller: system };
  throw new InputError(
    'The controller to start from is discrete: give the continuous one, controller.json.',
  );
}

export const designSettings = (file: DesignFileOf<'design'>): DesignSettings => ({
  ...file,
  goals: numericGoals(file.goals),
  direct: file.direct === true || file.noFit === true,
  start: startOf(file),
});

function runDesign(file: DesignFileOf<'design'>, context: RunContext): DesignResult {
  requireMethodFits(file);
  const monitor = limitedTo(file.timeLimit, context);
  const cases = designCases(file, context);
  const { goals, spectra, warnings } = spectrumWeights(file, cases, context.readFile);
  const search = file.goals.bandwidthHz === 'max' ? designForHighestBandwidth : designWithinLimits;
  const design = search(cases, designSettings({ ...file, goals }), monitor);
  return {
    kind: 'design',
    ...design,
    spectra,
    value: design.gamma,
    controller: systemToJson(design.controller),
    discrete: systemToJson(design.discrete),
    cases: design.cases.map((one) => ({ ...one, model: modelToJson(one.model) })),
    warnings: [...warnings, ...design.warnings, ...monitor.warnings()],
  };
}

/** A design with its export rechecked, where its file asks for one. */
export function withExport(
  file: DesignFileOf<'design'>,
  result: DesignResult,
  context: RunContext,
): DesignResult {
  if (!file.export || result.status !== 'ok') return result;
  context.onProgress?.({ stage: 'Rechecking the export', isChecking: true });
  const loop = recordedLoop(result, (place) => load(file.plants[place], context));
  const outcome = checkedExport(file, { loop, record: result });
  return {
    ...result,
    ...(outcome.refusal !== null && { status: 'refused', message: outcome.refusal }),
    export: outcome,
    warnings: [...result.warnings, ...outcome.warnings],
  };
}

function runSynth(file: DesignFileOf<'synth'>, context: RunContext): SynthResult {
  const monitor = limitedTo(file.timeLimit, context);
  const found = synthesizeCases(file, (source) => load(source, context), monitor);
  return {
    kind: 'synth',
    ...found,
    value: found.gamma,
    controller: systemToJson(found.controller),
    warnings: monitor.warnings(),
  };
}

function runFit(file: DesignFileOf<'fit'>, context: RunContext): FitResult {
  const input = load(file.plant, context);
  if (input.kind !== 'response') {
    throw new InputError(
      `${file.plant.file} is a model already: "fit" takes a table of a frequency response.`,
    );
  }
  context.onProgress?.({ stage: `Fitting ${file.plant.file}` });
  const fit = inFile(file.plant.file, () =>
    fitResponse(input.response, file.fit, { onProgress: context.onProgress }),
  );
  return {
    kind: 'fit',
    status: 'ok',
    ...fit,
    value: fit.relativeError,
    model: modelToJson(fit.model),
    warnings: [...input.warnings, ...fit.warnings],
  };
}

function runAnalyze(file: DesignFileOf<'analyze'>, context: RunContext): AnalyzeResult {
  const analysis = analyze(file.plant.file, load(file.plant, context));
  return { kind: 'analyze', status: 'ok', ...analysis, value: analysis.hinfNorm };
}

const givenLoop = (file: DesignFileOf<'verify' | 'export'>, context: RunContext): ReadLoop =>
  readLoop(file, context.readFile, () => designCases(file, context));

const inputsOf = (
  file: DesignFileOf<'certify' | 'robust'>,
  context: RunContext,
): RobustInputs & { load: (source: Source) => Input } => ({
  load: (source) => load(source, context),
  cases: () => designCases(file, context),
  readFile: context.readFile,
});

/** Runs a proof under its time limit, and warns where that cut it short. */
function proving<Result extends { readonly warnings: string[] }>(
  { timeLimit }: { readonly timeLimit?: number },
  context: RunContext,
  prove: (monitor: ServoMonitor) => Result,
): Result {
  const monitor = limitedTo(timeLimit, context);
  const result = prove(monitor);
  return monitor.warnings().length > 0
    ? { ...result, warnings: [...result.warnings, PROOF_CUT_SHORT] }
    : result;
}

export function runDesignFile(file: DesignFile, context: RunContext): RunResult {
  switch (file.kind) {
    case 'design':
      return withExport(file, runDesign(file, context), context);
    case 'synth':
      return runSynth(file, context);
    case 'compare':
      return runCompare(file, load(file.plant, context), context);
    case 'fit':
      return runFit(file, context);
    case 'analyze':
      return runAnalyze(file, context);
    case 'estimate':
      return runEstimate(file, context);
    case 'optimality':
      return runOptimality(file, context.readFile, limitedTo(file.timeLimit, context));
    case 'excite':
      return runExcite(file, context);
    case 'sweep':
      return runSweep(
        file,
        {
          first: () => load(file.plants[0], context),
          cases: () => designCases(file, context),
          readFile: context.readFile,
          onPartial: context.onPartial,
        },
        limitedTo(file.timeLimit, context),
      );
    case 'verify': {
      const read = givenLoop(file, context);
      const spectra = errorSpectra(file.errorSpectra, read.loop, context.readFile);
      return withErrorSpectra(runVerify(read, file), spectra);
    }
    case 'export':
      return runExport(file, givenLoop(file, context));
    case 'sdp':
      return runSdp(file, context.readFile(file.problem.file), limitedTo(file.timeLimit, context));
    case 'certify':
      return proving(file, context, (monitor) =>
        runCertify(file, inputsOf(file, context), monitor),
      );
    case 'robust':
      return proving(file, context, (monitor) => runRobust(file, inputsOf(file, context), monitor));
    case 'robust-sdp':
      return proving(file, context, (monitor) => runRobustSdp(file, monitor));
    case 'robust-lq':
      return proving(file, context, (monitor) => runRobustLq(file, monitor));
    case 'purified':
      return runPurified(file, limitedTo(file.timeLimit, context));
    case 'check':
      return runCheck(file.certificate.file, context.readFile(file.certificate.file));
    case 'polynomial':
      return proving(file, context, (monitor) => runPolynomial(file, monitor));
    case 'reduce':
      return runReduce(file, (source) => load(source, context));
  }
}
