import { useId, type ReactNode } from 'react';
import { ascending, range } from '../../../src/base/numbers.ts';
import type { GammaMap } from '../../../src/certify/map.ts';
import { along, isLogarithmic } from '../../../src/certify/subject.ts';
import {
  boxOf,
  covers,
  rectangle,
  toFraction,
  toPixel,
  type Span,
} from '../../../src/plot/axis.ts';
import type { CertifyResult } from '../../../src/workflow/certify/certify.ts';
import { AxisLabels } from '../../plots/chart/axes.tsx';
import { useSize } from '../../plots/frame/use-size.ts';
import { gridLayout, type AxisRange, type Size } from '../../plots/geometry/layout.ts';
import { formatGamma, formatNumber } from '../../ui/format.ts';

type Varied = CertifyResult['region']['parameters'][number];

interface MapProps {
  readonly name: string;
  readonly map: GammaMap;
  readonly parameters: readonly Varied[];
}

/** Viridis, from the lowest γ up: it reads the same in grey and on either theme. */
const COLOURS = ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'];
/** γ grows without end toward instability; beyond this multiple of the best and the median, all is one colour. */
const WIDEST_SPAN = 4;
const [LEGEND_WIDTH, LEGEND_STEPS] = [58, 32];

function colourAt(share: number): string {
  const place = Math.min(Math.max(share || 0, 0), 1) * (COLOURS.length - 1);
  const k = Math.min(Math.floor(place), COLOURS.length - 2);
  return `color-mix(in oklab, ${COLOURS[k]}, ${COLOURS[k + 1]} ${(100 * (place - k)).toFixed(1)}%)`;
}

/** A logarithmic axis has no negative side, so such a parameter is drawn by its size. */
const signOf = ({ low, high }: Varied): number => (isLogarithmic(low, high) ? Math.sign(low) : 1);

function axisOf(parameter: Varied): AxisRange {
  const [{ name, unit, low, high }, sign] = [parameter, signOf(parameter)];
  const scale = isLogarithmic(low, high) ? 'log' : 'linear';
  return {
    spec: { label: sign < 0 ? `−${name}` : name, unit: unit || undefined, scale },
    domain: sign < 0 ? [-high, -low] : [low, high],
  };
}

const GivenMark = (): ReactNode => <path className="map-given" d="M0 -7L7 0L0 7L-7 0Z" />;
const BestMark = (): ReactNode => <circle className="map-best" r={4} />;

function Cells({
  name,
  map,
  parameters,
  size,
  hatch,
}: MapProps & { size: Size; hatch: string }): ReactNode {
  const [first, second] = parameters;
  const layout = gridLayout({ ...size, width: size.width - LEGEND_WIDTH }, axisOf(first), 1, [
    axisOf(second),
  ]);
  const axes = [layout.columns[0], layout.rows[0]];
  const box = boxOf(axes[0], axes[1]);
  const pixel = (k: number, value: number): number =>
    toPixel(axes[k], signOf(parameters[k]) * value);
  const [xs, ys] = [map.x, map.y].map(({ length }, k) =>
    range(length + 1).map((edge) =>
      Math.round(pixel(k, along(parameters[k].low, parameters[k].high, edge / length))),
    ),
  );
  const stable = map.gamma
    .flat()
    .filter((gamma) => gamma !== null)
    .sort(ascending);
  const [least, most] = [Math.min(...stable), Math.max(...stable)];
  const top = Math.min(most, Math.max(WIDEST_SPAN * least, stable[Math.floor(stable.length / 2)]));
  const span: Span = { scale: 'log', domain: [least, top] };
  const height = box.bottom - box.top;
  const mark = (which: 'given' | 'best', shape: ReactNode): ReactNode => {
    const [x, y] = parameters.map((parameter, k) => {
      const value = parameter[which];
      return value !== null && covers([parameter.low, parameter.high], value)
        ? pixel(k, value)
        : null;
    });
    return x !== null && y !== null && <g transform={`translate(${x} ${y})`}>{shape}</g>;
  };
  return (
    <svg {...size} role="img" aria-label={`${name} over ${first.name} and ${second.name}`}>
      <g shapeRendering="crispEdges">
        {map.gamma.map((row, i) =>
          row.map(
            (gamma, j) =>
              map.isInside[i][j] && (
                <rect
                  key={`${i} ${j}`}
                  x={Math.min(xs[j], xs[j + 1])}
                  y={Math.min(ys[i], ys[i + 1])}
                  width={Math.abs(xs[j + 1] - xs[j])}
                  height={Math.abs(ys[i + 1] - ys[i])}
                  style={{ fill: gamma === null ? hatch : colourAt(toFraction(span, gamma)) }}
                >
                  <title>
                    {`${first.name} = ${formatNumber(map.x[j])}, ${second.name} = ${formatNumber(map.y[i])}: ${gamma === null ? 'unstable' : `${name} ${formatGamma(gamma)}`}`}
                  </title>
                </rect>
              ),
          ),
        )}
        <rect className="map-border" {...rectangle(box)} />
        {stable.length > 0 &&
          range(LEGEND_STEPS).map((k) => (
            <rect
              key={k}
              x={box.right + 12}
              y={box.bottom - ((k + 1) * height) / LEGEND_STEPS}
              width={10}
              height={height / LEGEND_STEPS + 0.5}
              style={{ fill: colourAt(k / (LEGEND_STEPS - 1)) }}
            />
          ))}
      </g>
      {stable.length > 0 &&
        [least, Math.sqrt(least * top), top].map((gamma, k) => (
          <text key={k} x={box.right + 26} y={box.bottom - (k * (height - 9)) / 2}>
            {k === 2 && most > top && '≥'}
            {formatNumber(gamma)}
          </text>
        ))}
      <AxisLabels layout={layout} />
      {mark('given', <GivenMark />)}
      {mark('best', <BestMark />)}
    </svg>
  );
}

/** γ over two parameters. It is sampled, and no part of the proof. */
export function GammaMapPlot(props: MapProps): ReactNode {
  const [ref, size] = useSize();
  const id = `hatch${useId().replaceAll(/\W/g, '')}`;
  const hatch = `url(#${id})`;
  const keys = [
    ['Yours', <GivenMark key="given" />],
    ['Best', <BestMark key="best" />],
    ['Unstable', <rect key="unstable" x={-6} y={-6} width={12} height={12} fill={hatch} />],
  ] as const;
  return (
    <figure className="gamma-map" aria-label="Map">
      <figcaption>
        <span className="plot-title">Map of {props.name}</span>
        {keys.map(([label, shape]) => (
          <span key={label} className="hint">
            <svg width={16} height={16} viewBox="-8 -8 16 16" aria-hidden>
              {shape}
            </svg>
            {label}
          </span>
        ))}
        <svg width={0} height={0} aria-hidden>
          <pattern
            id={id}
            width={5}
            height={5}
            patternUnits="userSpaceOnUse"
            patternTransform="rotate(45)"
          >
            <path className="map-hatch" d="M2.5 0V5" />
          </pattern>
        </svg>
      </figcaption>
      <div ref={ref} className="map-body">
        {size.width > 0 && <Cells {...props} {...{ size, hatch }} />}
      </div>
    </figure>
  );
}
