// Runs a `sweep` design file, and writes its table and its controllers.
import { InputError, NoResultError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import { smallest } from '../base/numbers.ts';
import type { Input } from '../formats/input.ts';
import type { ModelJson } from '../formats/model-json.ts';
import { listedLimits } from '../specify/hard-limits.ts';
import type { ObjectiveName } from '../synthesize/objectives.ts';
import { sweepPlant, sweepServo, usableGamma, type OrderSweep } from '../synthesize/sweep/index.ts';
import { describeLimit } from '../verify/hard-limits.ts';
import { caseNotes } from './case-notes.ts';
import { servoProblem, type Design } from './design.ts';
import type { DesignFileOf } from './design-file.ts';
import { directRemark } from './direct.ts';
import { numericGoals } from './numeric-goals.ts';
import { inFile, type PlantCase } from './plant-case.ts';
import { jsonFile, systemToJson, type TextFile } from './results.ts';
import { spectrumWeights } from './spectra/spectrum-weights.ts';
import { requireSteerable } from './steering.ts';
import { judgingDecay, settlingWithinLimits, type JudgedOrder } from './sweep-limits.ts';

interface SweepTable extends Omit<OrderSweep, 'orders'> {
  readonly kind: 'sweep';
  /** The lowest γ of the orders that keep the limits or, where none does, of all. */
  readonly value: number;
  /** Which norm every γ is. */
  readonly objective: ObjectiveName;
  /** `servo` for u = K·(r − y), as `design` gives them; `plant` for u = K·y, as `synth` does. */
  readonly loop: 'servo' | 'plant';
  /** Where γ is that of the measured lines: what continues them. */
  readonly direct?: Design['direct'];
  readonly orders: (Omit<JudgedOrder, 'controller'> & { controller: ModelJson | null })[];
  readonly warnings: string[];
}

/** The goals are not met where no order keeps the hard limits. */
export type SweepResult = SweepTable &
  ({ readonly status: 'ok' } | { readonly status: 'goals-not-met'; readonly message: string });

type SweepFile = DesignFileOf<'sweep'>;
type Swept = OrderSweep & Pick<SweepResult, 'warnings' | 'direct'>;
type SweepMonitor = Monitor & { readonly onOrder: (swept: Swept) => void };

/** How a sweep reaches its files: as they are, or fitted as a design's cases. */
export interface SweepInputs {
  readonly first: () => Input;
  readonly cases: () => PlantCase[];
  readonly readFile: (file: string) => Uint8Array;
  /** Hears, after each order, of the result that the sweep would have if it ended there. */
  readonly onPartial?: (result: SweepResult) => void;
}

function ofPlant(file: SweepFile, input: Input, monitor: SweepMonitor): Swept {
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
  if (
    file.direct ||
    file.noFit ||
    listedLimits(file.limits).some(({ kind }) => kind !== 'minDecayRate')
  ) {
    throw new InputError(
      `${name} is a generalized plant, which has no measured lines, and no hard limit but --min-decay: leave out the others, and --direct.`,
    );
  }
  const noted = (swept: OrderSweep): Swept => ({ ...swept, warnings: input.warnings });
  const minDecayRate = file.limits?.minDecayRate;
  const options = {
    ...{ ...file, ...monitor, minDecayRate },
    settle: minDecayRate ? judgingDecay(minDecayRate) : undefined,
    onOrder: (swept: OrderSweep) => monitor.onOrder(noted(swept)),
  };
  return noted(inFile(name, () => sweepPlant(input.plant, file.orders, options)));
}

function ofServo(file: SweepFile, inputs: SweepInputs, monitor: SweepMonitor): Swept {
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
  const direct = file.direct === true || file.noFit === true;
  const settings = { ...design, direct, goals: numericGoals(weighted.goals) };
  requireSteerable(cases, settings);
  const { problem, options, delays } = servoProblem(cases, settings, monitor);
  const notes = (kind: 'remarks' | 'warnings'): string[] =>
    caseNotes(cases, (one, k) => [
      ...(one[kind] ?? []),
      ...delays[k][kind],
      ...(direct && kind === 'remarks' ? [directRemark(one)] : []),
    ]);
  const isSketched = cases.some(({ isSketch }) => isSketch);
  const noted = (swept: OrderSweep): Swept => ({
    ...swept,
    ...(isSketched && { lowerBound: null }),
    ...(direct && { direct: isSketched ? 'without-fit' : 'with-fit' }),
    remarks: notes('remarks'),
    warnings: [...weighted.warnings, ...notes('warnings')],
  });
  const hasLimits = listedLimits(file.limits).length > 0;
  return noted(
    sweepServo(problem, file.orders, {
      ...options,
      settle: hasLimits ? settlingWithinLimits(cases, settings, monitor) : undefined,
      onOrder: (swept) => monitor.onOrder(noted(swept)),
    }),
  );
}

/** Nothing where no order has a controller. */
function resultOf(file: SweepFile, swept: Swept, ending: string[]): SweepResult | undefined {
  const highest: JudgedOrder | undefined = swept.orders.findLast(({ controller }) => controller);
  if (!highest) return undefined;
  const isMet = swept.knee !== null;
  const broken = (highest.limits ?? []).filter(({ met }) => !met).map(describeLimit);
  return {
    kind: 'sweep',
    ...(isMet
      ? { status: 'ok' }
      : {
          status: 'goals-not-met',
          message: `No order keeps the hard limits: ease a limit, or try higher orders. At order ${highest.order}: ${broken.join('. ')}.`,
        }),
    value: smallest(
      swept.orders.map((one) => (isMet ? usableGamma(one) : (one.gamma ?? Infinity))),
    ),
    objective: file.objective ?? 'hinf',
    loop: file.goals ? 'servo' : 'plant',
    ...swept,
    orders: swept.orders.map((one) => ({
      ...one,
      ...(listedLimits(file.limits).length > 0 && { meetsLimits: one.meetsLimits ?? false }),
      controller: one.controller && systemToJson(one.controller),
    })),
    warnings: [...swept.warnings, ...ending],
  };
}

export function runSweep(file: SweepFile, inputs: SweepInputs, monitor: Monitor): SweepResult {
  const [lowest] = file.orders;
  const lastOf = ({ orders }: Swept): number => lowest + orders.length - 1;
  const cutShort = (swept: Swept): string[] =>
    monitor.shouldStop?.()
      ? [`The sweep was cut short at order ${lastOf(swept)}, whose search may not have finished.`]
      : [];
  function onOrder(swept: Swept): void {
    if (!inputs.onPartial) return;
    const [ending = `The sweep was cut short after order ${lastOf(swept)}.`] = cutShort(swept);
    const partial = resultOf(file, swept, [ending]);
    if (partial) inputs.onPartial(partial);
  }
  const swept = file.goals
    ? ofServo(file, inputs, { ...monitor, onOrder })
    : ofPlant(file, inputs.first(), { ...monitor, onOrder });
  const result = resultOf(file, swept, cutShort(swept));
  if (result) return result;
  const unstable = file.goals || file.allowUnstable ? '' : ', or give --allow-unstable';
  throw new NoResultError(
    `No controller of order ${lowest} to ${lastOf(swept)} was found that stabilizes the plant: ${monitor.shouldStop?.() ? 'allow the search more time' : `try higher orders${unstable}`}.`,
  );
}

/** As with a design, a controller that breaks a hard limit is not written. */
export function sweepFiles({ orders, lowerBound }: SweepResult): TextFile[] {
  const hasLimits = orders[0].meetsLimits !== undefined;
  const rows = orders.map(({ order, gamma, reducedGamma, stabilizedGamma, meetsLimits }) =>
    [
      order,
      gamma,
      reducedGamma,
      stabilizedGamma,
      lowerBound,
      ...(hasLimits ? [meetsLimits] : []),
    ].join(),
  );
  const header = `order,gamma,reducedGamma,stabilizedGamma,lowerBound${hasLimits ? ',meetsLimits' : ''}`;
  return [
    { name: 'sweep.csv', text: [header, ...rows, ''].join('\n') },
    ...orders.flatMap(({ order, controller, meetsLimits = true }) =>
      controller && meetsLimits ? jsonFile(`controller-${order}.json`, controller) : [],
    ),
  ];
}
