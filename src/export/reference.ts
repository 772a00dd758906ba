// The step and the reset that every code target implements, in double precision. Test vectors come from it.
import { clamp, dot, range } from '../base/numbers.ts';
import { steadyGain, type Realization } from './realization.ts';
import type { Limits } from './target.ts';

export interface RunningController {
  /** Loads the states as if the error had stood for long, with the integrators making up this command. */
  reset(error: readonly number[], command: readonly number[]): void;
  step(error: readonly number[]): number[];
}

/** Starts at rest. */
export function runningController(
  { outputs, cascades, shared, restart }: Realization,
  limits: Limits | null,
): RunningController {
  const [A, B, C, R] = [shared.A, shared.B, shared.C, restart].map((M) => M.toRows());
  const states = cascades.map(({ sections }) => sections.map(() => [0, 0]));
  let held = A.map(() => 0);

  function passed(error: readonly number[], isSettled: boolean): number[] {
    const totals = range(outputs).map(() => 0);
    cascades.forEach(({ input, output, gain, sections }, path) => {
      totals[output] += sections.reduce((x, section, k) => {
        const [{ origin, b0, b1, b2, a1, a2 }, s] = [section, states[path][k]];
        if (isSettled) {
          const y = steadyGain(section) * x;
          [s[0], s[1]] = [y - b0 * x, origin === 1 ? a1 * y - b1 * x : b2 * x - a2 * y];
          return y;
        }
        const y = b0 * x + s[0];
        s[0] = origin * s[0] + (b1 * x - a1 * y + s[1]);
        s[1] = origin * s[1] + (b2 * x - a2 * y);
        return y;
      }, gain * error[input]);
    });
    return totals;
  }

  return {
    reset(error, command) {
      const missing = passed(error, true).map((steady, i) => command[i] - steady);
      held = R.map((row) => dot(row, missing));
    },
    step(error) {
      const wanted = passed(error, false).map((total, i) => total + dot(C[i], held));
      const command = wanted.map((value, i) => (limits ? clamp(value, ...limits[i]) : value));
      held = held.map((state, k) => {
        const increment = dot(B[k], error) + dot(A[k], held);
        // Conditional integration: a state stands still while it would push a command further past its limit.
        const windsUp = wanted.some((value, i) => (value - command[i]) * C[i][k] * increment > 0);
        return windsUp ? state : state + increment;
      });
      return command;
    },
  };
}
