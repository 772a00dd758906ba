import type { ReactNode } from 'react';
import { range } from '../../src/base/numbers.ts';
import { showAxis, useAxisInView } from '../state/navigation.ts';
import { Segmented } from '../ui/choice.tsx';

export function AxisPicker({ axes }: { axes: number }): ReactNode {
  const axis = useAxisInView(axes);
  const options = range(axes).map((k) => [k, `Axis ${k + 1}`] as const);
  return axes > 1 && <Segmented label="Axis" value={axis} options={options} onChange={showAxis} />;
}
