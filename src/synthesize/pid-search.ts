// The search for a PID with notches: from classical loop shapes, adding one notch at a time.
import { range } from '../base/numbers.ts';
import { abs, complex } from '../linalg/complex.ts';
import { poles, type ContinuousSystem } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';
import type { ScaledAxis } from '../specify/four-block.ts';
import {
  pidCandidate,
  type Notch,
  type Pid,
  type PidStructure,
} from '../specify/structures/pid.ts';
import { axisContext, type ServoContext } from './servo-context.ts';
import type { Tuned } from './tuner/descent.ts';
import { resonantPeaks } from './tuner/loops.ts';
import { race, ROUGH, type Heat } from './tuner/race.ts';

const RESONANT_DAMPING = 0.3;
export const MODES_TRIED = 3;
/** The zeros of each start, (derivative, integral), over the bandwidth: for a mass, a lag and a spring. */
export const SHAPES = [
  [1 / 3, 1 / 5],
  [20, 1 / 5],
  [20, 5],
];
/** The loop gain at the bandwidth; the low one lets a loop start out beneath its resonances. */
export const START_GAINS = [0.9, 0.3];

/** With a stable controller, only one sign of the integral gain can give a stable loop. */
export function integralSign(
  G: ContinuousSystem,
  { integrator }: Pick<ScaledAxis, 'integrator'>,
): number {
  const nearZero = integrator / 1000;
  const beyond = poles(G).filter((pole) => pole.im === 0 && pole.re > nearZero).length;
  return (prepareSweep(G)([complex(nearZero)])[0] < 0 ? -1 : 1) * (-1) ** beyond;
}

function classicalShapes(G: ContinuousSystem, axis: ScaledAxis): Pid[] {
  const { bandwidth, rollOff, rollOffOrder } = axis;
  const sign = integralSign(G, axis);
  return START_GAINS.flatMap((gain) =>
    SHAPES.map(([derivative, integral]) => {
      const kp = (sign * gain) / Math.hypot(1, 1 / derivative - integral);
      return {
        kp,
        ki: kp * integral * bandwidth,
        kd: kp / (derivative * bandwidth),
        derivativeFilter: rollOffOrder === 2 ? 2 * rollOff : null,
        lowPass: { frequency: rollOff, damping: 0.7 },
        notches: [],
      };
    }),
  );
}

/** A notch for each resonance of the cases, those with most loop gain first. */
export function notchesOnModes(
  models: readonly ContinuousSystem[],
  { rollOff }: Pick<ScaledAxis, 'rollOff'>,
): Notch[] {
  return models
    .flatMap((G) => {
      const sweep = prepareSweep(G);
      return poles(G)
        .filter((pole) => pole.im > 0 && Math.abs(pole.re) < RESONANT_DAMPING * abs(pole))
        .map((pole) => {
          const frequency = abs(pole);
          const gain = Math.hypot(...sweep([complex(frequency / 1000, frequency)]));
          const notch = {
            zero: { frequency, damping: 0.02 + Math.abs(pole.re) / frequency },
            pole: { frequency, damping: 0.5 },
          };
          return { notch, loopGain: (gain * frequency) / (1 + (frequency / rollOff) ** 2) };
        });
    })
    .sort((a, b) => b.loopGain - a.loopGain)
    .map(({ notch }) => notch);
}

/** A notch whose zeros and poles cancel: it changes nothing until it is tuned. */
export const neutralNotch = (frequency: number, damping: number): Notch => ({
  zero: { frequency, damping },
  pole: { frequency, damping },
});

const withNotches = (pid: Pid, ...added: Notch[]): Pid => ({
  ...pid,
  notches: [...pid.notches, ...added],
});

/** `held` gives locked parameters their sizes, as `pidCandidate` takes it. */
export function racePids(
  context: ServoContext,
  starts: Pid[][],
  heats: readonly Heat[],
  stage: string,
  held?: ReadonlyMap<number, number>,
): Tuned<PidStructure> | undefined {
  return race(
    context,
    starts.map((pids) => pidCandidate(pids, context.limits, held)),
    heats,
    stage,
  );
}

function tuneAxis(
  context: ServoContext,
  notches: number,
  heats: readonly Heat[],
): Tuned<PidStructure> | undefined {
  const {
    models,
    axes: [axis],
  } = context.problem;
  const shapes = classicalShapes(models[0], axis);
  const onModes = notchesOnModes(models, axis);
  const spare = (k: number): Notch => neutralNotch(axis.rollOff * 1.3 ** k, 0.5);
  let best: Tuned<PidStructure> | undefined;
  for (let count = 0; count <= notches; count++) {
    const starts = shapes.map((shape) =>
      withNotches(shape, ...range(count).map((k) => onModes.at(k) ?? spare(k))),
    );
    if (best) {
      const [pid] = best.structure.read(best.parameters);
      const added = [
        ...onModes.slice(0, MODES_TRIED + count - 1),
        ...resonantPeaks(best, MODES_TRIED).map((frequency) => neutralNotch(frequency, 0.1)),
        spare(0),
      ];
      starts.unshift(...added.map((notch) => withNotches(pid, notch)));
    }
    const stage = count === 0 ? 'Tuning the PID' : `Tuning the PID with notch ${count}`;
    best = racePids(
      context,
      starts.map((pid) => [pid]),
      count === notches ? heats : ROUGH,
      stage,
    );
  }
  return best;
}

/** The best PID found for each axis, with `notches` notches each; nothing if none stabilizes the plants. */
export function tunePid(
  context: ServoContext,
  notches: number,
  heats: readonly Heat[],
): Tuned<PidStructure> | undefined {
  const axes = range(context.problem.axes.length);
  if (axes.length === 1) return tuneAxis(context, notches, heats);
  const alone = axes.map((axis) => tuneAxis(axisContext(context, axis), notches, ROUGH));
  const pids = alone.flatMap((tuned) => tuned?.structure.read(tuned.parameters) ?? []);
  if (pids.length < axes.length) return undefined;
  const weakened = pids.map((pid) => ({ ...pid, kp: pid.kp / 4, ki: pid.ki / 8, kd: pid.kd / 2 }));
  return racePids(context, [pids, weakened], heats, 'Tuning the axes together');
}
