// Runs a design file of any kind to a result of plain data.
import { InputError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { figure } from '../base/numbers.ts';
import { exportC } from '../export/c99.ts';
import { readInput, type Input } from '../formats/input.ts';
import { modelToJson, type ModelJson } from '../formats/model-json.ts';
import { fitResponse, type Fit } from '../identify/fit.ts';
import type { StateSpace } from '../lti/state-space.ts';
import { synthesize, type Synthesis } from '../synthesize/synthesize.ts';
import { analyze, type Analysis } from './analyze.ts';
import { designController, type Design } from './design.ts';
import type { DesignFile, DesignFileOf, Source } from './design-file.ts';
import { inFile, plantCase } from './plant-case.ts';

export interface RunContext extends Monitor {
  /** The bytes of a file that the design file names. */
  readonly readFile: (file: string) => Uint8Array;
}

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

type Replacing<Base, Fields> = Omit<Base, keyof Fields> & Fields;
/** `value` is the kind's headline figure. */
type Result<Kind, Base, Fields> = { kind: Kind; value: number | null } & Replacing<Base, Fields>;

export type DesignResult = Result<'design', Design, { controller: ModelJson; discrete: ModelJson }>;
export type SynthResult = Result<
  'synth',
  Synthesis,
  { status: 'ok'; controller: ModelJson; warnings: string[] }
>;
export type FitResult = Result<'fit', Fit, { status: 'ok'; model: ModelJson }>;
export type AnalyzeResult = Result<'analyze', Analysis, { status: 'ok' }>;
export type RunResult = DesignResult | SynthResult | FitResult | AnalyzeResult;

export interface Run {
  readonly result: RunResult;
  /** Makes what the run leaves behind: nothing unless its status is `ok`. */
  files(): TextFile[];
}

const systemToJson = (system: StateSpace): ModelJson => modelToJson({ system, delay: null });
export const jsonFile = (name: string, value: unknown): TextFile => ({
  name,
  text: `${JSON.stringify(value, null, 2)}\n`,
});

const load = ({ file, table }: Source, context: RunContext): Input =>
  readInput(context.readFile(file), file, table);
const baseName = (file: string): string => file.replace(/^.*[\\/]/, '');

/** The monitor with a time limit added, and the warning to give if that cut the search short. */
function limitedTo(
  seconds: number | undefined,
  { onProgress, shouldStop }: Monitor,
): Monitor & { warnings: () => string[] } {
  const deadline = performance.now() + 1000 * (seconds ?? Infinity);
  let stopped = false;
  return {
    onProgress,
    shouldStop: () => (stopped ||= performance.now() > deadline || shouldStop?.() === true),
    warnings: () =>
      stopped
        ? [
            'The search was cut short: this is the best controller so far, and another run may differ.',
          ]
        : [],
  };
}

function runDesign(file: DesignFileOf<'design'>, context: RunContext): Run {
  const monitor = limitedTo(file.timeLimit, context);
  const inputs = file.plants.map((source) => load(source, context));
  const cases = inputs.map((input, k) => {
    if (input.kind === 'response')
      monitor.onProgress?.({ stage: `Fitting ${file.plants[k].file}` });
    return plantCase(file.plants[k].file, input, file.fit);
  });
  const design = designController(cases, file, monitor);
  const [controller, discrete] = [design.controller, design.discrete].map(systemToJson);
  const notes = [
    `Plant: ${cases.map(({ name }) => baseName(name)).join(', ')}`,
    `Design: gamma ${figure(design.gamma, 5)}, sensitivity peak ${figure(design.margins.sensitivityPeakDb, 3)} dB`,
  ];
  return {
    result: {
      kind: 'design',
      ...design,
      value: design.gamma,
      controller,
      discrete,
      warnings: [...design.warnings, ...monitor.warnings()],
    },
    files: () =>
      design.status === 'ok'
        ? [
            ...exportC(design.discrete, { notes }),
            jsonFile('controller.json', controller),
            jsonFile('discrete.json', discrete),
            ...cases.flatMap(({ measured, model }, k) =>
              measured
                ? jsonFile(
                    cases.length > 1 ? `model-${k + 1}.json` : 'model.json',
                    modelToJson(model),
                  )
                : [],
            ),
          ]
        : [],
  };
}

function runSynth(file: DesignFileOf<'synth'>, context: RunContext): Run {
  const input = load(file.plant, context);
  if (input.kind !== 'plant') {
    throw new InputError(
      `${file.plant.file} is a ${input.kind}, but "synth" needs a generalized plant {A, B1, B2, C1, C2, D11, D12, D21}: use "design" for it.`,
    );
  }
  const monitor = limitedTo(file.timeLimit, context);
  const found = inFile(file.plant.file, () => synthesize(input.plant, { ...file, ...monitor }));
  const controller = systemToJson(found.controller);
  return {
    result: {
      kind: 'synth',
      status: 'ok',
      ...found,
      value: found.gamma,
      controller,
      warnings: monitor.warnings(),
    },
    files: () => [jsonFile('controller.json', controller)],
  };
}

function runFit(file: DesignFileOf<'fit'>, context: RunContext): Run {
  const input = load(file.plant, context);
  if (input.kind !== 'response')
    throw new InputError(
      `${file.plant.file} is a model already: "fit" takes a table of a frequency response.`,
    );
  const fit = inFile(file.plant.file, () => fitResponse(input.response, file.fit));
  const model = modelToJson(fit.model);
  return {
    result: {
      kind: 'fit',
      status: 'ok',
      ...fit,
      value: fit.relativeError,
      model,
      warnings: [...input.warnings, ...fit.warnings],
    },
    files: () => [jsonFile('model.json', model)],
  };
}

function runAnalyze(file: DesignFileOf<'analyze'>, context: RunContext): Run {
  const analysis = analyze(file.plant.file, load(file.plant, context));
  return {
    result: { kind: 'analyze', status: 'ok', ...analysis, value: analysis.hinfNorm },
    files: () => [],
  };
}

export function runDesignFile(file: DesignFile, context: RunContext): Run {
  switch (file.kind) {
    case 'design':
      return runDesign(file, context);
    case 'synth':
      return runSynth(file, context);
    case 'fit':
      return runFit(file, context);
    case 'analyze':
      return runAnalyze(file, context);
  }
}
