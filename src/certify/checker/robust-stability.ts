// That a Lyapunov function is positive, and falls along every motion of an uncertain system; with a bound
// on the gain, by more than |e|²/γ − γ·|d|² for inputs d and outputs e.
import { Balls } from './balls.ts';
import type {
  LinearFractionJson,
  LyapunovEvidence,
  ProofOf,
  SystemProblem,
} from './certificate.ts';
import { Enclosure } from './polynomials.ts';
import {
  congruent,
  demandPositiveOnLoop,
  diagonalOf,
  encloseForm,
  encloseFraction,
  partsOf,
  reciprocal,
  stacked,
  withPositiveDenominator,
} from './robust-fractions.ts';
import { demandRanges, movingPlaces, withRates } from './robust-regions.ts';
import { demand } from './rounding.ts';
import { demandPositive } from './squares.ts';

type Evidence<Kind> = Extract<LyapunovEvidence, { kind: Kind }>;

const [POSITIVE, FALLING] = ['the Lyapunov function is positive', 'the Lyapunov function falls'];
const number = (value: number): Enclosure => Enclosure.constant(value);

/** How far a scaled parameter can move in a sample, or in a unit of time. */
function fastestChange(
  { region, rates, Ts }: SystemProblem,
  timeUnit: number,
  place: number,
): Enclosure {
  const { low, high } = region.parameters[place];
  const width = number(high).minus(number(low));
  return number(2)
    .times(number(rates[place] ?? NaN))
    .times(number(Ts ?? timeUnit))
    .times(reciprocal(width));
}

function checkDirect(
  problem: SystemProblem,
  formulas: (string | number)[][],
  evidence: Evidence<'direct'>,
  gamma: Enclosure | null,
): void {
  const { states: n, region, rates, Ts } = problem;
  const { scales, timeUnit, gainUnit } = evidence;
  const { numerator, denominator: d } = withPositiveDenominator(
    encloseFraction(formulas, region),
    region,
    evidence.denominator,
  );
  const P = Enclosure.read(evidence.lyapunov, rates.length).plusTranspose().times(number(0.5));
  demand(
    P.rows === n && scales.length === n && numerator.rows >= n && numerator.columns >= n,
    'Two sizes do not fit.',
  );
  demand(
    rates.every((rate, place) => rate !== null || P.derivative(place).terms.size === 0),
    'The Lyapunov function depends on a parameter that may jump.',
  );
  demandPositive(P, region, evidence.positive, POSITIVE);

  const moving = movingPlaces(rates);
  // A step changes P by exactly its derivative only where P is affine.
  demand(
    Ts === null ||
      moving.every((i) => moving.every((j) => P.derivative(i).derivative(j).terms.size === 0)),
    'The Lyapunov function of a sampled system is not affine in the parameters that move.',
  );
  const change = moving.reduce(
    (total, place, k) =>
      total.plus(
        Enclosure.variable(rates.length + k)
          .times(fastestChange(problem, timeUnit, place))
          .times(P.derivative(place)),
      ),
    new Enclosure(n, n),
  );
  const [inputs, outputs] = gamma ? [numerator.columns - n, numerator.rows - n] : [0, 0];
  const [x, input, output, next] = partsOf([n, inputs, outputs, Ts === null ? 0 : n]);
  const unscaled = stacked(diagonalOf(scales).times(x), input);
  const flow = Enclosure.diagonal(scales.map((scale) => reciprocal(number(scale))))
    .times(numerator.window(0, 0, n, n + inputs))
    .times(unscaled);
  const error = reciprocal(number(gainUnit)).times(
    numerator.window(n, 0, outputs, n + inputs).times(unscaled),
  );
  const storage =
    Ts === null
      ? new Enclosure(x.columns, x.columns)
          .minus(number(timeUnit).times(x.T.times(P).times(flow).plusTranspose()))
          .minus(d.times(congruent(change, x)))
      : d
          .times(congruent(P, x).plus(congruent(P.plus(change), next)))
          .minus(next.T.times(P.plus(change)).times(flow).plusTranspose());
  const supply = (gamma ?? number(0))
    .times(d)
    .times(input.T.times(input).plus(output.T.times(output)))
    .minus(output.T.times(error).plusTranspose());
  demandPositive(storage.plus(supply), withRates(region, rates), evidence.decreasing, FALLING);
}

