// What a certificate claims, in words and as one figure.
import { figure } from '../base/phrases.ts';
import type { Proof, Region } from './checker/certificate.ts';
import { roundedUp } from './figures.ts';
import { shownBound } from './meaning.ts';

export const shownUpperBound = (bound: number, digits = 5): string =>
  figure(roundedUp(bound, digits), digits);

export const describePoint = (
  { parameters }: Region,
  values: readonly number[],
  digits = 5,
): string => parameters.map(({ name }, k) => `${name} = ${figure(values[k], digits)}`).join(', ');

export function describeRates({ parameters }: Region, rates: readonly (number | null)[]): string {
  const moving = rates.flatMap((rate, k) =>
    rate === 0
      ? []
      : [
          `${parameters.at(k)?.name ?? ''} changes ${rate === null ? 'at any rate' : `by up to ${shownBound(rate, 4)} per second`}`,
        ],
  );
  if (moving.length === 0) return 'the parameters are constant';
  return `${moving.join(', ')}${moving.length < rates.length ? ', and the others are constant' : ''}`;
}

export const claimedFigure = (proof: Proof): number | null =>
  'lowerBound' in proof ? proof.lowerBound : 'upperBound' in proof ? proof.upperBound : null;

export function describeClaim(proof: Proof): string {
  switch (proof.claim) {
    case 'polynomial-bound':
      return `Wherever its constraints hold in the region, the objective is above ${shownBound(proof.lowerBound, 7)}.`;
    case 'controller-bound': {
      const norm = proof.problem.objective === 'h2' ? 'an H2 norm' : 'γ';
      const isOnLines = proof.problem.plants.some((plant) => 'stableTurn' in plant);
      return `Every controller in the region that stabilizes the loop has ${norm} above ${shownBound(proof.lowerBound, 6)}${isOnLines ? ', with stability judged by the turns over the measured lines that the file states' : ''}.`;
    }
    case 'robust-stability': {
      const gain =
        proof.upperBound === null
          ? ''
          : `, with a gain below ${shownUpperBound(proof.upperBound, 6)},`;
      return `The system is stable${gain} throughout the region, while ${describeRates(proof.problem.region, proof.problem.rates)}.`;
    }
    case 'robust-feasibility':
      return `The values given meet the constraints throughout the region, at a cost below ${shownUpperBound(proof.upperBound, 7)}.`;
    case 'robust-cost':
      return 'At each point of the region the gain K stabilizes the system, and the cost from a state x is below xᵀ·P·x.';
  }
}
