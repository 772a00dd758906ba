// Minimizes a linear cost under matrix inequalities that hold throughout an uncertainty set (thesis chapter 6).
import { InputError } from '../../base/errors.ts';
import { realAlgebra } from '../../base/expression.ts';
import { limits } from '../../base/limits.ts';
import type { Monitor } from '../../base/monitor.ts';
import { dot, largest, range, sum } from '../../base/numbers.ts';
import type { ProofOf } from '../../certify/checker/certificate.ts';
import { flawIn } from '../../certify/checker/index.ts';
import { requireRanges } from '../../certify/polynomial-minimum.ts';
import { MARGINS, rungsOf } from '../../sos/ladder.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram } from '../../sos/program.ts';
import { compactSize, describeSize, type RelaxationSize } from '../../sos/size.ts';
import { requireShape } from '../model/formulas.ts';
import { regionOf } from '../model/region.ts';
import { SearchSet } from '../model/search.ts';
import { robustConstraints } from './constraints.ts';
import { compilePencil, pencilEvaluator } from './pencil.ts';
import { solveScenarios, type Scenarios } from './scenarios.ts';
import type { RobustSdp } from './settings.ts';

type Proof = ProofOf<'robust-feasibility'>;

export interface RobustOptimum {
  readonly set: SearchSet;
  readonly found: Scenarios;
  readonly proof: Proof | undefined;
  /** Each degree that was tried, with its proven bound. */
  readonly rungs: { degree: number; bound: number | null }[];
}

const DEGREES = 6;
/** Of the terms of the cost: a gap that is not worth a higher degree, and room for the checker's rounding. */
const [CLOSED_GAP, ROOM] = [1e-4, 1e-12];

function requireSmall({ positive, unknowns }: RobustSdp): void {
  const entries = sum(positive.map(({ length }) => length ** 2));
  const coefficients = unknowns.length * entries;
  if (entries > limits.robustSdpEntries)
    throw new InputError(
      `The matrices of "positive" have ${entries} entries in all, and the limit is ${limits.robustSdpEntries}: use fewer or smaller ones.`,
    );
  if (coefficients > limits.robustSdpCoefficients)
    throw new InputError(
      `The entries of "positive" times the unknowns come to ${coefficients}, and the limit is ${limits.robustSdpCoefficients}: use fewer of either.`,
    );
}

export function solveRobustSdp(problem: RobustSdp, monitor: Monitor = {}): RobustOptimum {
  const { unknowns, minimize, method = 'direct' } = problem;
  requireSmall(problem);
  const set = new SearchSet(regionOf(problem));
  const { region, domain } = set;
  requireRanges([...region.parameters, ...unknowns.map((name) => ({ name }))]);
  const matrices = problem.positive.map((formulas, k) =>
    requireShape(formulas, `Matrix ${k + 1} of "positive"`, formulas.length, formulas.length),
  );
  const cost = compilePencil(minimize, [], unknowns, realAlgebra)([]);
  if (!cost.every(Number.isFinite)) throw new InputError('The cost divides by zero.');
  monitor.onProgress?.({ stage: 'Searching for the worst case' });
  const found = solveScenarios(
    cost,
    matrices.map((formulas) => pencilEvaluator(formulas, region.parameters, unknowns)),
    set,
    monitor,
  );
  const constraints = matrices.map((formulas, k) =>
    robustConstraints[method](formulas, unknowns, set, found.scales[k]),
  );
  const least = largest([1, ...constraints.map(({ leastDegree }) => leastDegree)]);
  if ((problem.degree ?? least) < least)
    throw new InputError(`The degree must be at least that of the problem, ${least}.`);
  const termsOf = (values: readonly number[]): number =>
    dot(cost.map(Math.abs), [1, ...values.map(Math.abs)]);

  function sizeAt(degree: number): RelaxationSize {
    const costs = constraints.map((constraint) => constraint.cost(degree));
    return compactSize(
      domain,
      costs.flatMap(({ conditions }) => conditions),
      unknowns.length + sum(costs.map(({ free }) => free)),
    );
  }

  function prove(degree: number): Proof | undefined {
    for (const margin of MARGINS) {
      const program = new SosProgram(domain, { isCompact: true });
      const y = unknowns.map(() => program.scalar());
      const readers = constraints.map((constraint) =>
        constraint.require(program, y, { degree, margin }),
      );
      const solution = program.maximize(
        Polynomial.of(0).plus(...y.map((one, k) => one.scaled(-cost[k + 1]))),
        { shouldStop: monitor.shouldStop },
      );
      if (solution.status !== 'solved') return undefined;
      const values = y.map((one) => solution.valueOf(one).at([]).data[0]);
      const proof = {
        ...({ claim: 'robust-feasibility', method } as const),
        upperBound: dot(cost, [1, ...values]) + ROOM * (termsOf(values) || 1),
        problem: { unknowns, minimize, positive: constraints.map(({ matrix }) => matrix), region },
        evidence: { values, constraints: readers.map((read) => read(solution)) },
      };
      if (flawIn(proof) === null) return proof;
    }
    return undefined;
  }

  const ladder = {
    degrees: range(DEGREES).map((k) => least + k),
    sizeAt,
    advice: 'Use fewer parameters or smaller matrices, or try the other method.',
  };
  const rungs: RobustOptimum['rungs'] = [];
  let best: Proof | undefined;
  for (const { degree, size, isLastResort } of rungsOf(ladder, problem)) {
    const isClosed = best && best.upperBound - found.value <= CLOSED_GAP * termsOf(found.values);
    if (isClosed || (isLastResort && best) || monitor.shouldStop?.()) break;
    monitor.onProgress?.({ stage: `${method}, degree ${degree}: ${describeSize(size)}` });
    const proof = prove(degree);
    rungs.push({ degree, bound: proof?.upperBound ?? null });
    if (proof && proof.upperBound < (best?.upperBound ?? Infinity)) best = proof;
  }
  return { set, found, proof: best, rungs };
}
