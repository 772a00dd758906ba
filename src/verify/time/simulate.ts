// The sampled loop in time, on the model of every case.
import { InputError } from '../../base/errors.ts';
import { range, smallest, sum } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import type { LoopCheck } from '../loop-check.ts';
import { checkCase, type Loop } from '../loop.ts';
import {
  experimentsFor,
  type Experiment,
  type ExperimentKind,
  type PlannedMove,
} from './experiments.ts';
import { timeFigures, type TimeFigures } from './figures.ts';
import type { CommandLimits, TimeSettings } from './settings.ts';
import {
  runLoop,
  steppedPlant,
  type Saturation,
  type Signals,
  type SteppedPlant,
} from './stepping.ts';

/** A run lasts this many periods of the crossover at rest; the next figure is tried if it has not settled. */
const PERIODS = [10, 40, 160];
/** Bounds on all runs together: on the samples, and on the multiplications that they take. */
const MOST_SAMPLES = 1_000_000;
const MOST_WORK = 2e9;
/** One kind alone gets this share of them, since a window waits for it. */
const SHARE_ALONE = 0.1;

export interface TimeRun extends TimeFigures {
  readonly case: string;
  readonly kind: ExperimentKind;
  /** The output that is stepped or moved, or the input that is disturbed, counted from 1. */
  readonly axis: number;
  /** The output that the figures are of, counted from 1. */
  readonly output: number;
  readonly size: number;
  readonly isLimited: boolean;
  readonly move?: PlannedMove;
}

/** Sample k is at k·Ts. The output is the reference less the error. */
export type TimeTraces = Pick<Signals, 'reference' | 'error' | 'command'>;

export interface Simulation {
  readonly Ts: number;
  /** The names of those that were simulated. */
  readonly cases: string[];
  /** Each experiment on each of these cases in turn. */
  readonly runs: (TimeRun & { readonly traces: TimeTraces })[];
  readonly remarks: string[];
  readonly warnings: string[];
}

export interface SimulationContext {
  /** The exported code's behaviour within these limits. */
  readonly limitedController: (limits: CommandLimits) => Saturation['start'];
  /** For each case, where the caller has them already. */
  readonly checks?: readonly LoopCheck[];
  /** For a caller that shows one kind at a time. */
  readonly only?: ExperimentKind;
}

function limitsFor({ commandLimits }: TimeSettings, commands: number): CommandLimits | undefined {
  if (!commandLimits || commandLimits.length === commands) return commandLimits;
  if (commandLimits.length === 1) return range(commands).map(() => commandLimits[0]);
  throw new InputError(
    `There are ${commandLimits.length} limits for ${counted(commands, 'command')}: give --command-limit one for all, or one for each.`,
  );
}

/** The slowest axis sets the pace. A loop whose gain never crosses 1 goes by its sensitivity peak. */
function paceHz({ axes, sensitivityPeakHz }: LoopCheck, Ts: number): number {
  const hz = smallest(axes.map(({ crossoverHz }) => crossoverHz ?? Infinity));
  return Math.min(Number.isFinite(hz) ? hz : sensitivityPeakHz || Infinity, 0.1 / Ts);
}

function samplesAllowed(plants: readonly SteppedPlant[], K: DiscreteSystem, runs: number): number {
  const work = ({ A, D }: DiscreteSystem): number => (A.rows + D.rows) * (A.rows + D.columns);
  const perSample = sum(plants.map(({ system }) => work(system) + work(K)));
  const channels = plants.length * Math.max(K.D.rows, K.D.columns);
  return Math.floor(Math.min(MOST_SAMPLES / channels, MOST_WORK / perSample) / runs);
}

function notesOn(experiments: readonly Experiment[], settings: TimeSettings): string[] {
  const notes: string[] = [];
  if ((settings.commandLimits ?? settings.band) && !experiments.some(({ isSized }) => isSized))
    notes.push(
      'The limit and the band apply only to a step, disturbance or move whose size is given.',
    );
  if (settings.mass === undefined && experiments.some(({ move }) => move?.mass === null))
    notes.push(
      'The model shows no mass below the crossover, so the move has no feedforward unless one is given.',
    );
  return notes;
}

/** Leaves out, with a remark, a case that is unstable or has no model. Bad settings are an `InputError`. */
export function simulateLoop(
  { discrete, cases }: Loop,
  settings: TimeSettings,
  { limitedController, checks, only }: SimulationContext,
): Simulation {
  const { Ts, D } = discrete;
  const axes = Math.max(D.rows, D.columns);
  if ((settings.axis ?? 1) > axes)
    throw new InputError(
      `The loop has ${counted(axes, 'axis', 'axes')}: give --axis up to ${axes}.`,
    );
  const limits = limitsFor(settings, D.rows);
  const [remarks, warnings]: string[][] = [[], []];
  const usable = cases.flatMap((one, k) => {
    const check = one.isSketch ? undefined : (checks?.[k] ?? checkCase(one, discrete));
    if (check?.stable) return { ...one, check };
    remarks.push(
      `${one.name} is not simulated: ${check ? 'its loop is unstable' : 'it has no fitted model'}.`,
    );
    return [];
  });
  if (usable.length === 0) return { Ts, cases: [], runs: [], remarks, warnings };

  const hz = paceHz(usable[0].check, Ts);
  const experiments = experimentsFor(usable[0].model, Ts, hz, settings).filter(
    ({ kind }) => kind === (only ?? kind),
  );
  const plants = usable.map(({ model }) => steppedPlant(model, Ts));
  const allowed = samplesAllowed(plants, discrete, experiments.length / (only ? SHARE_ALONE : 1));
  const saturation = limits && { limits, start: limitedController(limits) };
  const spans = settings.duration ? [settings.duration] : PERIODS.map((periods) => periods / hz);

  function perform(
    experiment: Experiment,
    plant: SteppedPlant,
    name: string,
  ): Simulation['runs'][number] {
    const { kind, driven, judged, size, isSized, restsAt, move, drive } = experiment;
    const needed = restsAt + (settings.duration ?? 0);
    if ((settings.duration ?? (move && isSized)) && needed / Ts >= allowed) {
      throw new InputError(
        `The ${kind} would last ${figure(needed)} s, and this loop can be simulated for ${figure((allowed - 1) * Ts)} s: shorten ${move && isSized ? '--move or ' : ''}--duration${axes > 1 && !settings.axis ? ', or choose one --axis' : ''}.`,
      );
    }
    const own = isSized ? saturation : undefined;
    for (let k = 0; ; k++) {
      const samples = Math.min(allowed, Math.max(1, Math.round((restsAt + spans[k]) / Ts)) + 1);
      const signals = runLoop(plant, discrete, drive, samples, own);
      const figures = timeFigures(experiment, signals, Ts, isSized ? settings.band : undefined);
      const isLast = k === spans.length - 1 || samples === allowed || signals.ranAway;
      if (figures.settlingTime === null && !isLast) continue;
      if (signals.ranAway)
        warnings.push(`The loop runs away in the ${kind} of axis ${driven + 1} on ${name}.`);
      const { reference, error, command } = signals;
      return {
        case: name,
        kind,
        axis: driven + 1,
        output: judged + 1,
        size,
        isLimited: own !== undefined,
        move,
        ...figures,
        traces: { reference, error, command },
      };
    }
  }

  const runs = experiments.flatMap((one) =>
    plants.map((plant, k) => perform(one, plant, usable[k].name)),
  );
  return {
    Ts,
    cases: usable.map(({ name }) => name),
    runs,
    remarks: [...remarks, ...notesOn(experiments, settings)],
    warnings,
  };
}
