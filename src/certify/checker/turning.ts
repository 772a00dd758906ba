// The Nyquist criterion on measured lines, for a whole box. Between two lines the return difference is taken
// to turn the short way round, and each unstable pole takes half a turn from its total.
import { sum } from '../../base/numbers.ts';
import { constantForm, lengthAt, productOf, type Form } from './forms.ts';
import { ROUNDING } from './rounding.ts';

/** In radians, and far above the rounding of any sum of angles. */
const SPARE = 1e-6;

/** The phase at the centre, and how far from it the phase can lie; NaN where the value may vanish. */
function phaseOf(form: Form): { phase: number; doubt: number } {
  const length = lengthAt([form], 0);
  const { parts, radius } = productOf(
    constantForm(form.parts[0] / length, -form.parts[1] / length),
    form,
  );
  const reach = (side: number): number =>
    sum(parts.map((part, k) => (k > 0 && k % 2 === side ? Math.abs(part) : 0))) + radius;
  const least = parts[0] - reach(0) * (1 + SPARE);
  return {
    phase: Math.atan2(form.parts[1], form.parts[0]),
    doubt: least > 0 ? Math.atan2(reach(1), least) + ROUNDING : NaN,
  };
}

/** The total turn, which holds throughout the box to within `doubt`. Nothing where a step may go either way. */
export function turnOf(values: Iterable<Form>): { turn: number; doubt: number } | undefined {
  let [turn, first] = [0, NaN];
  let last: ReturnType<typeof phaseOf> | undefined;
  for (const value of values) {
    const next = phaseOf(value);
    const step = last
      ? Math.atan2(Math.sin(next.phase - last.phase), Math.cos(next.phase - last.phase))
      : 0;
    if (!(Math.abs(step) + next.doubt + (last?.doubt ?? 0) < Math.PI - SPARE)) return undefined;
    if (!last) first = next.doubt;
    [turn, last] = [turn + step, next];
  }
  return last && { turn, doubt: first + last.doubt + SPARE };
}