/** The function is quadratic in x and, if P is larger, in what the parameters make of x alone: p = Δ·(B·x + A·p). */
function checkByMultipliers(
  problem: SystemProblem,
  form: LinearFractionJson,
  evidence: Evidence<'s-procedure'>,
  gamma: Enclosure | null,
): void {
  const { states: n, region, rates, Ts } = problem;
  const [{ A, B, C, D }, { channels }] = [encloseForm(form, region), form];
  const P = Enclosure.constant(Balls.of(evidence.lyapunov)).plusTranspose().times(number(0.5));
  const r = channels.length;
  demand(D.rows >= n && D.columns >= n && [n, n + r].includes(P.rows), 'Two sizes do not fit.');
  const isLifted = P.rows > n;
  demand(
    !isLifted || channels.every((place) => rates[place] !== null),
    'The Lyapunov function depends on a parameter that may jump.',
  );
  const Bx = B.window(0, 0, r, n);
  const [state, own] = partsOf([n, r]);
  demandPositiveOnLoop(
    congruent(P, isLifted ? stacked(state, own) : state),
    { w: own, z: Bx.times(state).plus(A.times(own)), channels },
    region,
    evidence.positive,
    POSITIVE,
  );

  const [inputs, outputs] = gamma ? [D.columns - n, D.rows - n] : [0, 0];
  const isApart = isLifted && B.window(0, n, r, inputs).terms.size > 0;
  const moving = movingPlaces(rates);
  const drifting = isLifted
    ? channels.flatMap((place, k) => (moving.includes(place) ? [k] : []))
    : [];
  const [x, input, w, apart, carried, drift] = partsOf([
    n,
    inputs,
    r,
    isApart ? r : 0,
    isLifted ? r : 0,
    drifting.length,
  ]);
  const outer = stacked(x, input);
  const out = D.window(0, 0, D.rows, n + inputs)
    .times(outer)
    .plus(C.times(w));
  const flow = number(Ts === null ? evidence.timeUnit : 1).times(out.window(0, 0, n, x.columns));
  const error = reciprocal(number(evidence.gainUnit)).times(out.window(n, 0, outputs, x.columns));
  const loops = [
    {
      w,
      z: B.window(0, 0, r, n + inputs)
        .times(outer)
        .plus(A.times(w)),
      channels,
    },
  ];
  let [now, then] = [x, flow];
  if (isLifted) {
    const p = isApart ? apart : w;
    const row = (of: Enclosure, k: number): Enclosure => of.window(k, 0, 1, x.columns);
    const pFlow = drifting.reduce(
      (total, k, j) =>
        total.plus(
          fastestChange(problem, evidence.timeUnit, channels[k])
            .times(row(drift, j))
            .window(-k, 0, r, x.columns),
        ),
      carried,
    );
    const [z, zFlow] = [Bx.times(x).plus(A.times(p)), Bx.times(flow).plus(A.times(pFlow))];
    if (isApart) loops.push({ w: p, z, channels });
    loops.push({ w: carried, z: zFlow, channels });
    drifting.forEach((k, j) =>
      loops.push({
        w: row(drift, j),
        z: row(Ts === null ? z : zFlow, k),
        channels: [rates.length + moving.indexOf(channels[k])],
      }),
    );
    [now, then] = [stacked(x, p), stacked(flow, pFlow)];
  }
  const rise =
    Ts === null
      ? now.T.times(P).times(then).plusTranspose()
      : congruent(P, then).minus(congruent(P, now));
  const supply = (gamma ? gamma.times(gamma) : number(0))
    .times(input.T.times(input))
    .minus(error.T.times(error));
  demandPositiveOnLoop(
    supply.minus(rise),
    {
      w: stacked(...loops.map((loop) => loop.w)),
      z: stacked(...loops.map((loop) => loop.z)),
      channels: loops.flatMap((loop) => loop.channels),
    },
    drifting.length > 0 ? withRates(region, rates) : region,
    evidence.decreasing,
    FALLING,
  );
}

export function checkStability({
  problem,
  evidence,
  upperBound,
}: ProofOf<'robust-stability'>): void {
  const { system, region, rates } = problem;
  demand(rates.length === region.parameters.length, 'Each parameter needs one rate.');
  demandRanges(withRates(region, rates));
  const gamma =
    upperBound === null ? null : number(upperBound).times(reciprocal(number(evidence.gainUnit)));
  if (Array.isArray(system)) {
    demand(evidence.kind === 'direct', 'The evidence is for a linear fractional form.');
    checkDirect(problem, system, evidence, gamma);
  } else {
    demand(evidence.kind === 's-procedure', 'The evidence is for a matrix of expressions.');
    checkByMultipliers(problem, system, evidence, gamma);
  }
}
