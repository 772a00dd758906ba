// Runs a `sweep` design file, and writes its table and its controllers.
import { InputError, NoResultError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { smallest } from '../base/numbers.ts';
import type { Input } from '../formats/input.ts';
import type { ModelJson } from '../formats/model-json.ts';
import type { ObjectiveName } from '../synthesize/objectives.ts';
import {
  sweepPlant,
  sweepServo,
  type OrderSweep,
  type SweptOrder,
} from '../synthesize/sweep/index.ts';
import { servoProblem } from './design.ts';
import type { DesignFileOf } from './design-file.ts';
import { numericGoals } from './numeric-goals.ts';
import { inFile, type PlantCase } from './plant-case.ts';
import { jsonFile, systemToJson, type TextFile } from './results.ts';
import { spectrumWeights } from './spectra/spectrum-weights.ts';

export interface SweepResult extends Omit<OrderSweep, 'orders'> {
  readonly kind: 'sweep';
  readonly status: 'ok';
  /** The lowest γ of the sweep. */
  readonly value: number;
  /** Which norm every γ is. */
  readonly objective: ObjectiveName;
  /** `servo` for u = K·(r − y), as `design` gives them; `plant` for u = K·y, as `synth` does. */
  readonly loop: 'servo' | 'plant';
  readonly orders: (Omit<SweptOrder, 'controller'> & { controller: ModelJson | null })[];
  readonly warnings: string[];
}

type SweepFile = DesignFileOf<'sweep'>;
type Swept = OrderSweep & { warnings: string[] };

/** How a sweep reaches its files: as they are, or fitted as a design's cases. */
export interface SweepInputs {
  readonly first: () => Input;
  readonly cases: () => PlantCase[];
  readonly readFile: (file: string) => Uint8Array;
}

function ofPlant(file: SweepFile, input: Input, monitor: Monitor): Swept {
  const { file: name } = file.plants[0];
  if (input.kind !== 'plant') {
    throw new InputError(
      `${name} is a ${input.kind}, so the sweep needs goals and a target: give --bandwidth and --sample-rate.`,
    );
  }
  if (file.plants.length > 1 || file.target || file.fit || file.spectra) {
    throw new InputError(
      `${name} is a generalized plant, which holds its own weights: give it alone, without a sample rate, a spectrum or settings for a fit.`,
    );
  }
  const swept = inFile(name, () => sweepPlant(input.plant, file.orders, { ...file, ...monitor }));
  return { ...swept, warnings: input.warnings };
}

function ofServo(file: SweepFile, inputs: SweepInputs, monitor: Monitor): Swept {
  const { goals, target } = file;
  if (!goals || !target)
    throw new InputError('A sweep with goals needs a target: give --sample-rate.');
  if (file.allowUnstable) {
    throw new InputError(
      'Controllers tuned for a bandwidth are always stable: leave out --allow-unstable.',
    );
  }
  if (inputs.first().kind === 'plant') {
    throw new InputError(
      `${file.plants[0].file} is a generalized plant, which holds its own weights: leave out --bandwidth and the other goals.`,
    );
  }
  const cases = inputs.cases();
  const structure = { kind: 'fixed-order', order: file.orders[0] } as const;
  const design = { ...file, kind: 'design', goals, target, structure } as const;
  const weighted = spectrumWeights(design, cases, inputs.readFile);
  const settings = { ...design, goals: numericGoals(weighted.goals) };
  const { problem, options, delays } = servoProblem(cases, settings, monitor);
  const notes = (kind: 'remarks' | 'warnings'): string[] =>
    cases.flatMap((one, k) =>
      [...(one[kind] ?? []), ...delays[k][kind]].map((note) =>
        cases.length > 1 ? `${one.name}: ${note}` : note,
      ),
    );
  const swept = sweepServo(problem, file.orders, options);
  return {
    ...swept,
    remarks: notes('remarks'),
    warnings: [...weighted.warnings, ...notes('warnings')],
  };
}

export function runSweep(file: SweepFile, inputs: SweepInputs, monitor: Monitor): SweepResult {
  const swept = file.goals
    ? ofServo(file, inputs, monitor)
    : ofPlant(file, inputs.first(), monitor);
  const isCutShort = monitor.shouldStop?.() === true;
  const [lowest, last] = [file.orders[0], file.orders[0] + swept.orders.length - 1];
  if (swept.knee === null) {
    const unstable = file.goals || file.allowUnstable ? '' : ', or give --allow-unstable';
    throw new NoResultError(
      `No controller of order ${lowest} to ${last} was found that stabilizes the plant: ${isCutShort ? 'allow the search more time' : `try higher orders${unstable}`}.`,
    );
  }
  const cutShort = `The sweep was cut short at order ${last}, whose search may not have finished.`;
  return {
    kind: 'sweep',
    status: 'ok',
    value: smallest(swept.orders.map(({ gamma }) => gamma ?? Infinity)),
    objective: file.objective ?? 'hinf',
    loop: file.goals ? 'servo' : 'plant',
    ...swept,
    orders: swept.orders.map((one) => ({
      ...one,
      controller: one.controller && systemToJson(one.controller),
    })),
    warnings: [...swept.warnings, ...(isCutShort ? [cutShort] : [])],
  };
}

export function sweepFiles({ orders, lowerBound }: SweepResult): TextFile[] {
  const rows = orders.map(({ order, gamma, reducedGamma, stabilizedGamma }) =>
    [order, gamma, reducedGamma, stabilizedGamma, lowerBound].join(),
  );
  const header = 'order,gamma,reducedGamma,stabilizedGamma,lowerBound';
  return [
    { name: 'sweep.csv', text: [header, ...rows, ''].join('\n') },
    ...orders.flatMap(({ order, controller }) =>
      controller ? jsonFile(`controller-${order}.json`, controller) : [],
    ),
  ];
}
