// Closes the loop again with the coefficients as each target holds them.
import { NoResultError, NumericalError } from '../base/errors.ts';
import { toHz } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs } from '../linalg/complex.ts';
import { instability, poles, type DiscreteSystem } from '../lti/state-space.ts';
import { checkCase, type Loop } from '../verify/loop.ts';
import type { LoopCheck } from '../verify/loop-check.ts';
import { LostInRounding } from './lost-in-rounding.ts';
import { responseGap } from './section-check.ts';
import type { Built, ExportJob, Operations, Target } from './target.ts';

export interface CaseMargins {
  readonly name: string;
  readonly margins: LoopCheck;
}

export interface Recheck {
  /** Why the target is not written; `null` where it is. */
  readonly refusal: string | null;
  /** `null`, like the three below, where the target cannot hold the controller at all. */
  readonly arithmetic: string | null;
  readonly operations: Operations | null;
  /** The largest change that rounding makes to the controller's response, as a share of it. */
  readonly responseError: number | null;
  readonly responseErrorHz: number | null;
  /** With the rounded coefficients. */
  readonly cases: CaseMargins[];
  readonly files: string[];
  readonly warnings: string[];
}

/** Shares of the controller's response. */
const [NOTICEABLE_ERROR, GROSS_ERROR] = [0.01, 0.1];
/** Smaller losses are within what a machine varies by. */
const NOTICEABLE_LOSS = { degrees: 1, decibels: 0.3 };
/** Beyond the scatter of a computed double pole on the unit circle. */
const GROWING = 1e-7;

/** Checks each controller once, since most targets hold the same doubles. */
export function marginsOn(loop: Loop): (controller: DiscreteSystem) => CaseMargins[] {
  const known = new Map<string, CaseMargins[]>();
  return (controller) => {
    const { A, B, C, D } = controller;
    const key = [A, B, C, D].map(({ data }) => data.join()).join(';');
    const found =
      known.get(key) ??
      loop.cases.map((one) => ({ name: one.name, margins: checkCase(one, controller) }));
    known.set(key, found);
    return found;
  };
}

function lostMargins(designed: LoopCheck, rounded: LoopCheck): string[] {
  const change = (what: string, from: number, to: number, unit: string): string =>
    `${what} goes from ${from < Infinity ? figure(from, 3) + unit : 'unlimited'} to ${figure(to, 3)}${unit}`;
  const lost = (what: string, from: number | null, to: number | null, unit: string): string[] => {
    const [before, after] = [from, to].map((margin) => Math.abs(margin ?? Infinity));
    const least = unit === '°' ? NOTICEABLE_LOSS.degrees : NOTICEABLE_LOSS.decibels;
    return after < before - least ? [change(what, before, after, unit)] : [];
  };
  const [from, to] = [designed.sensitivityPeakDb, rounded.sensitivityPeakDb];
  return [
    ...(to > from + NOTICEABLE_LOSS.decibels
      ? [change('the sensitivity peak', from, to, ' dB')]
      : []),
    ...designed.axes.flatMap((was, axis) => {
      const [is, of] = [rounded.axes[axis], designed.axes.length > 1 ? ` of axis ${axis + 1}` : ''];
      return [
        ...lost(`the phase margin${of}`, was.phaseMarginDegrees, is.phaseMarginDegrees, '°'),
        ...lost(`the gain margin${of}`, was.gainMarginDb, is.gainMarginDb, ' dB'),
      ];
    }),
  ];
}

const grows = (controller: DiscreteSystem): boolean =>
  poles(controller).some((pole) => instability(pole, controller.Ts) > GROWING);

/** Why a loop must not run, if it must not. */
export function instabilityOf(cases: readonly CaseMargins[]): string | undefined {
  const unstable = cases.find(({ margins }) => !margins.stable);
  if (unstable) return `the sampled loop is unstable on ${unstable.name}`;
  const unsure = cases.find(({ margins }) => margins.aliased);
  return (
    unsure &&
    `the sampled loop cannot be shown stable on ${unsure.name}, whose response above the Nyquist frequency folds back`
  );
}

function builtOrRefusal(target: Target, job: ExportJob): Built | Error {
  try {
    return target.build(job);
  } catch (error) {
    if (error instanceof NoResultError || error instanceof NumericalError) return error;
    throw error;
  }
}

export function recheck(
  target: Target,
  job: ExportJob,
  marginsOf: (controller: DiscreteSystem) => CaseMargins[],
  cureOfRounding: () => string = () => '',
): Recheck {
  const built = builtOrRefusal(target, job);
  const withCure = (refusal: string): string => `${refusal} ${cureOfRounding()}`.trim();
  if (built instanceof Error) {
    const nothing = { arithmetic: null, operations: null, responseError: null };
    return {
      // Any other refusal of a target says itself what would do.
      refusal: built instanceof LostInRounding ? withCure(built.message) : built.message,
      ...nothing,
      responseErrorHz: null,
      cases: [],
      files: [],
      warnings: [],
    };
  }
  const { arithmetic, operations, rounded } = built;
  const { share, hz } = responseGap(rounded, job.discrete);
  const [designed, cases] = [marginsOf(job.discrete), marginsOf(rounded)];
  const offBy = `the controller's response is off by ${figure(100 * share, 2)} % at ${figure(hz)} Hz`;
  const fault =
    instabilityOf(cases) ??
    (grows(rounded) && !grows(job.discrete) ? 'a stable pole turns unstable' : undefined) ??
    (share <= GROSS_ERROR ? undefined : offBy);
  const losses = cases.flatMap(({ name, margins }, k) =>
    lostMargins(designed[k].margins, margins).map((loss) => `${loss} on ${name}`),
  );
  const sentence = (finding: string): string => `In ${arithmetic}, ${finding}.`;
  return {
    refusal: fault === undefined ? null : withCure(sentence(fault)),
    ...{ arithmetic, operations, responseError: share, responseErrorHz: hz, cases },
    files: fault === undefined ? built.files.map(({ name }) => name) : [],
    warnings:
      fault === undefined
        ? [
            ...[...(share > NOTICEABLE_ERROR ? [offBy] : []), ...losses].map(sentence),
            ...(built.warnings ?? []),
          ]
        : [],
  };
}

/** What holds for the controller in every target. */
export function controllerWarnings({ continuous, discrete, limits }: ExportJob): string[] {
  const nyquistHz = 0.5 / discrete.Ts;
  const beyondHz = (continuous ? poles(continuous) : [])
    .filter((pole) => pole.im >= 0)
    .map((pole) => toHz(abs(pole)))
    .filter((hz) => hz > nyquistHz);
  return [
    ...beyondHz.map(
      (hz) =>
        `The controller has a pole at ${figure(hz)} Hz, beyond the Nyquist frequency of ${figure(nyquistHz)} Hz, so the sampled one only approximates it: sample faster, or lower the roll-off.`,
    ),
    ...(limits && grows(discrete)
      ? ['The controller is itself unstable, so no anti-windup can make it safe at its limits.']
      : []),
  ];
}
