// A structure as the tuner sees it where the H2 norm fixes the controller's feedthrough.
import { largest } from '../../base/numbers.ts';
import { abs, complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { Structure } from '../../specify/structures/structure.ts';
import { heldPart, withHeldFeedthrough, type HeldFeedthrough } from './feedthrough.ts';

/** So many times above the highest point, a response is its feedthrough. */
const FAR_ABOVE = 1e12;

/** The same family with its feedthrough held. */
export const withHeldResponse = (structure: Structure, held: HeldFeedthrough): Structure => ({
  lower: structure.lower,
  upper: structure.upper,
  realize: (parameters) => withHeldFeedthrough(structure.realize(parameters), held),
  respond(parameters, points) {
    const { rows, columns } = held.value;
    const size = rows * columns;
    const far = complex(0, FAR_ABOVE * largest([1, ...points.map(abs)]));
    const response = structure.respond(parameters, [...points, far]);
    const values = response.values.slice(0, -2 * size);
    const D = Matrix.build(
      rows,
      columns,
      (i, j) => response.values[values.length + 2 * (i * columns + j)],
    );
    const shift = held.value.minus(heldPart(held, D)).data;
    for (let k = 0; 2 * k < values.length; k++) values[2 * k] += shift[k % size];
    return {
      values,
      gradient(slopes) {
        const total = Matrix.zeros(rows, columns);
        for (let k = 0; 2 * k < slopes.length; k++) total.data[k % size] += slopes[2 * k];
        const all = new Float64Array(slopes.length + 2 * size);
        all.set(slopes);
        heldPart(held, total).data.forEach((slope, k) => (all[slopes.length + 2 * k] = -slope));
        return response.gradient(all);
      },
    };
  },
});
