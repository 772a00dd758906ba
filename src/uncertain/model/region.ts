// An uncertainty set as a certificate's region.
import { InputError } from '../../base/errors.ts';
import { parseExpression } from '../../base/expression.ts';
import type { Region } from '../../certify/checker/certificate.ts';
import { requireRanges } from '../../certify/polynomial-minimum.ts';
import { formulasIn, regionConstraints } from '../../certify/polynomial-problem.ts';
import { namesOf, scaledPoint } from '../../sos/domain.ts';
import { scaledNames, substituted } from './formulas.ts';
import { facesOf } from './polytope.ts';
import type { UncertaintySet } from './settings.ts';

export function regionOf({ shape = 'box', vertices, constraints, ...set }: UncertaintySet): Region {
  const parameters = set.parameters.map(({ name, low, high }) => ({ name, low, high }));
  requireRanges(parameters);
  formulasIn(constraints).forEach(parseExpression);
  vertices?.forEach((vertex, k) => {
    if (vertex.length !== parameters.length)
      throw new InputError(
        `Vertex ${k + 1} needs one value for each of ${namesOf(parameters).join(', ')}.`,
      );
    const outside = parameters.find(
      ({ low, high }, place) => vertex[place] < low || vertex[place] > high,
    );
    if (outside)
      throw new InputError(
        `Vertex ${k + 1} lies outside the range of ${outside.name}: widen that range.`,
      );
  });
  const faces = vertices
    ? facesOf(
        vertices.map((vertex) => scaledPoint(parameters, vertex)),
        parameters.length,
      )
    : [];
  const { nonNegative, zero } = regionConstraints(constraints);
  nonNegative.push(...faces.map((face) => face.toFormulas(scaledNames(parameters))));
  return {
    parameters,
    shape,
    ...(nonNegative.length > 0 && { nonNegative }),
    ...(zero.length > 0 && { zero }),
  };
}

/** The same shape, `factor` times as large about the middle of the ranges. */
export function widenedRegion(region: Region, factor: number): Region {
  const { parameters, nonNegative, zero } = region;
  const centres = parameters.map(({ low, high }) => (low + high) / 2);
  const shrunk = parameters.map(
    ({ name }, k) => `((${name} - (${centres[k]}))/${factor} + (${centres[k]}))`,
  );
  const moved = (formula: string | number): string =>
    substituted(formula, namesOf(parameters), shrunk);
  return {
    ...region,
    parameters: parameters.map(({ name, low, high }, k) => ({
      name,
      low: centres[k] - (factor * (high - low)) / 2,
      high: centres[k] + (factor * (high - low)) / 2,
    })),
    ...(nonNegative && {
      nonNegative: nonNegative.map((rows) => rows.map((row) => row.map(moved))),
    }),
    ...(zero && { zero: zero.map(moved) }),
  };
}
