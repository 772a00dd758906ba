import { figure } from '../base/phrases.ts';
import { describePoint, describeRates, shownUpperBound } from '../certify/claims.ts';
import { describeRegion, shownBound } from '../certify/meaning.ts';
import type { RobustResult } from '../workflow/uncertain/robust.ts';
import type { RobustLqResult } from '../workflow/uncertain/robust-lq.ts';
import type { RobustSdpResult } from '../workflow/uncertain/robust-sdp.ts';
import { figureRows, row, rowIf, section } from './summary-rows.ts';

export function robustSummary(result: RobustResult): string[] {
  const { region, found, question, status, method, degree, rangeByRate, meanings } = result;
  const isPole = found && (question === 'stability' || status === 'unstable');
  return [
    result.meaning,
    row('Set', describeRegion(region)),
    row('Rates', describeRates(region, result.rates)),
    ...(meanings ?? []).map((meaning, k) =>
      row(region.parameters[k].name, `a factor on ${meaning}`),
    ),
    ...(isPole
      ? [
          row(
            'Worst pole found',
            `${result.Ts === null ? `real part ${figure(found.value)} /s` : `size ${figure(found.value, 6)}`} at ${describePoint(region, found.point)}`,
          ),
        ]
      : []),
    ...rowIf('Nominal gain', result.nominalGain, 5),
    ...(method && degree !== null ? [row('Method', `${method}, squares of degree ${degree}`)] : []),
    ...section(
      'Proven multiple of the ranges',
      rangeByRate.length > 1
        ? rangeByRate.map(({ rateFactor, factor }) =>
            row(`${figure(rateFactor)} × the rates`, shownBound(factor)),
          )
        : [],
    ),
  ];
}

export const robustSdpSummary = ({
  value,
  found,
  region,
  method,
  rungs,
  unknowns,
}: RobustSdpResult): string[] => [
  value === null
    ? 'No solution was proven.'
    : `A solution for the whole set costs ${shownUpperBound(value, 7)}`,
  row(
    'None costs less than',
    `${figure(found.value, 7)}, by search: tightest at ${describePoint(region, found.point)}`,
  ),
  row('Set', describeRegion(region)),
  row('Method', `${method}, squares of degree ${rungs.map(({ degree }) => degree).join(', ')}`),
  ...section(
    'Unknowns',
    unknowns.map((unknown) => row(unknown.name, figure(unknown.value, 8))),
  ),
];

export function robustLqSummary(result: RobustLqResult): string[] {
  const { value, region, found, gain, gainDegree, gainTerms, lyapunovDegree, steps } = result;
  return [
    value === null
      ? 'No bound on the cost was proven.'
      : `The loop is proven stable throughout the set, with a cost below ${shownUpperBound(value, 6)}`,
    ...rowIf('True cost', result.cost),
    ...rowIf('With the given gain', result.method === 'bound' ? null : result.givenCost),
    ...(result.leastBound === null
      ? []
      : [row('No bound is below', `${shownBound(result.leastBound, 6)}, at these degrees`)]),
    row(
      'Worst pole found',
      `size ${figure(found.value, 6)} at ${describePoint(region, found.point)}`,
    ),
    row('Set', describeRegion(region)),
    row(
      'Method',
      `${result.method}${steps.length > 0 ? `, ${steps.length - 1} steps` : ''}${lyapunovDegree === null ? '' : `, Lyapunov degree ${lyapunovDegree}`}`,
    ),
    ...section(
      'Gain, for u = K y',
      gainDegree === 0
        ? figureRows(gainTerms[0].value)
        : gain.flatMap((line, i) => line.map((entry, j) => `  K(${i + 1}, ${j + 1}) = ${entry}`)),
    ),
  ];
}
