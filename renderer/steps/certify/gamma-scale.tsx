import type { ReactNode } from 'react';
import { shownBound } from '../../../src/certify/meaning.ts';
import { toPixel } from '../../../src/plot/axis.ts';
import { formatTick } from '../../../src/plot/format.ts';
import { useSize } from '../../plots/frame/use-size.ts';
import { placeAxis } from '../../plots/geometry/layout.ts';
import { formatGamma, formatPercent } from '../../ui/format.ts';

const [ROW_HEIGHT, AXIS_HEIGHT, INSET, TICK_GAP] = [27, 20, 14, 70];
/** Of the figures' spread, on either side; and the ratio from which the scale is logarithmic. */
const [PADDING, WIDE_RATIO] = [0.2, 10];
/** Of the highest figure, so that a closed gap looks closed. */
const LEAST_MARGIN = 0.01;

export interface ScaleProps {
  /** "γ" or the H2 norm's name. */
  readonly name: string;
  readonly fullOrderBound?: number | null;
  readonly lowerBound: number | null;
  readonly gamma: number | null;
  readonly givenGamma?: number | null;
  /** The bound of a running search has not been through the checker. */
  readonly isRunning?: boolean;
}

interface Row {
  readonly kind: 'full' | 'bound' | 'best' | 'given';
  readonly label: string;
  readonly value: number | null;
  readonly text: string;
}

function rowsOf({ fullOrderBound, lowerBound, gamma, givenGamma, isRunning }: ScaleProps): Row[] {
  const bound = (kind: Row['kind'], label: string, value: number | null): Row => ({
    ...{ kind, label, value },
    text: value === null ? 'None' : shownBound(value, 4),
  });
  const reached = (kind: Row['kind'], label: string, value: number | null, none: string): Row => ({
    ...{ kind, label, value },
    text: value === null ? none : formatGamma(value),
  });
  return [
    ...(fullOrderBound ? [bound('full', 'Full-order bound', fullOrderBound)] : []),
    bound('bound', isRunning ? 'Bound, not yet checked' : 'Certified bound', lowerBound),
    reached('best', 'Best in the region', gamma, 'None'),
    ...(givenGamma === undefined
      ? []
      : [reached('given', 'Your controller', givenGamma, 'Unstable')]),
  ];
}

function Track({
  rows,
  width,
  gap,
}: {
  rows: Row[];
  width: number;
  gap?: [number, number];
}): ReactNode {
  const values = rows.flatMap(({ value }) => value ?? []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isWide = least > 0 && most > WIDE_RATIO * least;
  const margin = Math.max(PADDING * (most - least), LEAST_MARGIN * most) || 1;
  const axis = placeAxis(
    { label: '', scale: isWide ? 'log' : 'linear' },
    isWide ? [least / 2, most * 2] : [Math.max(0, least - margin), most + margin],
    [INSET, width - INSET],
    TICK_GAP,
  );
  const [bottom, at] = [rows.length * ROW_HEIGHT, (value: number) => toPixel(axis, value)];
  return (
    <svg width={width} height={bottom + AXIS_HEIGHT} aria-hidden>
      {axis.ticks.major.map((tick) => (
        <g key={tick}>
          <path className="scale-grid" d={`M${Math.round(at(tick)) + 0.5} 0V${bottom + 3}`} />
          <text x={at(tick)} y={bottom + 16} textAnchor="middle">
            {formatTick(tick)}
          </text>
        </g>
      ))}
      {gap && (
        <rect
          className="scale-gap"
          x={at(gap[0])}
          width={at(gap[1]) - at(gap[0])}
          height={bottom}
        />
      )}
      {rows.map(({ kind, value }, k) => {
        if (value === null) return null;
        const [x, y] = [at(value), (k + 0.5) * ROW_HEIGHT];
        return kind === 'full' || kind === 'bound' ? (
          <g key={kind} className={`scale-${kind}`}>
            <rect className="scale-ruled-out" x={INSET} y={y - 7} width={x - INSET} height={14} />
            <path d={`M${x} ${y - 10}v20`} />
          </g>
        ) : (
          <circle key={kind} className={`scale-${kind}`} cx={x} cy={y} r={6} />
        );
      })}
    </svg>
  );
}

/** The bounds and what is reached, on one scale. Each has a row, since they may differ by a hair. */
export function GammaScale(props: ScaleProps): ReactNode {
  const [ref, { width }] = useSize();
  const { name, fullOrderBound, lowerBound, gamma, isRunning } = props;
  const floor = Math.max(lowerBound ?? 0, fullOrderBound ?? 0);
  const gapName = floor === lowerBound ? 'gap' : 'gap to the full-order bound';
  const rows = rowsOf(props);
  const gap: [number, number] | undefined =
    floor > 0 && gamma && gamma >= floor ? [floor, gamma] : undefined;
  return (
    <section
      className={isRunning ? 'card gamma-scale gamma-scale-running' : 'card gamma-scale'}
      aria-label={`Bounds on ${name}`}
    >
      <header>
        <h2>Bounds on {name}</h2>
        <span className="hint">
          Bars are ruled out.{gap && ` The ${gapName} is ${formatPercent(gap[1] / gap[0] - 1)}.`}
        </span>
      </header>
      <dl>
        {rows.map(({ kind, label, text }) => (
          <div key={kind} style={{ height: ROW_HEIGHT }}>
            <dt>{label}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      <div
        ref={ref}
        className="scale-track"
        style={{ height: rows.length * ROW_HEIGHT + AXIS_HEIGHT }}
      >
        {width > 0 && rows.some(({ value }) => value !== null) && (
          <Track {...{ rows, width, gap }} />
        )}
      </div>
    </section>
  );
}
