// What a check cannot vouch for, in the engineer's terms.
import { largest, range, toHz } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { abs, arg, complex, distance, divide, subtract, type Complex } from '../linalg/complex.ts';
import { intervalOf } from '../lti/interpolate.ts';
import { rootGrid } from '../lti/root-grid.ts';
import type { LoopPoint } from './return-difference.ts';
import type { SampledLoop } from './sampled-loop.ts';

const thresholds = {
  /** A turn about the critical point from one line to the next that might have gone the other way. */
  doubtfulTurn: Math.PI / 3,
  /** A relative change of det(I + G·K) that an unresolved resonance could make into a winding. */
  doubtfulChange: 0.5,
  /** The same, for a response that folds back from above the Nyquist frequency. */
  aliasedChange: 0.3,
  /** A controller pole below this real part of z rings at the Nyquist frequency. */
  ringing: -0.9,
} as const;
/** The model is followed up to this many times the Nyquist frequency. */
const ALIAS_REACH = 20;

const inHz = (hz: number): string => `${figure(hz)} Hz`;
const changeFrom = (a: Complex, b: Complex): number => distance(a, b) / abs(a);

/** `what` names a figure that was found at `hz`. */
export function outsideBand({ plant }: SampledLoop, what: string, hz: number | null): string[] {
  const { linesHz } = plant;
  if (hz === null || linesHz.length === 0) return [];
  const [low, high] = [linesHz[0], linesHz[linesHz.length - 1]];
  if (hz >= low && hz <= high) return [];
  return [
    `${what} at ${inHz(hz)} lies outside the measured band, ${figure(low)} to ${inHz(high)}, so it rests on the model: measure there too.`,
  ];
}

/** Whether the way round the critical point is in doubt between two values of the determinant. */
function isDoubtful(a: Complex, b: Complex): boolean {
  const ratio = divide(b, a);
  if (Math.abs(ratio.im) > Math.tan(thresholds.doubtfulTurn) * ratio.re) return true;
  if (Math.hypot(ratio.re - 1, ratio.im) < thresholds.doubtfulChange) return false;
  const one = complex(1);
  return Math.abs(arg(divide(subtract(b, one), subtract(a, one)))) > Math.PI / 2;
}

/** The model's modes that fall between two lines and would change the loop there. */
function modesBetweenLines(loop: SampledLoop): number[] {
  const { linesHz, isMeasuredAt, modelAt } = loop.plant;
  const modesHz = loop.modelPoles.flatMap(({ re, im }) => {
    const [hz, k] = [toHz(im), intervalOf(linesHz, toHz(im))];
    const isNarrow = 4 * toHz(Math.abs(re)) < linesHz[k + 1] - linesHz[k];
    return isNarrow && isMeasuredAt(hz) && hz < loop.nyquistHz ? [hz] : [];
  });
  const [seen, modelled] = [loop.at(modesHz), loop.around(modelAt(modesHz), modesHz)];
  return modesHz.filter((_, k) => !(changeFrom(seen[k].determinant, modelled[k].determinant) < 1));
}

