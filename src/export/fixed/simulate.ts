// The fixed-point controller, bit for bit as its C code runs. Errors and commands are counts.
import type { RunningController } from '../reference.ts';
import { LOW_BITS, SUM_BITS, type Factor, type FixedProgram } from './program.ts';

export interface FixedSimulation extends RunningController {
  /** How often a node, a state or a sum has saturated. Limits on the commands do not count. */
  readonly overflows: () => number;
}

const size = (value: bigint): bigint => (value < 0n ? -value : value);
const sign = (value: bigint): number => Math.sign(Number(value));

/** Starts at rest. */
export function fixedSimulation(program: FixedProgram): FixedSimulation {
  const { wordLength, paths, commands, A, B, C, restart } = program;
  const states = paths.map(({ sections }) => sections.map(() => [0n, 0n]));
  let held = A.map(() => 0n);
  let overflows = 0;

  function saturated(value: bigint, bits: number): bigint {
    const most = (1n << BigInt(bits - 1)) - 1n;
    if (size(value) <= most) return value;
    overflows++;
    return value < 0n ? -most : most;
  }

  /** value / 2^shift, with halves away from zero. */
  function shifted(value: bigint, shift: number): bigint {
    if (shift <= 0) return saturated(value << BigInt(-shift), SUM_BITS);
    const rounded = ((size(value) >> BigInt(shift - 1)) + 1n) >> 1n;
    return value < 0n ? -rounded : rounded;
  }

  const wide = (value: bigint): bigint => saturated(value, 2 * wordLength);
  const upper = (value: bigint): bigint => saturated(shifted(value, LOW_BITS), SUM_BITS - LOW_BITS);
  const plus = (total: bigint, { mantissa, shift }: Factor, value: bigint): bigint =>
    saturated(total + shifted(BigInt(mantissa) * value, shift), SUM_BITS);
  const plusAll = (start: bigint, row: readonly Factor[], values: readonly bigint[]): bigint =>
    row.reduce((total, factor, k) => plus(total, factor, values[k]), start);

  function passed(error: readonly bigint[], isSettled: boolean): bigint[] {
    const totals = commands.map(() => 0n);
    paths.forEach(({ input, output, gain, sections }, path) => {
      const last = sections.reduce((x, section, k) => {
        const [{ origin, shift, steady }, s] = [section, states[path][k]];
        const [b0, b1, b2, a1, a2] = (['b0', 'b1', 'b2', 'a1', 'a2'] as const).map((name) =>
          BigInt(section[name]),
        );
        if (isSettled) {
          const y = saturated(plus(0n, steady, x), wordLength);
          s[0] = wide((y << BigInt(shift)) - b0 * x);
          s[1] = origin === 1 && a2 !== 0n ? a1 * y - b1 * x : b2 * x - a2 * y;
          return y;
        }
        const exact = wide(b0 * x + s[0]);
        const y = saturated(shifted(exact, shift), wordLength);
        const rest = saturated(exact - (y << BigInt(shift)), wordLength);
        const fed = (b: bigint, a: bigint): bigint =>
          wide(b * x - a * y - shifted(a * rest, shift));
        s[0] = wide(BigInt(origin) * s[0] + wide(fed(b1, a1) + s[1]));
        s[1] = wide(BigInt(origin) * s[1] + fed(b2, a2));
        return y;
      }, error[input]);
      totals[output] = plus(totals[output], gain, last);
    });
    return totals;
  }

  return {
    overflows: () => overflows,
    reset(error, command) {
      const missing = passed(error.map(BigInt), true).map((steady, i) =>
        upper(saturated(shifted(BigInt(command[i]), -commands[i].shift) - steady, SUM_BITS)),
      );
      held = restart.map((row) => plusAll(0n, row, missing));
    },
    step(counts) {
      const [error, seen] = [counts.map(BigInt), held.map(upper)];
      const wanted = passed(error, false).map((total, i) =>
        shifted(plusAll(total, C[i], seen), commands[i].shift),
      );
      const excess = commands.map(({ low, high }, i) => +(wanted[i] > high) - +(wanted[i] < low));
      held = held.map((state, k) => {
        const increment = plusAll(plusAll(0n, B[k], error), A[k], seen);
        const windsUp = excess.some((side, i) => side * C[i][k].mantissa * sign(increment) > 0);
        return windsUp ? state : saturated(state + increment, SUM_BITS);
      });
      return commands.map(({ low, high }, i) => [low, Number(wanted[i]), high][excess[i] + 1]);
    },
  };
}
