import { Matrix } from '../../linalg/matrix.ts';
import { series } from '../../lti/interconnect.ts';
import { stateSpace, withScaledStates, type ContinuousSystem } from '../../lti/state-space.ts';
import { modalForm, orderOf, totalOrder, type Section } from '../sections.ts';
import { layoutOf, type Rational } from './shape.ts';

const scalar = (value: number): Matrix => Matrix.from([[value]]);

function sumOfFractions(
  sections: readonly Section[],
  coefficients: ArrayLike<number>,
  constant = 0,
): ContinuousSystem {
  const { A, B } = modalForm(sections);
  return stateSpace(A, B, Matrix.row(coefficients), scalar(constant), null);
}

/** s·G, for a G without feedthrough. */
const differentiated = ({ A, B, C }: ContinuousSystem): ContinuousSystem =>
  stateSpace(A, B, C.times(A), C.times(B), null);

/**
 * The model without its delay. A is block triangular with a block per section and an exact zero per
 * integrator. `referenceOmega`, a frequency within the band, keeps the integrators' states in scale.
 */
export function realize(model: Rational, referenceOmega: number): ContinuousSystem {
  const { sections, integrators } = model.shape;
  const { isInChain, hasConstant } = layoutOf(model.shape);
  const poleCount = Math.max(0, integrators);
  const scaled = model.coefficients.map((value) => value / referenceOmega ** poleCount);
  const size = Matrix.row(scaled).maxAbs() || 1;
  const unit = scaled.map((value) => value / size);
  const count = totalOrder(sections.filter((_, i) => !isInChain[i]));
  const modes = sumOfFractions(
    sections.filter((_, i) => !isInChain[i]),
    unit.subarray(0, count),
    hasConstant ? unit[count] : 0,
  );
  const lowPasses = sections
    .filter((_, i) => isInChain[i])
    .map((section) => sumOfFractions([section], [1, 0].slice(0, orderOf(section))));
  const integrator = stateSpace(scalar(0), scalar(referenceOmega), scalar(1), scalar(0), null);
  let system = series(modes, ...lowPasses);
  for (let power = 1; power <= poleCount; power++) {
    // A power of s in the numerator passes so many of the integrators by.
    const bypass = (unit.at(count + power) ?? 0) * referenceOmega ** power;
    system = { ...series(system, integrator), D: scalar(bypass) };
  }
  for (let zeros = integrators; zeros < 0; zeros++) system = differentiated(system);
  // Input and output share the gain, so that neither B nor C is far out of scale with A.
  const root = Math.sqrt(size);
  const { A, B, C, D } = system;
  return withScaledStates(stateSpace(A, B.scaled(root), C.scaled(root), D.scaled(size), null));
}
