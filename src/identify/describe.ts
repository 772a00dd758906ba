import { toHz } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { MAX_CHOSEN_ORDER, type Found } from './found.ts';
import type { FitOptions } from './options.ts';
import { hzText } from './prepare.ts';
import { totalOrder, withRealPolesApart, type Section } from './sections.ts';

export interface Mode {
  readonly hz: number;
  readonly damping: number;
}

export const modesOf = (sections: readonly Section[]): Mode[] =>
  withRealPolesApart(sections).flatMap(({ omega, damping }) =>
    damping === null ? [] : [{ hz: toHz(omega), damping }],
  );

function rigidBodyRemark({ integrators, rigid }: Found, isGiven: boolean): string {
  const source = isGiven ? 'as given' : 'found from the lowest lines';
  if (!rigid) {
    const zeros = integrators < 0 ? `; ${counted(-integrators, 'zero')} at 0 Hz` : '';
    return `No rigid body (${source})${zeros}.`;
  }
  const parts = integrators > 0 ? [counted(integrators, 'integrator')] : [];
  const mention = (one: string, several: string, poles: readonly Section[]): void => {
    const places = poles.map(({ omega }) => `${figure(toHz(omega), 3)} Hz`).join(', ');
    if (poles.length > 0) parts.push(`${poles.length > 1 ? several : one} at ${places}`);
  };
  mention(
    'a friction pole',
    'friction poles',
    rigid.poles.filter(({ damping }) => damping === null),
  );
  mention(
    'a suspension mode',
    'suspension modes',
    rigid.poles.filter(({ damping }) => damping !== null),
  );
  const { rows, columns, data } = rigid.gain;
  const gain = data.length > 1 ? `a ${rows}×${columns} gain matrix` : `gain ${figure(data[0])}`;
  const note = isGiven ? 'the number of integrators as given' : source;
  return `Rigid body: ${parts.join(' and ')}, with ${gain} (${note}).`;
}

function delayRemark(delay: number, isGiven: boolean): string {
  const text = delay < 1e-3 ? `${figure(delay * 1e6)} µs` : `${figure(delay * 1e3)} ms`;
  if (isGiven) return `Delay: ${text}, as given.`;
  return delay > 0
    ? `Delay: ${text}, fitted together with the poles.`
    : 'No delay: the phase shows none.';
}

function orderRemark({ sections, integrators, chosenOrder }: Found, given?: number): string {
  const states = Math.max(0, integrators) + totalOrder(sections);
  const reals = withRealPolesApart(sections).filter(({ damping }) => damping === null);
  const parts = [counted(modesOf(sections).length, 'mode')];
  if (reals.length > 0) {
    const places = reals.map(({ omega }) => hzText(omega)).join(', ');
    parts.push(`${counted(reals.length, 'real pole')} at ${places}`);
  }
  const head = `Order ${given ?? states}, with ${parts.join(' and ')}`;
  if (given === undefined && states >= MAX_CHOSEN_ORDER - 1) {
    return `${head}: the search goes no further unless a higher order is given.`;
  }
  if (given === undefined) return `${head}: more states did not fit enough better to be worth it.`;
  if (given > states) {
    const idle = counted(given - states, 'state is', 'states are');
    return `${head}, as given. The data support only ${states}, so ${idle} idle.`;
  }
  return chosenOrder === given
    ? `${head}, as given.`
    : `${head}, as given; left to itself the fit takes ${chosenOrder}.`;
}

/** Sentences on the rigid body, the delay and the order. */
export const describeChoices = (found: Found, options: FitOptions): string[] => [
  rigidBodyRemark(found, options.integrators !== undefined),
  delayRemark(found.model.delay, options.delay !== undefined),
  orderRemark(found, options.order),
];
