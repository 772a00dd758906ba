import { counted, figure, toHz } from '../base/numbers.ts';
import { lowest, type Lines } from './lines.ts';
import { hzText, type FitOptions } from './prepare.ts';
import { withRealPolesApart } from './sections.ts';
import { responseOf, statesOf, type Rational, type Shape } from './shape.ts';

/** Below the first mode, G ≈ gain / s^integrators, or gain / (s^integrators·(s + 2π·frictionHz)). */
export interface RigidBody {
  readonly gain: number;
  /** 0 where there is no friction pole. */
  readonly frictionHz: number;
}

export interface Mode {
  readonly hz: number;
  readonly damping: number;
}

/** Beside an integrator, a slowest pole up to this multiple of the lowest line is called friction. */
const FRICTION_REACH = 10;

/** The limit of s^integrators·G(s) at s = 0. */
export const lowFrequencyGain = ({ shape, coefficients }: Rational): number =>
  responseOf({ shape: { ...shape, integrators: 0 }, coefficients }, Float64Array.of(0))[0];

export function rigidBodyOf(lines: Lines, model: Rational): RigidBody | null {
  const { integrators, sections } = model.shape;
  const reach = [1, FRICTION_REACH, 0][integrators] ?? 0;
  const gain = lowFrequencyGain(model);
  const slowest = withRealPolesApart(sections).find(({ omega }) => omega < reach * lowest(lines));
  if (slowest?.damping === null) {
    return { gain: gain * slowest.omega, frictionHz: toHz(slowest.omega) };
  }
  return integrators > 0 ? { gain, frictionHz: 0 } : null;
}

export const modesOf = ({ sections }: Shape): Mode[] =>
  withRealPolesApart(sections).flatMap(({ omega, damping }) =>
    damping === null ? [] : [{ hz: toHz(omega), damping }],
  );

function rigidBodyRemark(integrators: number, body: RigidBody | null, isGiven: boolean): string {
  const source = isGiven ? 'as given' : 'found from the lowest lines';
  if (!body) {
    const zeros = integrators < 0 ? `; ${counted(-integrators, 'zero')} at 0 Hz` : '';
    return `No rigid body (${source})${zeros}.`;
  }
  const parts = integrators > 0 ? [counted(integrators, 'integrator')] : [];
  if (body.frictionHz > 0) parts.push(`a friction pole at ${figure(body.frictionHz, 3)} Hz`);
  const note = isGiven ? 'the number of integrators as given' : source;
  return `Rigid body: ${parts.join(' and ')}, with gain ${figure(body.gain)} (${note}).`;
}

function delayRemark(delay: number, isGiven: boolean): string {
  const text = delay < 1e-3 ? `${figure(delay * 1e6)} µs` : `${figure(delay * 1e3)} ms`;
  if (isGiven) return `Delay: ${text}, as given.`;
  return delay > 0
    ? `Delay: ${text}, fitted together with the poles.`
    : 'No delay: the phase shows none.';
}

function orderRemark(shape: Shape, chosenOrder: number, given?: number): string {
  const reals = withRealPolesApart(shape.sections).filter(({ damping }) => damping === null);
  const parts = [counted(modesOf(shape).length, 'mode')];
  if (reals.length > 0) {
    const places = reals.map(({ omega }) => hzText(omega)).join(', ');
    parts.push(`${counted(reals.length, 'real pole')} at ${places}`);
  }
  const head = `Order ${given ?? statesOf(shape)}, with ${parts.join(' and ')}`;
  if (given === undefined) return `${head}: more states did not fit enough better to be worth it.`;
  if (given > statesOf(shape)) {
    const idle = counted(given - statesOf(shape), 'state is', 'states are');
    return `${head}, as given. The data support only ${statesOf(shape)}, so ${idle} idle.`;
  }
  return chosenOrder === given
    ? `${head}, as given.`
    : `${head}, as given; left to itself the fit takes ${chosenOrder}.`;
}

/** Sentences on the rigid body, the delay and the order. `chosenOrder` is the criterion's own. */
export const describeChoices = (
  shape: Shape,
  body: RigidBody | null,
  chosenOrder: number,
  options: FitOptions,
): string[] => [
  rigidBodyRemark(shape.integrators, body, options.integrators !== undefined),
  delayRemark(shape.delay, options.delay !== undefined),
  orderRemark(shape, chosenOrder, options.order),
];
