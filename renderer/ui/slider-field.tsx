import { useRef, type CSSProperties, type ReactNode } from 'react';
import { clamp } from '../../src/base/numbers.ts';
import { formatNumber, rounded } from './format.ts';
import { NumberField, type NumberFieldProps } from './number-field.tsx';

/** About 2 % a step, which three digits can tell apart. */
const STEPS_PER_DECADE = 100;

interface SliderFieldProps extends NumberFieldProps {
  readonly value: number;
  readonly range: readonly [number, number];
  /** While the slider moves; `onCommit` follows on its release. */
  readonly onSlide: (value: number) => void;
}

const positionOf = (value: number): number => Math.round(STEPS_PER_DECADE * Math.log10(value));

/** A number with a logarithmic slider below it. */
export function SliderField({ range, onSlide, ...field }: SliderFieldProps): ReactNode {
  const { label, value, unit = '', onCommit } = field;
  const moved = useRef<number>(undefined);
  const [min, max] = range.map(positionOf);
  const position = clamp(positionOf(value), min, max);

  function release(): void {
    if (moved.current !== undefined) onCommit(moved.current);
    moved.current = undefined;
  }

  const slider = (
    <input
      type="range"
      className="slider"
      style={{ '--filled': `${(100 * (position - min)) / (max - min)}%` } as CSSProperties}
      {...{ min, max }}
      value={position}
      aria-label={`${label} slider`}
      aria-valuetext={`${formatNumber(value)} ${unit}`}
      onChange={(event) => {
        const next = rounded(10 ** (event.target.valueAsNumber / STEPS_PER_DECADE), 3);
        if (field.rule?.(next)) return;
        moved.current = next;
        onSlide(next);
      }}
      onPointerUp={release}
      onPointerCancel={release}
      onKeyUp={release}
      onBlur={release}
    />
  );
  return <NumberField {...field} below={slider} />;
}
