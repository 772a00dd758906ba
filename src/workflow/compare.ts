// Runs a `compare` design file: several methods on one generalized plant, as in thesis table 9.6.
import { InputError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { smallest } from '../base/numbers.ts';
import type { Input } from '../formats/input.ts';
import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import { isStable, stateCount } from '../lti/state-space.ts';
import { isFixedOrderMethod } from '../synthesize/methods/descriptions.ts';
import { trustedBound } from '../synthesize/reporting.ts';
import { requireStabilityOptions } from '../synthesize/stable-or-not.ts';
import { synthesisMethods, synthesize, type SynthesisOptions } from '../synthesize/synthesize.ts';
import { rowTitle, type ComparedMethod } from './compare-rows.ts';
import type { DesignFileOf } from './design-file.ts';
import { failureOf } from './failure.ts';
import { inFile } from './plant-case.ts';
import { jsonFile, systemToJson, type TextFile } from './results.ts';

export interface CompareResult {
  readonly kind: 'compare';
  /** `not-found` where none of the methods that were asked for gave a controller. */
  readonly status: 'ok' | 'not-found';
  readonly message: string | null;
  /** The lowest γ at `order`. */
  readonly value: number | null;
  readonly order: number;
  readonly lowerBound: number | null;
  readonly rows: ComparedMethod[];
  readonly remarks: string[];
  readonly warnings: string[];
}

type CompareFile = DesignFileOf<'compare'>;
type Name = ComparedMethod['method'];
/** A row, with the bound that came with its controller. */
type Tried = ComparedMethod & { readonly lowerBound?: number | null };

interface CompareMonitor extends Monitor {
  /** Hears, after each method, of the result that the comparison would have if it ended there. */
  readonly onPartial?: (result: CompareResult) => void;
}

const CUT_SHORT =
  'A method that was cut short shows its best controller so far, and another run may differ.';

const INCOMPLETE = 'The comparison was cut short: not every method has had its turn.';

const emptyRow = (method: Name, ending: Tried['ending']): Tried => ({
  ...{ method, ending, gamma: null, ratio: null, seconds: null },
  ...{ controller: null, isStable: null, message: null, remarks: [] },
});

function optionsFor(
  method: Name,
  { order, stable, allowUnstable, seed }: CompareFile,
): SynthesisOptions {
  if (method === 'full') return { order: 'full' };
  return isFixedOrderMethod(method)
    ? { order, method, stable, allowUnstable, seed }
    : { order: 'full', method };
}

/** Whatever goes wrong becomes the row, except a plant that the full order refuses: so would every method. */
function tried(plant: GeneralizedPlant, method: Name, file: CompareFile, monitor: Monitor): Tried {
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const cut: { by?: 'stopped' | 'time-limit' } = {};
  function shouldStop(): boolean {
    if (monitor.shouldStop?.()) cut.by ??= 'stopped';
    if (seconds() > (file.timeLimit ?? Infinity)) cut.by ??= 'time-limit';
    return cut.by !== undefined;
  }
  try {
    const { controller, gamma, lowerBound, remarks } = synthesize(plant, {
      ...optionsFor(method, file),
      shouldStop,
      helpers: monitor.helpers,
      onProgress: (progress) =>
        monitor.onProgress?.({ ...progress, stage: `${rowTitle({ method })}: ${progress.stage}` }),
    });
    return {
      ...emptyRow(method, cut.by ?? 'finished'),
      ...{ gamma, lowerBound, remarks, seconds: seconds() },
      controller: systemToJson(controller),
      isStable: stateCount(controller) === 0 || isStable(controller),
    };
  } catch (error) {
    const { status, message } = failureOf(error);
    if (status === 'bad-input' && method === 'full') throw error;
    const ending =
      status === 'bad-input' ? 'refused' : status === 'not-found' ? (cut.by ?? status) : 'failed';
    return { ...emptyRow(method, ending), message, seconds: seconds() };
  }
}

function tableOf(order: number, all: readonly Tried[]): CompareResult {
  const lowest = (rows: readonly Tried[]): number =>
    smallest(rows.map(({ gamma }) => gamma ?? Infinity));
  const lowerBound = trustedBound(all.find((one) => one.lowerBound)?.lowerBound ?? 0, lowest(all));
  const [full, ...asked] = all;
  const isFound = lowest(asked) < Infinity;
  const best = lowest(asked.filter(({ method }) => isFixedOrderMethod(method)));
  // What is said of the plant is said once.
  const remarks = full.remarks.filter((remark) =>
    asked.every((one) => one.gamma === null || one.remarks.includes(remark)),
  );
  return {
    kind: 'compare',
    status: isFound ? 'ok' : 'not-found',
    message: isFound ? null : 'None of the methods gave a controller: see how each ended.',
    value: best < Infinity ? best : null,
    ...{ order, lowerBound, remarks },
    rows: all.map((row) => ({
      ...row,
      lowerBound: undefined,
      ratio: row.gamma !== null && lowerBound !== null ? row.gamma / lowerBound : null,
      remarks: row.remarks.filter((remark) => !remarks.includes(remark)),
    })),
    warnings: all.some(({ ending, gamma }) => ending !== 'finished' && gamma !== null)
      ? [CUT_SHORT]
      : all.some(({ ending }) => ending === 'stopped' || ending === 'not-run')
        ? [INCOMPLETE]
        : [],
  };
}

export function runCompare(
  file: CompareFile,
  input: Input,
  monitor: CompareMonitor,
): CompareResult {
  const { file: name } = file.plant;
  if (input.kind !== 'plant') {
    throw new InputError(
      `${name} is a ${input.kind}, but "compare" needs a generalized plant: "design --write-plant --out FOLDER" makes one from it.`,
    );
  }
  requireStabilityOptions(file);
  const names: Name[] = ['full', ...new Set(file.methods ?? synthesisMethods)];
  const rows = names.map((method) => emptyRow(method, 'not-run'));
  for (const [place, method] of names.entries()) {
    if (monitor.shouldStop?.()) break;
    // The row of a method that is killed before it can answer.
    monitor.onPartial?.(tableOf(file.order, rows.with(place, emptyRow(method, 'stopped'))));
    rows[place] = inFile(name, () => tried(input.plant, method, file, monitor));
  }
  return tableOf(file.order, rows);
}

export function compareFiles({ rows }: CompareResult): TextFile[] {
  const lines = rows.map(
    ({ method, controller, gamma, ratio, seconds, ending, isStable: stable }) =>
      [method, controller?.A.length, gamma, ratio, seconds?.toFixed(3), ending, stable].join(),
  );
  return [
    {
      name: 'comparison.csv',
      text: ['method,states,gamma,ratio,seconds,ending,isStable', ...lines, ''].join('\n'),
    },
    ...rows.flatMap(({ method, controller }) =>
      controller ? jsonFile(`controller-${method}.json`, controller) : [],
    ),
  ];
}
