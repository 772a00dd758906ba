import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import type { Progress } from '../../base/monitor.ts';
import { readInput, type Input } from '../../formats/input.ts';
import { prepareReaders } from '../../formats/read-data-file.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { assembled } from '../../project/contents.ts';
import { tuneController } from '../../workflow/design.ts';
import { sourcesOf } from '../../workflow/design-sources.ts';
import { failureOf } from '../../workflow/failure.ts';
import { systemToJson } from '../../workflow/results.ts';
import { designCases, designSettings, runDesignFile, type RunContext } from '../../workflow/run.ts';
import { spectrumWeights } from '../../workflow/spectra/spectrum-weights.ts';
import { searchThreads } from '../../workflow/threads/index.ts';
import type { FromSolver, Outcome, Task, ToSolver } from './messages.ts';

const PROGRESS_MILLISECONDS = 50;

const stopFlag = workerData as Int32Array;
const { helpers } = searchThreads();
const send = (message: FromSolver): void => parentPort?.postMessage(message);

/** The last task's files by digest, and how each was read: the next task mostly has the same. */
let kept = new Map<string, { bytes: Uint8Array; inputs: Map<string, Input> }>();

function reporter(): Pick<RunContext, 'onProgress' | 'onBest'> {
  const start = performance.now();
  let [sentStage, sentAt] = ['', 0];
  let best: ContinuousSystem | undefined;
  return {
    onBest: (controller) => (best = controller),
    onProgress({ stage, gamma, lowerBound, isChecking }: Progress) {
      const now = performance.now();
      if (stage === sentStage && now - sentAt < PROGRESS_MILLISECONDS) return;
      send({
        kind: 'progress',
        progress: {
          stage,
          gamma,
          lowerBound,
          isChecking,
          seconds: (now - start) / 1000,
          best: best && systemToJson(best),
        },
      });
      [sentStage, sentAt, best] = [stage, now, undefined];
    },
  };
}

let receivePart: ((part: Uint8Array) => void) | undefined;

const fetchPart = (file: number, position: number): Promise<Uint8Array> =>
  new Promise((resolve) => {
    receivePart = resolve;
    send({ kind: 'need', file, position });
  });

async function keepOnly(files: Task['files']): Promise<void> {
  kept = new Map([...kept].filter(([held]) => files.some(({ digest }) => digest === held)));
  for (const [place, file] of files.entries()) {
    if (kept.has(file.digest)) continue;
    const bytes = await assembled(file, (position) => fetchPart(place, position));
    await prepareReaders(bytes);
    kept.set(file.digest, { bytes, inputs: new Map() });
  }
}

async function solve({ design, isPreview, fits, files }: Task): Promise<Outcome> {
  await keepOnly(files);
  const fileNamed = (name: string): { bytes: Uint8Array; inputs: Map<string, Input> } => {
    const file = kept.get(files.find((other) => other.name === name)?.digest ?? '');
    if (!file) throw new InputError(`The solver was not given the file ${name}.`);
    return file;
  };
  const context: RunContext = {
    ...(isPreview ? {} : { ...reporter(), helpers }),
    shouldStop: () => Atomics.load(stopFlag, 0) !== 0,
    onPartial: (result) => send({ kind: 'partial', result }),
    readFile: (name) => fileNamed(name).bytes,
    knownInput({ file, table }) {
      const [{ bytes, inputs }, key] = [fileNamed(file), JSON.stringify([file, table])];
      const input = inputs.get(key) ?? readInput(bytes, file, table);
      inputs.set(key, input);
      return input;
    },
    knownFit: (source) => fits.at(sourcesOf(design).indexOf(source)) ?? undefined,
  };
  // Its curves are functions, which no message can carry. The JSON leaves them out.
  if (design.kind === 'verify')
    return JSON.parse(JSON.stringify(runDesignFile(design, context))) as Outcome;
  if (!isPreview || design.kind !== 'design') return runDesignFile(design, context);
  const cases = designCases(design, context);
  const { goals } = spectrumWeights(design, cases, context.readFile);
  const { gamma, lowerBound, controller, pid } = tuneController(
    cases,
    designSettings({ ...design, goals }),
    context,
  );
  return {
    kind: 'preview',
    status: 'ok',
    gamma,
    lowerBound,
    controller: systemToJson(controller),
    pid,
  };
}

parentPort?.on('message', (message: ToSolver) => {
  if (message.kind === 'part') receivePart?.(Buffer.from(message.base64, 'base64'));
  if (message.kind !== 'task') return;
  void solve(message.task)
    .catch(failureOf)
    .then((outcome) => send({ kind: 'done', outcome }));
});
