// What the plots show of a law.
import { largest, logSpaced, range, smallest } from '../../base/numbers.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { mergedGrids } from '../../lti/root-grid.ts';
import { bandGrid, pieceCurves } from './band-gain.ts';
import type { BandGain, Gain, PeakGain } from './gains.ts';
import { stepsToDecay, type InnerLoop } from './inner-loop.ts';
import { closedLoop, type Law } from './law.ts';
import { impulseResponses, measurePeak } from './peak-gain.ts';

export interface FrequencyCurves {
  readonly kind: 'frequency';
  /** Above 0, up to the Nyquist frequency. */
  readonly frequencyHz: number[];
  readonly gain: number[];
  /** With the stabilizing feedback alone. */
  readonly withoutLaw: number[];
}

export interface TimeCurves {
  readonly kind: 'time';
  readonly seconds: number[];
  /** The most that an input of unit peak can do at each step. */
  readonly gain: number[];
  /** The signal that comes nearest to the gain, such as "x3". The responses are its own, with its weight. */
  readonly signal: string;
  /** For each disturbance or initial state that counts: after its impulse at step 0. */
  readonly impulse: number[][];
  /** In the plant's units. The disturbances have a row for each step up to the peak, and none for an initial state. */
  readonly worstCase: {
    readonly initialState: number[];
    readonly disturbances: number[][];
    readonly response: number[];
  };
}

const PLOT_STEP = 0.2;
const LOG_POINTS = 100;
const MOST_PLOTTED_STEPS = 4000;
/** The worst case aims at the first step that comes this near to the gain. */
const NEARLY = 1 - 1e-4;

function frequencyCurves(loop: InnerLoop, { steady }: Law, gain: BandGain): FrequencyCurves {
  const nyquistHz = 0.5 / loop.plant.Ts;
  const grid = bandGrid(loop, steady.columns / loop.K.columns, [0, nyquistHz], PLOT_STEP);
  const edges = gain.bandHz.filter((hz) => hz > 0);
  const lowest = smallest([nyquistHz * (1 - loop.radius), ...edges]) / 30;
  const frequencyHz = mergedGrids(
    grid.filter((hz) => hz > lowest),
    logSpaced(lowest, nyquistHz, LOG_POINTS).slice(0, -1),
    edges,
  );
  function curveOf(taps: Matrix): number[] {
    const curves = pieceCurves(closedLoop(loop, taps), gain, frequencyHz);
    return frequencyHz.map((_, k) => largest(curves.map((curve) => curve[k])));
  }
  return {
    kind: 'frequency',
    frequencyHz,
    gain: curveOf(steady),
    withoutLaw: curveOf(steady.scaled(0)),
  };
}

function timeCurves(loop: InnerLoop, law: Law, whole: PeakGain): TimeCurves {
  const [startSteps, { right, from }] = [law.start.length, whole];
  const settled = startSteps + law.steady.columns + stepsToDecay(loop, 1e-4);
  const horizon = Math.min(whole.horizon, settled, MOST_PLOTTED_STEPS);
  const { value, byStep } = measurePeak(loop, law, { ...whole, horizon });
  const worst = Math.max(
    0,
    byStep.findIndex((curve) => curve.includes(value)),
  );
  const peakStep = byStep[worst].findIndex((reached) => reached >= NEARLY * value);
  const [steps, left] = [range(horizon + 1), whole.left.pickRows([worst])];
  const responses = impulseResponses(loop, law, { ...whole, left });
  const rows = steps.map(() => responses.next().value.signals);
  /** At step t, of the impulses at step `hit`. */
  function effect(t: number, hit: number): Matrix {
    const own = Math.min(hit, startSteps);
    return rows[t - hit + own].slice(ALL, [own * right.columns, (own + 1) * right.columns]);
  }
  const isDriven = from === 'disturbance';
  const inputs = range(isDriven ? peakStep + 1 : 1).map((hit) =>
    right.times(effect(peakStep, hit).T.map((size) => (size < 0 ? -1 : 1))),
  );
  const steady = closedLoop(loop, law.steady);
  let state = Matrix.zeros(steady.A.rows, 1);
  if (!isDriven) state.setBlock(0, 0, inputs[0]);
  const response = steps.map((t) => {
    const { A, B, C, D } = t < startSteps ? closedLoop(loop, law.start[t]) : steady;
    const d = (isDriven ? inputs.at(t) : undefined) ?? Matrix.zeros(B.columns, 1);
    const signal = left.times(C.times(state).plus(D.times(d))).get(0, 0);
    state = A.times(state).plus(B.times(d));
    return signal;
  });
  const [place, n] = [left.data.findIndex((weight) => weight !== 0), loop.L.rows];
  return {
    kind: 'time',
    seconds: steps.map((t) => t * loop.plant.Ts),
    gain: steps.map((t) => largest(byStep.map((curve) => curve[t]))),
    signal: place < n ? `x${place + 1}` : `u${place + 1 - n}`,
    impulse: range(right.columns).map((j) => rows.map((row) => row.get(0, j))),
    worstCase: {
      initialState: isDriven ? range(n).map(() => 0) : [...inputs[0].data],
      disturbances: isDriven ? inputs.map(({ data }) => [...data]) : [],
      response,
    },
  };
}

export const curvesOf = (loop: InnerLoop, law: Law, gain: Gain): FrequencyCurves | TimeCurves =>
  gain.kind === 'h-infinity' ? frequencyCurves(loop, law, gain) : timeCurves(loop, law, gain);
