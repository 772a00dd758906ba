// A given controller with the cases of its plant: what `verify` and `export` work on.
import { InputError } from '../base/errors.ts';
import type { Input } from '../formats/input.ts';
import { modelToJson, parseModel, type ModelJson } from '../formats/model-json.ts';
import { selectPoints } from '../lti/frequency-response.ts';
import { delayed } from '../lti/sweep.ts';
import { checkedDelay } from '../specify/loop-delay.ts';
import type { Loop, LoopCase } from '../verify/loop.ts';
import { caseNotes } from './case-notes.ts';
import { requireSameRate } from './design-checks.ts';
import type { DesignFileOf } from './design-file.ts';
import { readController, sampledController, type DesignFacts } from './given-controller.ts';
import type { PlantCase } from './plant-case.ts';
import { behind } from './steering.ts';

type LoopFile = Pick<DesignFileOf<'verify'>, 'controller' | 'target'>;

/** A loop as a result holds it; a design's result is one. The measured lines stay in their files. */
export interface LoopRecord extends DesignFacts {
  readonly controller?: ModelJson;
  readonly discrete: ModelJson;
  readonly cases: readonly {
    readonly name: string;
    readonly model: ModelJson;
    readonly bandHz: readonly [number, number] | null;
    readonly addedDelay: number;
  }[];
  readonly direct?: 'with-fit' | 'without-fit';
}

export interface ReadLoop {
  readonly loop: Loop;
  readonly record: LoopRecord;
  readonly remarks: string[];
  readonly warnings: string[];
}

export const loopCase = (
  { name, model, measured, isSketch }: PlantCase,
  addedDelay: number,
): LoopCase => ({
  name,
  model: behind(model, addedDelay),
  measured: measured && delayed(measured, addedDelay),
  isSketch,
});

/** The delay is counted as `design` counts it. */
export function readLoop(
  file: LoopFile,
  readFile: (file: string) => Uint8Array,
  fittedCases: () => PlantCase[],
): ReadLoop {
  const given = readController(file.controller, readFile(file.controller.file));
  const cases = fittedCases();
  const { discrete, continuous } = sampledController(given, file.target ?? {}, cases);
  const rateHz = file.target?.sampleRateHz ?? 1 / discrete.Ts;
  for (const { name, model } of cases) {
    const [plant, own] = [model.system.D, discrete.D];
    if (model.system.Ts !== null) requireSameRate(name, model.system.Ts, rateHz);
    if (plant.rows !== own.columns || plant.columns !== own.rows) {
      throw new InputError(
        `${name} is ${plant.rows}×${plant.columns} and needs a ${plant.columns}×${plant.rows} controller, but ${file.controller.file} is ${own.rows}×${own.columns}.`,
      );
    }
  }
  const delays = cases.map(({ model }) => checkedDelay(model, rateHz, file.target?.extraDelay));
  const notes = (kind: 'remarks' | 'warnings'): string[] =>
    caseNotes(cases, (one, k) => [...(one[kind] ?? []), ...delays[k][kind]]);
  return {
    loop: { discrete, continuous, cases: cases.map((one, k) => loopCase(one, delays[k].added)) },
    record: {
      ...given.facts,
      controller: continuous && modelToJson({ system: continuous, delay: null }),
      discrete: modelToJson({ system: discrete, delay: null }),
      cases: cases.map(({ name, model, measured }, k) => ({
        name,
        model: modelToJson(model),
        bandHz: measured ? [measured.frequencyHz[0], measured.frequencyHz.at(-1) ?? 0] : null,
        addedDelay: delays[k].added,
      })),
      ...(cases.some(({ isSketch }) => isSketch) && { direct: 'without-fit' }),
    },
    remarks: notes('remarks'),
    warnings: notes('warnings'),
  };
}

/** The loop of a finished run, without fitting again. `inputOf` reads the file of a measured case. */
export function recordedLoop(record: LoopRecord, inputOf: (place: number) => Input): Loop {
  const { system } = parseModel(record.discrete, 'The discrete controller');
  const continuous = record.controller && parseModel(record.controller, 'The controller').system;
  return {
    discrete: { ...system, Ts: system.Ts ?? 0 },
    continuous: continuous && { ...continuous, Ts: null },
    cases: record.cases.map(({ name, model, bandHz, addedDelay }, k) => {
      const input = bandHz && inputOf(k);
      const measured =
        bandHz && input?.kind === 'response'
          ? selectPoints(input.response, (hz) => hz >= bandHz[0] && hz <= bandHz[1])
          : undefined;
      const isSketch = record.direct === 'without-fit';
      return loopCase({ name, model: parseModel(model, name), measured, isSketch }, addedDelay);
    }),
  };
}
