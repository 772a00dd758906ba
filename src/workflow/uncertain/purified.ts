// The `purified` kind of design file.
import type { Monitor } from '../../base/monitor.ts';
import { range, toDecibels } from '../../base/numbers.ts';
import type { ModelJson } from '../../formats/model-json.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { stateSpace } from '../../lti/state-space.ts';
import {
  curvesOf,
  type FrequencyCurves,
  type TimeCurves,
} from '../../uncertain/purified/curves.ts';
import { designLaw, type Conflict } from '../../uncertain/purified/design.ts';
import { gainsOf, standardGains, type Gain } from '../../uncertain/purified/gains.ts';
import { innerLoopOf, type InnerLoop } from '../../uncertain/purified/inner-loop.ts';
import {
  controllerOf,
  shapeOf,
  zeroLaw,
  type Law,
  type LawShape,
} from '../../uncertain/purified/law.ts';
import { measure } from '../../uncertain/purified/optimizer.ts';
import { plantOf } from '../../uncertain/purified/plant.ts';
import type { LawSettings, PurifiedSettings } from '../../uncertain/purified/settings.ts';
import { sensitivityPeak } from '../../uncertain/purified/sensitivity.ts';
import { jsonFile, systemToJson, type TextFile } from '../results.ts';
import { messageOf, neglectedGains, remarksOf, thinMargins, warningsOf } from './purified-notes.ts';

/** Every figure is measured on the returned law. */
export interface GainReport extends Pick<
  Gain,
  'name' | 'kind' | 'from' | 'to' | 'weight' | 'atMost'
> {
  /** The last step that counts; `null` where all do. */
  readonly horizon: number | null;
  readonly bandHz: [number, number] | null;
  readonly achieved: number;
  /** A bound over all steps, for a gain with a horizon under a law that goes on. */
  readonly allSteps: number | null;
  /** With the stabilizing feedback alone. */
  readonly withoutLaw: number;
  readonly isMet: boolean;
  readonly curves: FrequencyCurves | TimeCurves;
}

type Rows = number[][];

/** v = y − C·q, w = Σ H(s)·v(t − s), u = F·q + K·v + w, and q⁺ = (A + B·F)·q + L·v + B·w from q = 0. */
export interface LawReport {
  readonly kind: LawSettings['kind'];
  readonly order: number;
  readonly feedback: {
    readonly kind: InnerLoop['kind'];
    readonly F: Rows;
    readonly K: Rows;
    readonly L: Rows;
    readonly spectralRadius: number;
  };
  /** The taps H(0), H(1), … of each start step. */
  readonly start: Rows[][];
  /** Those of all later steps; `null` for a law that ends. */
  readonly steady: Rows[] | null;
}

export interface PurifiedResult {
  readonly kind: 'purified';
  /** Unless `ok`, the law is the one that came nearest to the limits. */
  readonly status: 'ok' | 'conflict' | 'not-found';
  readonly message: string | null;
  /** The weighted sum of the gains; where none has a weight, the largest ratio of a gain to its limit. */
  readonly value: number | null;
  /** No law of this kind and order does better, to the solver's accuracy. */
  readonly lowerBound: number | null;
  /** Those of the design file, in its order. */
  readonly gains: GainReport[];
  /** The four peak-to-peak gains and the two H∞ gains, unweighted, over all steps and frequencies. */
  readonly standardGains: GainReport[];
  readonly conflict: Conflict | null;
  readonly law: LawReport;
  /** The feedback and the steady taps, for u = K·(r − y); `null` for a law that ends. */
  readonly discrete: ModelJson | null;
  /** Of the worst single control or output under `discrete`. */
  readonly sensitivityPeakDb: number | null;
  /** The sampled plant, from u to y. */
  readonly model: ModelJson;
  readonly remarks: string[];
  readonly warnings: string[];
}

function gainReport(loop: InnerLoop, shape: LawShape, law: Law, gain: Gain): GainReport {
  const { name, kind, from, to, weight, atMost } = gain;
  const achieved = measure(loop, law, gain);
  const hasHorizon = gain.kind === 'peak-to-peak' && gain.horizon < Infinity;
  return {
    ...{ name, kind, from, to, weight, atMost, achieved },
    horizon: hasHorizon ? gain.horizon : null,
    bandHz: gain.kind === 'h-infinity' ? [...gain.bandHz] : null,
    allSteps:
      hasHorizon && !shape.isFinite ? measure(loop, law, { ...gain, horizon: Infinity }) : null,
    withoutLaw: measure(loop, zeroLaw(loop, shape), gain),
    isMet: achieved <= (atMost ?? Infinity),
    curves: curvesOf(loop, law, gain),
  };
}

function lawReport(
  kind: LawSettings['kind'],
  loop: InnerLoop,
  { order, isFinite }: LawShape,
  law: Law,
): LawReport {
  const { F, K, L, radius } = loop;
  const tapsOf = (taps: Matrix): Rows[] =>
    range(order).map((s) => taps.slice(ALL, [s * K.columns, (s + 1) * K.columns]).toRows());
  return {
    ...{ kind, order },
    feedback: {
      kind: loop.kind,
      F: F.toRows(),
      K: K.toRows(),
      L: L.toRows(),
      spectralRadius: radius,
    },
    start: law.start.map(tapsOf),
    steady: isFinite ? null : tapsOf(law.steady),
  };
}

export function runPurified(settings: PurifiedSettings, monitor: Monitor): PurifiedResult {
  const { plant, K } = plantOf(settings);
  const shape = shapeOf(settings.law);
  const gains = gainsOf(settings.gains, plant, shape);
  const loop = innerLoopOf(
    plant,
    settings.feedback === 'observer' ? 'observer' : K,
    !shape.isFinite,
  );
  const design = designLaw(loop, shape, gains, monitor);
  const { law, outcome } = design;
  monitor.onProgress?.({ stage: 'Measuring the law', isChecking: true });
  const reports = gains.map((gain) => gainReport(loop, shape, law, gain));
  const standard = standardGains(plant, shape).map((gain) => gainReport(loop, shape, law, gain));
  const controller = shape.isFinite ? null : controllerOf(loop, law.steady);
  const sensitivityPeakDb = controller && toDecibels(sensitivityPeak(loop, law));
  const noFeedthrough = Matrix.zeros(plant.C.rows, plant.B.columns);
  return {
    kind: 'purified',
    status: ({ met: 'ok', conflict: 'conflict', undecided: 'not-found' } as const)[outcome],
    message: messageOf(design, gains),
    value: outcome === 'met' ? design.cost : null,
    lowerBound: outcome === 'met' ? design.lowerBound : null,
    gains: reports,
    standardGains: standard,
    conflict: design.conflict,
    law: lawReport(settings.law.kind, loop, shape, law),
    discrete: controller && systemToJson(controller),
    sensitivityPeakDb,
    model: systemToJson(stateSpace(plant.A, plant.B, plant.C, noFeedthrough, plant.Ts)),
    remarks: [
      ...remarksOf(loop, shape, gains, controller),
      ...neglectedGains(standard, gains),
      ...thinMargins(sensitivityPeakDb),
    ],
    warnings: warningsOf(design, reports),
  };
}

export const purifiedFiles = ({ discrete, model, law }: PurifiedResult): TextFile[] => [
  ...(discrete ? [jsonFile('discrete.json', discrete)] : []),
  jsonFile('model.json', model),
  jsonFile('law.json', law),
];
