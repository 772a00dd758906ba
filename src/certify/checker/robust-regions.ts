// Regions, and the rates of their parameters as further parameters.
import { compileExpression, realAlgebra } from '../../base/expression.ts';
import type { Region } from './certificate.ts';
import { demand } from './rounding.ts';

export function demandRanges({ parameters, nonNegative = [], zero = [] }: Region): void {
  const names = new Set(parameters.map(({ name }) => name));
  demand(names.size === parameters.length, 'Two parameters have one name.');
  demand(
    parameters.every(({ low, high }) => low < high),
    'A range is empty.',
  );
  // Refuses any other name: once the rates are added, a constraint could hold one of them still.
  for (const formula of [...nonNegative.flat(2), ...zero])
    compileExpression(formula, [...names], realAlgebra);
}

/** The places of the parameters that change at a bounded rate. */
export const movingPlaces = (rates: readonly (number | null)[]): number[] =>
  rates.flatMap((rate, place) => (rate ? [place] : []));

/** The rates come last, each as a share of its bound. */
export function withRates(region: Region, rates: readonly (number | null)[]): Region {
  const { parameters, shape, nonNegative = [] } = region;
  const shares = movingPlaces(rates).map((k) => ({
    name: `${parameters[k].name}.rate`,
    low: -1,
    high: 1,
  }));
  if (shares.length === 0) return region;
  const squares = parameters.map(
    ({ name, low, high }) => `((2*${name} - (${low}) - (${high}))/((${high}) - (${low})))^2`,
  );
  return {
    ...region,
    parameters: [...parameters, ...shares],
    shape: 'box',
    nonNegative:
      shape === 'ball' ? [...nonNegative, [[`1 - ${squares.join(' - ')}`]]] : nonNegative,
  };
}
