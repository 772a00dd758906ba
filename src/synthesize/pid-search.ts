// The search for a PID with notches: from classical loop shapes, adding one notch at a time.
import { range } from '../base/numbers.ts';
import type { ContinuousSystem } from '../lti/state-space.ts';
import type { ScaledAxis } from '../specify/four-block.ts';
import {
  pidCandidate,
  type Notch,
  type Pid,
  type PidStructure,
} from '../specify/structures/pid.ts';
import {
  integralSign,
  notchesOnModes,
  notchPlacings,
  SHAPES,
  spareNotch,
  START_GAINS,
} from './classical-starts.ts';
import { axisContext, type ServoContext } from './servo-context.ts';
import type { Tuned } from './tuner/descent.ts';
import { race, ROUGH, type Heat } from './tuner/race.ts';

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
  const site = { rollOff: axis.rollOff, modes: notchesOnModes(models, axis) };
  let best: Tuned<PidStructure> | undefined;
  for (let count = 0; count <= notches; count++) {
    const starts = shapes.map((shape) =>
      withNotches(shape, ...range(count).map((k) => site.modes.at(k) ?? spareNotch(site, k))),
    );
    if (best) {
      const [pid] = best.structure.read(best.parameters);
      const added = notchPlacings(best, count).flatMap((placing) => placing(site) ?? []);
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