/** Where the plant alone moves the curve so far from line to line that a winding could be missed. */
export function doubtfulLines(loop: SampledLoop, points: readonly LoopPoint[]): string[] {
  const { knotsHz, at } = loop.plant;
  if (knotsHz.length === 0) return [];
  const onKnots = points.filter(
    ({ hz }) => hz === knotsHz[intervalOf(knotsHz, hz)] || hz === knotsHz.at(-1),
  );
  const suspects = range(Math.max(0, onKnots.length - 1))
    .filter((k) => isDoubtful(onKnots[k].determinant, onKnots[k + 1].determinant))
    .map((k) => onKnots.slice(k, k + 2));
  // The controller is known between the lines, so it is held still.
  const held = loop.around(
    at(suspects.map(([, next]) => next.hz)),
    suspects.map(([first]) => first.hz),
  );
  const doubts = suspects.filter(([first], k) =>
    isDoubtful(first.determinant, held[k].determinant),
  );
  const isJoin = ([first, next]: LoopPoint[]): boolean =>
    first.hz === knotsHz[0] || next.hz === knotsHz.at(-1);
  const warnings = doubts
    .filter(isJoin)
    .map(
      ([first, next]) =>
        `Model and measurement disagree where they meet, at ${inHz(first.hz === knotsHz[0] ? next.hz : first.hz)}, so the verdict on stability is unsure: improve the fit there, or measure a wider band.`,
    );
  const placesHz = [
    ...doubts.filter((pair) => !isJoin(pair)).map(([{ hz }]) => hz),
    ...modesBetweenLines(loop),
  ];
  if (placesHz.length > 0) {
    warnings.push(
      `The measured lines are too sparse or noisy to follow the loop surely near ${inHz(placesHz[0])} (${counted(placesHz.length, 'place')} in all), so the verdict on stability is unsure: measure with finer lines or more averages.`,
    );
  }
  return warnings;
}

/** Where the plant above the Nyquist frequency, folded back through the hold, would change the loop. */
export function aliasedResponse(loop: SampledLoop): string[] {
  const { plant, controller, nyquistHz } = loop;
  const modelTs = plant.model.system.Ts;
  if (nyquistHz * controller.Ts < 0.5 * (1 - 1e-9)) {
    return [
      `The model is sampled more slowly than the controller, so the loop is checked only up to ${inHz(nyquistHz)}: give a continuous model, or one at the controller's rate.`,
    ];
  }
  const reachHz = modelTs === null ? ALIAS_REACH * nyquistHz : 0.5 / modelTs;
  const foldedHz = (hz: number): number => hz - Math.round(hz * controller.Ts) / controller.Ts;
  const frequencyHz = [
    ...rootGrid(loop.modelPoles, nyquistHz, Math.max(nyquistHz, reachHz)).slice(1),
    ...plant.linesHz.filter((hz) => hz > nyquistHz * (1 + 1e-9)),
  ].filter((hz) => Math.abs(foldedHz(hz)) > 1e-6 * nyquistHz);
  const folded = frequencyHz.map(foldedHz);
  const [own, above] = [plant.at(folded.map(Math.abs)), plant.at(frequencyHz)];
  const pointOf = (index: number): number => Math.floor((index * folded.length) / own.length);
  // A negative frequency has the conjugate response.
  const G = own.map((value, index) =>
    index % 2 === 1 && folded[pointOf(index)] < 0 ? -value : value,
  );
  const holdGain = (hz: number): number =>
    Math.sin(Math.PI * hz * controller.Ts) / (Math.PI * hz * controller.Ts);
  const aliased = G.map(
    (value, index) => value + above[index] * holdGain(frequencyHz[pointOf(index)]),
  );
  const [without, withAlias] = [loop.around(G, folded), loop.around(aliased, folded)];
  const changes = without.map(({ determinant }, k) =>
    changeFrom(determinant, withAlias[k].determinant),
  );
  const strongest = largest(changes.filter((change) => change > thresholds.aliasedChange));
  const worst = changes.indexOf(strongest);
  if (worst < 0) return [];
  return [
    `The plant's response at ${inHz(frequencyHz[worst])}, above the Nyquist frequency, folds back to ${inHz(Math.abs(folded[worst]))} strongly enough to change the loop, and the verdict leaves that out: sample faster, or filter the sensor before it is sampled.`,
  ];
}

/** Tustin's rule puts a pole from far beyond the Nyquist frequency next to z = −1. */
export function ringingController({ controllerPoles, controller: { Ts } }: SampledLoop): string[] {
  const rings = controllerPoles.some(
    ({ re, im }) => Math.exp(re * Ts) * Math.cos(im * Ts) < thresholds.ringing,
  );
  if (!rings) return [];
  return [
    `The controller has a pole at or from beyond the Nyquist frequency, ${inHz(0.5 / Ts)}, and its command can ring there: sample faster, lower the roll-off, or discretize by first-order hold.`,
  ];
}
