// Going on from a controller that the user already has.
import { attempt, InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { counted } from '../base/phrases.ts';
import { abs, complex } from '../linalg/complex.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { Matrix } from '../linalg/matrix.ts';
import { sideBySide } from '../lti/interconnect.ts';
import { splitStable } from '../lti/split.ts';
import { stateCount, staticGain, withGains, type ContinuousSystem } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';
import type { ChainSettings } from '../specify/chain/schema.ts';
import { integratorsOf, withIntegrators } from '../specify/four-block.ts';
import {
  pidParameters,
  requirePidParameters,
  withPidParameters,
} from '../specify/pid-parameters.ts';
import { pidSettings, scaledPid, type PidSettings } from '../specify/pid-settings.ts';
import { inScaledUnits } from '../specify/scaling.ts';
import { fixedOrderCandidate } from '../specify/structures/fixed-order.ts';
import { flattened, realizePids } from '../specify/structures/pid.ts';
import { realized } from '../specify/structures/structure.ts';
import { racePids } from './pid-search.ts';
import type { Found, ServoContext, ServoStructure } from './servo-context.ts';
import { race, type Heat } from './tuner/race.ts';

/** In the user's units, for u = K·(r − y). `locked` names the parameters that keep their values. */
export type ServoStart =
  | { readonly pid: readonly PidSettings[]; readonly locked?: readonly string[] }
  | { readonly chain: ChainSettings }
  | { readonly controller: ContinuousSystem };

/** Of a scaled controller, poles this slow are its integrators. */
const AT_ORIGIN = 1e-6;
/** The scaled gain that tuned controllers have at their bandwidth. */
const GAIN_AT_BANDWIDTH = 0.9;

/** A controller with one integrator per axis, as the stable one of (e; ∫e). One with none stays as it is. */
function withoutIntegrators(K: ContinuousSystem, integrators: number): ContinuousSystem {
  const { stable, rest } = splitStable(K);
  if (stateCount(rest) !== integrators || rest.A.maxAbs() > AT_ORIGIN) {
    throw new InputError(
      `The controller to start from must ${integrators > 0 ? 'have one integrator per axis, and be stable otherwise' : 'be stable, since the goals have no integral action'}.`,
    );
  }
  if (integrators === 0) return K;
  return sideBySide(stable, staticGain(rest.C.times(rest.B), null));
}

/** The start in the problem's units. Refuses one that is not of the structure asked for. */
export function scaledStart(
  { problem: { axes, units } }: ServoContext,
  structure: ServoStructure,
  start: ServoStart,
): Found {
  if ('chain' in start)
    throw new InputError(
      'The controller to start from is a chain: ask for that structure, or start afresh.',
    );
  const sizes =
    'pid' in start ? [start.pid.length] : [start.controller.D.rows, start.controller.D.columns];
  if (sizes.some((size) => size !== axes.length)) {
    throw new InputError(
      `The controller to start from does not have the plant's ${counted(axes.length, 'axis', 'axes')}.`,
    );
  }
  if ('pid' in start) {
    if (
      structure.kind !== 'pid' ||
      start.pid.some((pid) => pid.notches.length !== structure.notches)
    ) {
      throw new InputError(
        `The controller to start from is a PID with ${counted(start.pid[0].notches.length, 'notch', 'notches')}: ask for that structure, or start afresh.`,
      );
    }
    requirePidParameters(start.pid, start.locked ?? []);
    return {
      K: realizePids(start.pid.map((pid, axis) => scaledPid(pid, units, axis))),
      pid: [...start.pid],
    };
  }
  const order = stateCount(start.controller);
  if (structure.kind !== 'fixed-order' || structure.order !== order) {
    throw new InputError(
      `The controller to start from has ${counted(order, 'state')}: ask for that order, or start afresh.`,
    );
  }
  return { K: withoutIntegrators(inScaledUnits(start.controller, units), integratorsOf(axes)) };
}

/** The factor on each axis that brings its crossover to the bandwidth, which may have moved. */
function regains({ problem: { axes } }: ServoContext, K: ContinuousSystem): number[] {
  const sweep = prepareSweep(withIntegrators(K));
  return axes.map(({ bandwidth }, i) => {
    const gain = abs(
      new ComplexMatrix(axes.length, axes.length, sweep([complex(0, bandwidth)])).get(i, i),
    );
    return gain > 0 ? GAIN_AT_BANDWIDTH / gain : 1;
  });
}

/** Tunes on from the start, and from any `rivals` of its structure, with the locked parameters kept. */
export function tuneFrom(
  context: ServoContext,
  start: Found,
  locked: readonly string[],
  rivals: readonly Found[],
  heats: readonly Heat[],
): Found | undefined {
  const { units } = context.problem;
  const factors = regains(context, start.K);
  if (!start.pid) {
    const regained = withGains(
      Matrix.diagonal(factors),
      start.K,
      Matrix.identity(start.K.D.columns),
    );
    const starts = [start.K, regained, ...rivals.map(({ K }) => K)].flatMap(
      (K) => attempt(() => fixedOrderCandidate(K, context.limits)) ?? [],
    );
    const tuned = race(context, starts, heats, 'Tuning');
    return tuned && { K: realized(tuned) };
  }
  const [own, ...others] = [start, ...rivals].map(({ pid = [] }) =>
    pid.map((settings, axis) => scaledPid(settings, units, axis)),
  );
  const regained = own.map((pid, i) => ({
    ...pid,
    kp: factors[i] * pid.kp,
    ki: factors[i] * pid.ki,
    kd: factors[i] * pid.kd,
  }));
  const [sizes, parameters] = [own.flatMap(flattened), pidParameters(start.pid)];
  const places = range(sizes.length).filter((k) => locked.includes(parameters[k].name));
  const alike = others.filter((pids) =>
    pids.every(
      (pid, i) => flattened(pid).length === flattened(own[i]).length && pid.ki * own[i].ki > 0,
    ),
  );
  const tuned = racePids(
    context,
    [own, regained, ...alike],
    heats,
    'Tuning the PID',
    new Map(places.map((k) => [k, sizes[k]])),
  );
  if (!tuned) return undefined;
  const settings = tuned.structure
    .read(tuned.parameters)
    .map((pid, axis) => pidSettings(pid, units, axis));
  // The way through the problem's units costs a locked value its last digit.
  return {
    K: realized(tuned),
    pid: withPidParameters(
      settings,
      new Map(places.map((k) => [parameters[k].name, parameters[k].value])),
    ),
  };
}
