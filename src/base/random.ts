import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

export interface Random {
  uniform(low?: number, high?: number): number;
  normal(): number;
}

/** The same seed gives the same sequence on every platform. */
export function seededRandom(seed: number): Random {
  const generator = mersenne(seed);
  const uniform = (low = 0, high = 1): number => low + (high - low) * uniformFloat64(generator);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
