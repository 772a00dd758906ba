// Polynomials modulo the equations of a domain. On a circle x² + y² = 1 no y² is needed, and a relaxation
// grows with the set's dimension, not with the number of its parameters.
import { range, sum } from '../base/numbers.ts';
import type { Domain } from './domain.ts';
import { monomialsUpTo, type Monomial } from './monomials.ts';
import { known, Polynomial, type Term } from './polynomial.ts';

/** A leading coefficient below this share of its polynomial would magnify rounding. */
const SMALL_LEAD = 1e-3;

/** By degree, then by the powers of the last variables. */
function compared(a: Monomial, b: Monomial): number {
  const differences = range(Math.max(a.length, b.length)).map(
    (k) => (a.at(k) ?? 0) - (b.at(k) ?? 0),
  );
  return sum(differences) || (differences.findLast((difference) => difference !== 0) ?? 0);
}

const leadOf = ({ terms }: Polynomial): Term =>
  terms.reduce((a, b) => (compared(b[0], a[0]) > 0 ? b : a));

const divides = (factor: Monomial, monomial: Monomial): boolean =>
  factor.every((power, k) => power <= (monomial.at(k) ?? 0));

/** Remainders are unique where the leading monomials share no variable (Buchberger's first criterion). */
export function canDivide({ zero }: Domain): boolean {
  if (zero.length === 0 || zero.some(({ degree }) => degree === 0)) return false;
  const leads = zero.map(leadOf);
  const used = leads.flatMap(([monomial]) => range(monomial.length).filter((k) => monomial[k] > 0));
  return (
    new Set(used).size === used.length &&
    leads.every(([, value], k) => known(value).maxAbs() >= SMALL_LEAD * zero[k].size())
  );
}

/** The monomials up to a degree that no equation can replace. */
export function basisOn(domain: Domain, degree: number): Monomial[] {
  const leads = canDivide(domain) ? domain.zero.map((h) => leadOf(h)[0]) : [];
  return monomialsUpTo(domain.variables, degree).filter(
    (monomial) => !leads.some((lead) => divides(lead, monomial)),
  );
}

/** F = Σ quotient·h + remainder. */
export function divided(
  F: Polynomial,
  { zero }: Domain,
): { quotients: Polynomial[]; remainder: Polynomial } {
  const { rows, columns } = F;
  const quotients = zero.map(() => new Polynomial(rows, columns));
  let remainder = F;
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const [k, h] of zero.entries()) {
      const lead = leadOf(h);
      const multiples = remainder.terms.filter(([monomial]) => divides(lead[0], monomial));
      if (multiples.length === 0) continue;
      const quotient = new Polynomial(
        rows,
        columns,
        multiples.map(([monomial, value]): Term => [
          monomial.map((power, place) => power - (lead[0].at(place) ?? 0)),
          value.scaled(1 / known(lead[1]).data[0]),
        ]),
      );
      const tail = new Polynomial(
        1,
        1,
        h.terms.filter((term) => term !== lead),
      );
      const rest = new Polynomial(
        rows,
        columns,
        remainder.terms.filter((term) => !multiples.includes(term)),
      );
      remainder = rest.minus(tail.times(quotient));
      quotients[k] = quotients[k].plus(quotient);
      hasChanged = true;
    }
  }
  return { quotients, remainder };
}
