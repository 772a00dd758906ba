import type { Trace } from './types.ts';

const PALETTE_SIZE = 7;
/** Strong curves differ in more than hue. None of these resembles the dashes of a bound. */
const MODEL_DASHES = [undefined, '12 3', '9 3 2 3', '2 2', '9 3 2 3 2 3'];

const strokes = {
  previous: { strokeWidth: 1.5, strokeOpacity: 0.35, layer: 0 },
  data: { strokeWidth: 1.3, strokeOpacity: 1, layer: 1 },
  bound: { strokeWidth: 1.25, strokeOpacity: 1, layer: 2 },
  model: { strokeWidth: 1.6, strokeOpacity: 1, layer: 3 },
};

/** Under a model, a measurement is a pale band: a good fit would hide a thin line altogether. */
const dataUnderModel = { strokeWidth: 6, strokeOpacity: 0.42, layer: 1 };

/** How one trace is drawn, wherever it appears. */
export interface Pen {
  readonly id: string;
  readonly label: string;
  /** Higher layers are drawn on top. */
  readonly layer: number;
  readonly points?: Trace['points'];
  readonly line: {
    readonly stroke: string;
    readonly strokeWidth: number;
    readonly strokeOpacity: number;
    readonly strokeDasharray?: string;
  };
}

const isModel = ({ role = 'model' }: Trace): boolean => role === 'model';
const isNeutral = ({ role, color }: Trace): boolean =>
  color === undefined && (role === 'bound' || role === 'previous');

export function choosePens(traces: readonly Trace[]): Pen[] {
  const coloured = traces.filter((trace) => !isNeutral(trace));
  const models = traces.filter(isModel);
  return traces.map((trace) => {
    const { id, label, points, role = 'model', color = coloured.indexOf(trace) } = trace;
    const { layer, ...weight } =
      role === 'data' && models.length > 0 ? dataUnderModel : strokes[role];
    const hue = isNeutral(trace) ? 'neutral' : Math.abs(color) % PALETTE_SIZE;
    const modelDashes = isModel(trace)
      ? MODEL_DASHES[models.indexOf(trace) % MODEL_DASHES.length]
      : undefined;
    const strokeDasharray = role === 'bound' ? '5 4' : modelDashes;
    return {
      id,
      label,
      layer,
      points,
      line: { stroke: `var(--plot-${hue})`, ...weight, strokeDasharray },
    };
  });
}

export const bottomFirst = (pens: readonly Pen[]): Pen[] =>
  pens.toSorted((a, b) => a.layer - b.layer);
