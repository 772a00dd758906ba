// A Lyapunov function for a linear fractional system, by the full-block S-procedure (thesis 6.5). It is
// quadratic in the state and in the signals p = Δ·z that the state causes, so it is rational in the parameters
// (Iwasaki and Shibata). The squares are only as large as Δ, however many states there are.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { movingPlaces, withRates } from '../../certify/checker/robust-regions.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { channels as someChannels } from '../../lti/state-space.ts';
import { domainOf } from '../../sos/domain.ts';
import { triangle } from '../../sos/gram.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram } from '../../sos/program.ts';
import { compactSize } from '../../sos/size.ts';
import { formToJson, type LinearFraction } from '../model/linear-fraction.ts';
import { formOf } from '../model/system.ts';
import {
  congruence,
  deltaCost,
  requireOnDelta,
  selectors,
  type DeltaLoop,
} from '../multipliers.ts';
import { conditioned } from './coordinates.ts';
import {
  fastestChanges,
  timeUnitOf,
  type LyapunovRelaxation,
  type Stated,
  type Task,
} from './relaxation.ts';

const DEGREES = [2, 3, 4];

interface Signals extends DeltaLoop {
  /** What the Lyapunov function is quadratic in; and its rate of change, or its next value. */
  readonly now: Matrix;
  readonly then: Matrix;
  readonly input: Matrix;
  readonly error: Matrix;
}

function signalsOf(
  { uncertain, gainUnit = 1 }: Task,
  form: LinearFraction,
  timeUnit: number,
  isLifted: boolean,
): Signals {
  const { states: n, rates, Ts } = uncertain;
  const { A, B, C, D, channels } = form;
  const [r, Bx] = [channels.length, B.slice(ALL, [0, n])];
  const isApart = isLifted && B.slice(ALL, [n]).maxAbs() > 0;
  const [moving, changes] = [movingPlaces(rates), fastestChanges(uncertain, timeUnit)];
  const drifting = isLifted ? range(r).filter((k) => moving.includes(channels[k])) : [];
  const [x, input, w, apart, carried, drift] = selectors([
    n,
    D.columns - n,
    r,
    isApart ? r : 0,
    isLifted ? r : 0,
    drifting.length,
  ]);
  const outer = Matrix.stacked(x, input);
  const out = D.times(outer).plus(C.times(w));
  const [flow, error] = [out.slice([0, n]).scaled(timeUnit), out.slice([n]).scaled(1 / gainUnit)];
  const z = B.times(outer).plus(A.times(w));
  if (!isLifted) return { now: x, then: flow, input, error, w, z, channels };
  // ṗ = Δ·ż + Δ̇·z; and in discrete time p⁺ = Δ·z⁺ + (Δ⁺ − Δ)·z⁺.
  const p = isApart ? apart : w;
  const rateOf = drifting.map((k) => moving.indexOf(channels[k]));
  const pFlow = carried.plus(
    Matrix.build(r, drifting.length, (i, j) => (i === drifting[j] ? changes[rateOf[j]] : 0)).times(
      drift,
    ),
  );
  const [own, zFlow] = [Bx.times(x).plus(A.times(p)), Bx.times(flow).plus(A.times(pFlow))];
  return {
    ...{ now: Matrix.stacked(x, p), then: Matrix.stacked(flow, pFlow), input, error },
    w: Matrix.stacked(w, apart, carried, drift),
    z: Matrix.stacked(
      z,
      ...(isApart ? [own] : []),
      zFlow,
      (Ts === null ? own : zFlow).pickRows(drifting),
    ),
    channels: [
      ...channels,
      ...(isApart ? channels : []),
      ...channels,
      ...rateOf.map((k) => rates.length + k),
    ],
  };
}

export function multiplierRelaxation(task: Task): LyapunovRelaxation {
  const { uncertain, gainUnit = 1 } = task;
  const { region, rates, states: n, Ts } = uncertain;
  const { system, channels } = uncertain.pulled();
  const [r, hasGain, timeUnit] = [
    channels.length,
    task.gainUnit !== undefined,
    timeUnitOf(task.nominal),
  ];
  if (r === 0) throw new InputError('No entry of the system depends on a parameter.');
  const form = formOf(
    conditioned(
      { channels, system: hasGain ? system : someChannels(system, range(r), range(r)) },
      timeUnit,
      gainUnit,
    ),
  );
  const isLifted = task.lyapunovDegree !== 0 && channels.every((place) => rates[place] !== null);
  const signals = signalsOf(task, form, timeUnit, isLifted);
  const { now, then, input, error } = signals;
  const domain = domainOf(region);
  const withMotion = signals.channels.some((place) => place >= rates.length)
    ? domainOf(withRates(region, rates))
    : domain;

  function state(degree: number, margin: number): Stated {
    const program = new SosProgram(domain, { isCompact: true });
    const P = program.symmetric(now.rows);
    const level = hasGain ? program.scalar() : undefined;
    const strictness = { margin, slack: hasGain ? undefined : program.scalar() };
    if (!hasGain) program.require(Polynomial.identity(P.rows).minus(P));
    const [x, p] = selectors([n, r]);
    const positive = requireOnDelta(
      program,
      isLifted ? P : congruence(P, x),
      { w: p, z: form.B.slice(ALL, [0, n]).times(x).plus(form.A.times(p)), channels },
      { domain, degree, ...strictness },
    );
    const rise =
      Ts === null
        ? Polynomial.of(now.T).times(P.times(then)).plusTranspose()
        : congruence(P, then).minus(congruence(P, now));
    const H = level
      ? level.times(input.T.times(input)).minus(error.T.times(error)).minus(rise)
      : rise.scaled(-1);
    const decreasing = requireOnDelta(program, H, signals, {
      domain: withMotion,
      degree,
      ...strictness,
    });
    return {
      ...{ program, strictness, level },
      read: (solution) => ({
        upperBound: level ? gainUnit * Math.sqrt(solution.valueOf(level).at([]).data[0]) : null,
        evidence: {
          ...{ kind: 's-procedure', timeUnit, gainUnit },
          lyapunov: solution.valueOf(P).at([]).toRows(),
          positive: positive(solution),
          decreasing: decreasing(solution),
        },
      }),
    };
  }

  return {
    method: 's-procedure',
    system: formToJson(form),
    degrees: DEGREES,
    sizeAt(degree) {
      const parts = [
        deltaCost(n + r, r, degree),
        deltaCost(now.columns, signals.channels.length, degree),
      ];
      return compactSize(
        withMotion,
        parts.flatMap(({ conditions }) => conditions),
        triangle(now.rows) + parts[0].free + parts[1].free,
      );
    },
    state,
  };
}
