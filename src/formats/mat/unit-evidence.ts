// Setting an frd's unit in MATLAB relabels its frequencies without converting them, so labels go wrong.
import { attempt } from '../../base/errors.ts';
import { median, range, toHz, toRadPerSecond } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import {
  responseEntry,
  selectPoints,
  type FrequencyResponse,
} from '../../lti/frequency-response.ts';
import { inputCount, outputCount, type Model } from '../../lti/state-space.ts';
import { systemResponse } from '../../lti/sweep.ts';

const COMPARED_POINTS = 60;
const FEWEST_POINTS = 8;
/** A model fits where its gain is typically within this many nepers (2.6 dB) of the data. */
const FITTING_GAP = 0.3;
/** It speaks against a label under which it is this many times further off, and does not fit. */
const TELLING_RATIO = 3;
/** A number of few digits, as someone would type. Chance makes one in a million look so. */
const ROUND = { digits: 6, tolerance: 1e-12 } as const;

const isRound = (value: number): boolean =>
  Math.abs(Number(value.toPrecision(ROUND.digits)) - value) <= ROUND.tolerance * value;

/** The median of |ln(model / data)| in gain, since a fit often leaves out the delay. */
function gainGap(data: FrequencyResponse, { system }: Model, frequencyHz: Float64Array): number {
  const fitted = attempt(() => systemResponse(system, frequencyHz));
  if (!fitted) return NaN;
  const { outputs, inputs } = data;
  const gaps = range(frequencyHz.length).flatMap((point) =>
    range(outputs * inputs).map((k) => {
      const [ours, theirs] = [fitted, data].map((each) =>
        abs(responseEntry(each, point, k % outputs, Math.floor(k / outputs))),
      );
      return Math.abs(Math.log(ours / theirs));
    }),
  );
  return median(gaps.filter(Number.isFinite));
}

/** A warning, where the file itself suggests that Hz and rad/s were confused. */
export function doubtAboutUnit(
  response: FrequencyResponse,
  stated: 'Hz' | 'rad/s',
  models: ReadonlyMap<string, Model>,
): string | undefined {
  const step = Math.ceil(response.frequencyHz.length / COMPARED_POINTS);
  const data = selectPoints(response, (hz, point) => hz > 0 && point % step === 0);
  if (data.frequencyHz.length < FEWEST_POINTS) return undefined;
  const rival = stated === 'Hz' ? 'rad/s' : 'Hz';
  const rivalHz = data.frequencyHz.map(stated === 'Hz' ? toHz : toRadPerSecond);
  const gaps = [...models]
    .filter(([, { system }]) => outputCount(system) === data.outputs)
    .filter(([, { system }]) => inputCount(system) === data.inputs)
    .map(([name, model]) => ({
      name,
      asStated: gainGap(data, model, data.frequencyHz),
      asRival: gainGap(data, model, rivalHz),
    }));
  if (gaps.some(({ asStated }) => asStated <= FITTING_GAP)) return undefined;
  const witness = gaps.find(
    ({ asStated, asRival }) => asRival <= FITTING_GAP && asStated > TELLING_RATIO * asRival,
  );
  const signs = [
    ...(witness ? [`the file's model ${witness.name} fits only if they are in ${rival}`] : []),
    ...(stated === 'Hz' && rivalHz.every(isRound) ? ['they are 2π times round numbers'] : []),
  ];
  if (signs.length === 0) return undefined;
  return `read its frequencies in ${stated} as labelled, but ${signs.join(', and ')}: give --frequency-unit ${rival} if the label is wrong`;
}
