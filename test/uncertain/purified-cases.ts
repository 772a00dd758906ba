// Plants and a simulation for the purified-output tests. The simulation uses only the reported law.
import { readFileSync } from 'node:fs';
import { Matrix } from '../../src/linalg/matrix.ts';
import { plantOf } from '../../src/uncertain/purified/plant.ts';
import {
  purifiedSchema,
  type GainSettings,
  type PurifiedSettings,
} from '../../src/uncertain/purified/settings.ts';
import { runPurified, type PurifiedResult } from '../../src/workflow/uncertain/purified.ts';
import { projectPath } from '../support/command-line.ts';

export function example(name: string): PurifiedSettings {
  const text = readFileSync(projectPath(`resources/examples/${name}.design.json`), 'utf8');
  return purifiedSchema.strip().parse(JSON.parse(text));
}

export const designed = (settings: PurifiedSettings): PurifiedResult =>
  runPurified(purifiedSchema.parse(settings), {});

type Signal = 'state' | 'control';

export const peak = (to: Signal, rest = {}): GainSettings => ({
  kind: 'peak-to-peak',
  from: 'disturbance',
  to,
  ...rest,
});
export const hinf = (to: Signal, rest = {}): GainSettings => ({ kind: 'h-infinity', to, ...rest });
export const ofOrder = (order: number): PurifiedSettings['law'] => ({
  kind: 'time-invariant',
  order,
});

/** x⁺ = pole·x + u + d, with x measured. */
export const firstOrder = (
  pole: number,
  gains: GainSettings[],
  law = ofOrder(2),
): PurifiedSettings => ({
  kind: 'purified',
  plant: { A: pole, B: 1, R: 1, C: 1, Ts: 0.001 },
  law,
  gains,
});

/** The state and the control at each step. */
export function simulated(
  settings: PurifiedSettings,
  { law }: PurifiedResult,
  initialState: readonly number[],
  disturbances: readonly (readonly number[])[],
): Record<Signal, number[]>[] {
  const { A, B, R, C, D } = plantOf(settings).plant;
  const [F, K, L] = [law.feedback.F, law.feedback.K, law.feedback.L].map((rows) =>
    Matrix.from(rows),
  );
  let [x, q] = [Matrix.column(initialState), Matrix.zeros(A.rows, 1)];
  const purified: Matrix[] = [];
  return disturbances.map((entries, t) => {
    const d = Matrix.column(entries);
    const v = C.times(x.minus(q)).plus(D.times(d));
    purified.unshift(v);
    const w = (law.start.at(t) ?? law.steady ?? [])
      .slice(0, t + 1)
      .reduce(
        (total, H, s) => total.plus(Matrix.from(H).times(purified[s])),
        Matrix.zeros(B.columns, 1),
      );
    const u = F.times(q).plus(K.times(v)).plus(w);
    const now = { state: [...x.data], control: [...u.data] };
    x = A.times(x).plus(B.times(u)).plus(R.times(d));
    q = A.plus(B.times(F)).times(q).plus(L.times(v)).plus(B.times(w));
    return now;
  });
}
