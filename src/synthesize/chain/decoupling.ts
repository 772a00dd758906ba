// The actuator matrix that a plant itself suggests: the one that makes its rigid-body gain diagonal.
import { attempt, InputError } from '../../base/errors.ts';
import { largest, range, toHz } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { decouplingOf } from '../../identify/decoupling.ts';
import { abs, complex, conjugate, multiply } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { splitIntegrators } from '../../lti/split.ts';
import { channels, withGains, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import type { LoopUnits } from '../../specify/scaling.ts';

/** A rigid body that gives less than this share of an output's response at the crossover is rounding. */
const NEGLIGIBLE = 1e-6;

interface LeadingRow {
  readonly row: number[];
  readonly isRigid: boolean;
  /** Each input's gain at the crossover, over the largest. */
  readonly shares: number[];
}

/** Outputs in unlike units make some inputs seem weak, and the gain singular; these sizes undo that. */
const inputSizes = (rows: readonly LeadingRow[]): number[] =>
  rows[0].shares.map((_, j) => largest(rows.map(({ shares }) => shares[j])) || 1);

/** One output's leading term towards s = 0, or else the real row that is nearest its response at `frequency`. */
function leadingRow(G: ContinuousSystem, frequency: number): LeadingRow {
  const inputs = range(G.D.columns);
  const response = new ComplexMatrix(1, inputs.length, prepareSweep(G)([complex(0, frequency)]));
  const values = inputs.map((j) => response.get(0, j));
  const peak = values.reduce((a, b) => (abs(b) > abs(a) ? b : a));
  const rigid = attempt(() => splitIntegrators(G).integrators);
  let leading: Matrix | undefined;
  for (let power = 1, C = rigid?.C; rigid && C && power <= rigid.A.rows; power++) {
    const term = C.times(rigid.B);
    if (term.maxAbs() / frequency ** power > NEGLIGIBLE * abs(peak)) leading = term;
    C = C.times(rigid.A);
  }
  const shares = values.map((value) => abs(value) / abs(peak) || 0);
  return leading
    ? { row: leading.toRows()[0], isRigid: true, shares }
    : { row: values.map((value) => multiply(value, conjugate(peak)).re), isRigid: false, shares };
}

/** In the user's units. G and the crossover of each output are scaled. */
export function plantDecoupling(
  G: ContinuousSystem,
  sensorMatrix: Matrix,
  { controls, measurements, radPerSecond }: LoopUnits,
  crossoverOf: (output: number) => number,
): { matrix: Matrix; remarks: string[] } {
  const inputs = range(controls.length);
  const sensors = sensorMatrix.map((value, _, j) => value / measurements[j]);
  const sensed = withGains(sensors, G, Matrix.identity(inputs.length));
  const rows = range(sensors.rows).map((i) =>
    leadingRow(channels(sensed, [i], inputs), crossoverOf(i)),
  );
  const leading = Matrix.from(rows.map(({ row }) => row));
  const withInputSizes = (sizes: readonly number[]): Matrix | null =>
    decouplingOf(
      leading.map((value, _, j) => value / sizes[j]),
      { outputs: rows.map(() => 1), inputs: controls.map((unit, j) => sizes[j] / unit) },
    );
  const matrix = withInputSizes(inputs.map(() => 1)) ?? withInputSizes(inputSizes(rows));
  if (!matrix) {
    throw new InputError(
      'The plant cannot be decoupled, since its inputs do not move each output on its own: leave out --decouple, or give the "actuatorMatrix" in a file for --structure.',
    );
  }
  const remarks = rows.flatMap(({ isRigid }, i) =>
    isRigid
      ? []
      : `Output ${i + 1} has no rigid body, so it is decoupled at ${figure(toHz(crossoverOf(i) * radPerSecond), 3)} Hz.`,
  );
  return { matrix, remarks };
}
