// What a `robust` design file is about: a typed system or a varied model, alone or under a controller.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { figure } from '../../base/phrases.ts';
import { inContinuousTime } from '../../lti/bilinear.ts';
import { stateCount, type Model } from '../../lti/state-space.ts';
import { weightSettingsSchema } from '../../specify/weight-settings.ts';
import type { Point } from '../../uncertain/model/formulas.ts';
import { closedLoop, padeOrderFor, type LoopRequest } from '../../uncertain/model/loop.ts';
import { variedModel } from '../../uncertain/model/modal.ts';
import { regionOf } from '../../uncertain/model/region.ts';
import { typedSystem, type UncertainSystem } from '../../uncertain/model/system.ts';
import { checkCase } from '../../verify/loop.ts';
import type { DesignFileOf } from '../design-file.ts';
import { jsonIfNamedSo } from '../json-in.ts';
import { readLoop } from '../loop-inputs.ts';
import { inFile, type PlantCase } from '../plant-case.ts';

type RobustFile = DesignFileOf<'robust'>;

export interface RobustInputs {
  readonly cases: () => PlantCase[];
  readonly readFile: (file: string) => Uint8Array;
}

export interface RobustSubject {
  readonly uncertain: UncertainSystem;
  /** What each parameter is a factor on, for a varied model. */
  readonly meanings: string[] | null;
  /** Of a loop on a continuous plant: whether it is stable as sampled, with the exact delay. */
  readonly isStableAsSampled?: (point: Point) => boolean;
  readonly remarks: string[];
  readonly warnings: string[];
}

interface Plant extends Pick<RobustSubject, 'uncertain' | 'meanings'> {
  readonly nominal: () => PlantCase;
}

function typedPlant(file: RobustFile): Plant {
  const { system, parameters } = file;
  if (!system || !parameters || file.vary || file.plants.length > 0)
    throw new InputError(
      'Give either a "system" with its "parameters", or "plants" with what to "vary".',
    );
  if (system.delay && (system.Ts || !file.controller))
    throw new InputError(
      'A "delay" is taken only by a continuous system under a "controller": otherwise write it as states.',
    );
  const rates = parameters.map(({ rate = 0 }) => (rate === 'any' ? null : rate));
  const uncertain = typedSystem(system, regionOf({ ...file, parameters }), rates);
  function nominal(): PlantCase {
    const middle = uncertain.at(rates.map(() => 0));
    if (!middle) throw new InputError('An entry divides by zero in the middle of the ranges.');
    return { name: 'The system', model: { system: middle, delay: system?.delay ?? null } };
  }
  return { uncertain, meanings: null, nominal };
}

function variedPlant(file: RobustFile, { cases }: RobustInputs): Plant {
  const { vary } = file;
  if (!vary || file.system || file.parameters || file.plants.length === 0) return typedPlant(file);
  const [nominal] = cases();
  const { system, parameters, meanings } = inFile(nominal.name, () =>
    variedModel(nominal.model.system, vary),
  );
  const region = regionOf({ ...file, parameters });
  return {
    uncertain: typedSystem(
      system,
      region,
      parameters.map(() => 0),
    ),
    meanings,
    nominal: () => nominal,
  };
}

const positive = z.number().positive();
const designedGoals = z.object({
  goals: z.array(
    z.object({
      ...{ bandwidthHz: positive, integratorHz: z.number().nonnegative(), rollOffHz: positive },
      ...{ rollOffOrder: z.literal([1, 2]), scale: positive, ...weightSettingsSchema.shape },
    }),
  ),
});

/** γ has the weights of the design whose result is the controller's file. */
function transferOf(
  { transfer = 'sensitivity', question }: RobustFile,
  { system }: Model,
  name: string,
  bytes: Uint8Array,
): LoopRequest['transfer'] {
  if (question !== 'gain') return 'sensitivity';
  if (transfer !== 'gamma') return transfer;
  const { data } = designedGoals.safeParse(jsonIfNamedSo(name, bytes));
  if (data) return { goals: data.goals, Ts: system.Ts };
  throw new InputError(
    `γ needs the goals of a design, and ${name} has none: give the design's folder, or its result.json.`,
  );
}

export function robustSubject(file: RobustFile, inputs: RobustInputs): RobustSubject {
  const { uncertain: plant, meanings, nominal } = variedPlant(file, inputs);
  const { controller } = file;
  if (!controller) {
    if (file.transfer)
      throw new InputError('"transfer" names a function of a loop: give a "controller".');
    return { uncertain: plant, meanings, remarks: [], warnings: [] };
  }
  const { loop, remarks, warnings } = readLoop({ ...file, controller }, inputs.readFile, () => [
    nominal(),
  ]);
  const [{ name, model }] = loop.cases;
  const isSampled = model.system.Ts !== null;
  const delay = model.delay ?? 0;
  if (plant.Ts !== null && delay > 0)
    throw new InputError(
      'A typed system in discrete time takes no extra delay: write it as states.',
    );
  const inOwnTime = plant.Ts === null ? inContinuousTime(model.system) : model.system;
  const request: LoopRequest = {
    controller:
      plant.Ts === null
        ? (!isSampled && loop.continuous) || inContinuousTime(loop.discrete)
        : { ...loop.discrete, Ts: plant.Ts },
    delay,
    nyquistHz: 0.5 / loop.discrete.Ts,
    transfer: transferOf(file, model, controller.file, inputs.readFile(controller.file)),
  };
  const uncertain = closedLoop(plant, inOwnTime, request);
  const lag =
    delay > 0
      ? `, and the delay of ${figure(1e6 * delay)} µs as a Padé approximant of order ${padeOrderFor(request, inOwnTime)}`
      : '';
  const form = isSampled
    ? 'as sampled'
    : loop.continuous
      ? 'in continuous time'
      : 'through the bilinear map';
  return {
    ...{ uncertain, meanings, warnings },
    remarks: [
      ...remarks,
      `The proof is about the model of ${stateCount(model.system)} states, with the controller ${form}${lag}.`,
    ],
    isStableAsSampled: isSampled
      ? undefined
      : (point) => {
          const system = plant.at(point);
          return (
            system !== undefined &&
            checkCase({ name, model: { system, delay } }, loop.discrete).stable
          );
        },
  };
}
