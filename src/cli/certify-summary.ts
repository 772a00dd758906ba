import { figure } from '../base/phrases.ts';
import { describePoint } from '../certify/claims.ts';
import { describeRegion, shownBound } from '../certify/meaning.ts';
import { certifyMethodTitles } from '../certify/methods.ts';
import type { CheckResult } from '../workflow/certify/certificate-file.ts';
import type { CertifyResult } from '../workflow/certify/certify.ts';
import type { PolynomialResult } from '../workflow/certify/polynomial.ts';
import { row, section } from './summary-rows.ts';

export function certifySummary(result: CertifyResult): string[] {
  const { lowerBound, fullOrderBound, gap, region, method, steps, tunables } = result;
  const normOf = (gamma: number | null): string =>
    gamma === null ? (result.objective === 'h2' ? 'infinite' : 'unstable') : figure(gamma, 6);
  const work =
    steps.findLast((step) => step.lowerBound === lowerBound && method === 'branch-and-bound') ??
    steps.find((step) => step.lowerBound === lowerBound);
  const held = tunables.filter(
    ({ name }) => !region.parameters.some((varied) => varied.name === name),
  );
  const figures = [
    ...(fullOrderBound === null ? [] : [row('Full-order bound', shownBound(fullOrderBound, 6))]),
    row('Certified bound', lowerBound === null ? 'none' : shownBound(lowerBound, 6)),
    row(
      'Best in the region',
      normOf(result.gamma) + (gap === null ? '' : `, ${figure(100 * gap, 2)} % above the bound`),
    ),
    row('Given controller', normOf(result.givenGamma)),
    row(
      'Method',
      certifyMethodTitles[method] +
        (work
          ? method === 'branch-and-bound'
            ? `, ${work.work} boxes`
            : `, degree ${work.work}`
          : ''),
    ),
  ];
  const isPlan = result.status === 'planned';
  return [
    result.meaning,
    ...section(result.objective === 'h2' ? 'H2 norm' : 'γ', isPlan ? [] : figures),
    ...section(
      region.shape === 'ball' ? 'Region: the ball that touches' : 'Region',
      region.parameters.map(({ name, low, high, unit, given, best }) =>
        row(
          name,
          `${figure(low, 6)} to ${figure(high, 6)}${unit && ` ${unit}`}; given ${figure(given, 6)}${best === null ? '' : `, best ${figure(best, 6)}`}`,
        ),
      ),
    ),
    ...section(
      'Held',
      isPlan
        ? held.map(({ name, value, unit }) => row(name, `${figure(value, 6)} ${unit}`.trim()))
        : [],
    ),
  ];
}

export const checkSummary = ({
  valid,
  statement,
  region,
  method,
  digest,
}: CheckResult): string[] => [
  valid ? `Valid. ${statement}` : 'Not valid: the evidence does not prove the claim.',
  row('Region', describeRegion(region)),
  row('Method', method),
  row('Digest', digest),
];

export const polynomialSummary = ({
  lowerBound,
  degree,
  region,
  minimizers,
}: PolynomialResult): string[] => [
  lowerBound === null
    ? 'No lower bound was proven.'
    : `The minimum is at least ${shownBound(lowerBound, 8)}, by squares of degree ${degree}`,
  row('Region', describeRegion(region)),
  ...section(
    'Minimizers',
    minimizers.map(({ point, value }) =>
      row(figure(value, 8), `at ${describePoint(region, point, 6)}`),
    ),
  ),
];
