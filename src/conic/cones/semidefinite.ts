// Positive semidefinite matrices, with the direction of Helmberg, Kojima and Monteiro: W(dS) = sym(S⁻¹·dS·Z).
import { kernels, withScratch, type Scratch } from '../../kernels/runtime.ts';
import type { Address } from '../../kernels/signatures.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { CONSTANT, type ConeBlock, type Entry } from '../problem.ts';
import type { Cone } from './cone.ts';

const LANCZOS_STEPS = 24;

/** The halves U of the block's matrices, as the kernel takes them. */
function halvesOf({ size, entries }: ConeBlock): {
  count: number;
  indices: Int32Array[];
  values: Float64Array;
} {
  const byVariable = new Map<number, Entry[]>();
  for (const entry of entries) {
    const own = byVariable.get(entry.variable);
    if (own) own.push(entry);
    else if (entry.variable !== CONSTANT) byVariable.set(entry.variable, [entry]);
  }
  const densestFirst = [...byVariable].sort(([, a], [, b]) => b.length - a.length);
  const [starts, degrees] = [[0], new Int32Array(size)];
  const halves = densestFirst.flatMap(([, own]) => {
    starts.push(starts[starts.length - 1] + own.length);
    degrees.fill(0);
    for (const { row, column } of own) {
      degrees[row]++;
      degrees[column]++;
    }
    // An entry goes to the busier of its two lines, so that few rows hold them all.
    return own
      .map(({ row, column, value }) =>
        degrees[row] >= degrees[column]
          ? { row, column, value: row === column ? value / 2 : value }
          : { row: column, column: row, value },
      )
      .sort((a, b) => a.row - b.row);
  });
  const indices = [
    densestFirst.map(([variable]) => variable),
    starts,
    halves.map(({ row }) => row),
    halves.map(({ column }) => column),
    halves.map(({ row, column }) => row * size + column),
  ].map((list) => new Int32Array(list));
  return {
    count: densestFirst.length,
    indices,
    values: new Float64Array(halves.map(({ value }) => value)),
  };
}

export function semidefiniteCone(block: ConeBlock, variables: number): Cone {
  const n = block.size;
  const { count, indices, values } = halvesOf(block);
  const identity = Matrix.identity(n).data;

  function product(space: Scratch, a: Address, b: Address): Address {
    const c = space.zeros(n * n);
    kernels.addProduct(n, n, n, 1, a, n, 1, b, n, 1, c, n);
    return c;
  }

  function symmetrized(space: Scratch, a: Address): Float64Array {
    const result = space.take(a, n * n);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < i; j++)
        result[i * n + j] = result[j * n + i] = (result[i * n + j] + result[j * n + i]) / 2;
    return result;
  }

  const longestStep = (factor: Address, step: Float64Array): number =>
    withScratch((space) => {
      const steps = Math.min(n, LANCZOS_STEPS);
      const [d, work] = [space.put(step), space.reserve((steps + 2) * n + 2 * steps)];
      const least = kernels.leastRelativeEigenvalue(n, factor, d, steps, work);
      return least < 0 ? -1 / least : Infinity;
    });

  return {
    degree: n,
    identity,
    isInterior: (point) =>
      withScratch((space) => kernels.factorCholesky(n, space.put(point), 0) === 1),
    linearize({ s, z }, space) {
      const [sFactor, zFactor, Z, root] = [s, z, z, identity].map((one) => space.put(one));
      kernels.factorCholesky(n, sFactor, 0);
      kernels.factorCholesky(n, zFactor, 0);
      kernels.solveLower(n, sFactor, n, false, root, n, n);
      const inverse = space.zeros(n * n);
      kernels.addProduct(n, n, n, 1, root, 1, n, root, n, 1, inverse, n);
      const afterInverse = (a: Float64Array, b?: Float64Array): Float64Array =>
        withScratch((own) =>
          symmetrized(own, product(own, inverse, product(own, own.put(a), b ? own.put(b) : Z))),
        );
      return {
        addSchurComplement: (target) =>
          withScratch((own) => {
            const [numbers, starts, rows, columns, places] = indices.map((one) =>
              own.putIntegers(one),
            );
            const [entries, work] = [own.put(values), own.reserve(5 * n * n)];
            // prettier-ignore
            kernels.addSchurComplement(n, count, numbers, starts, rows, columns, places, entries,
              inverse, Z, variables, target, work);
          }),
        scaled: (ds) => afterInverse(ds),
        centering(mu, predicted) {
          const result = predicted
            ? afterInverse(predicted.s, predicted.z)
            : new Float64Array(n * n);
          const inverted = space.view(inverse, n * n);
          for (let k = 0; k < n * n; k++) result[k] = mu * inverted[k] - z[k] - result[k];
          return result;
        },
        longestSteps: (move) => [longestStep(sFactor, move.s), longestStep(zFactor, move.z)],
      };
    },
  };
}
