// All the blocks as one cone.
import { smallest, sum } from '../../base/numbers.ts';
import { mapOf } from '../operator.ts';
import { offsetsOf, type ConeBlock } from '../problem.ts';
import type { Cone, Move } from './cone.ts';
import { linearCone } from './linear.ts';
import { secondOrderCone } from './second-order.ts';
import { semidefiniteCone } from './semidefinite.ts';

function coneOf(block: ConeBlock, variables: number): Cone {
  if (block.kind === 'semidefinite') return semidefiniteCone(block, variables);
  const { F } = mapOf([block], variables);
  return block.kind === 'linear' ? linearCone(F) : secondOrderCone(F);
}

/** None of the blocks may be of equalities. */
export function productCone(blocks: readonly ConeBlock[], variables: number): Cone {
  const cones = blocks.map((block) => coneOf(block, variables));
  const offsets = offsetsOf(blocks);
  const part = (whole: Float64Array, k: number): Float64Array =>
    whole.subarray(offsets[k], offsets[k + 1]);
  const partOfMove = ({ s, z }: Move, k: number): Move => ({ s: part(s, k), z: part(z, k) });
  function joined(parts: readonly Float64Array[]): Float64Array {
    if (parts.length === 1) return parts[0];
    const whole = new Float64Array(offsets[blocks.length]);
    parts.forEach((one, k) => whole.set(one, offsets[k]));
    return whole;
  }
  return {
    degree: sum(cones.map(({ degree }) => degree)),
    identity: joined(cones.map(({ identity }) => identity)),
    isInterior: (point) => cones.every((cone, k) => cone.isInterior(part(point, k))),
    linearize(point, space) {
      const all = cones.map((cone, k) => cone.linearize(partOfMove(point, k), space));
      return {
        addSchurComplement: (target) => all.forEach((one) => one.addSchurComplement(target)),
        scaled: (ds) => joined(all.map((one, k) => one.scaled(part(ds, k)))),
        centering: (mu, predicted) =>
          joined(all.map((one, k) => one.centering(mu, predicted && partOfMove(predicted, k)))),
        longestSteps(move) {
          const steps = all.map((one, k) => one.longestSteps(partOfMove(move, k)));
          return [smallest(steps.map(([slack]) => slack)), smallest(steps.map(([, dual]) => dual))];
        },
      };
    },
  };
}
