import { describe, expect, it } from 'vitest';
import { logSpaced } from '../../src/base/numbers.ts';
import { complex } from '../../src/linalg/complex.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { feedback, series, sideBySide } from '../../src/lti/interconnect.ts';
import { isStable, poles, staticGain, withGains } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { expandChain } from '../../src/specify/chain/expand.ts';
import { givenValues, planChain } from '../../src/specify/chain/plan.ts';
import { fourBlockPlant, fourBlockProblem, withIntegrators } from '../../src/specify/four-block.ts';
import { goalsPerAxis } from '../../src/specify/goals.ts';
import { boundedResponses } from '../../src/specify/hard-limits.ts';
import { chainCandidate } from '../../src/specify/structures/chain.ts';
import { fixedOrderCandidate } from '../../src/specify/structures/fixed-order.ts';
import { pidCandidate } from '../../src/specify/structures/pid.ts';
import { realized } from '../../src/specify/structures/structure.ts';
import { kindOf } from '../../src/synthesize/criteria/index.ts';
import { servoAim } from '../../src/synthesize/criteria/servo-aim.ts';
import { unstablePoleCount } from '../../src/synthesize/criteria/tabulated.ts';
import { tabulate } from '../../src/verify/tabulate.ts';
import { expectMatrix, expectRelative } from '../support/closeness.ts';
import { scalar, tf } from '../support/plants.ts';
import { forSeeds, gaussian, stableSystem } from '../support/random-matrices.ts';

const wide = { stable: true, slowest: 1e-6, leastDamping: 1e-6, fastest: 1e6 };
const assess = (criterion, K) => kindOf(criterion).assess(criterion, K);
const tableOf = (system, ...reach) => tabulate({ model: { system, delay: null } }, 1e-7, ...reach);

/** A stable 2×2 plant near 1/(s + 1), in uneven units. */
function plantNearLag(random) {
  const lags = {
    A: Matrix.identity(2).negated(),
    B: Matrix.identity(2),
    C: Matrix.identity(2).plus(gaussian(random, 2), 0.1),
    D: Matrix.zeros(2),
    Ts: null,
  };
  return withGains(Matrix.diagonal([3, 0.5]), lags, Matrix.diagonal([0.2, 7]));
}

const gentlePid = (random) => ({
  kp: random.uniform(0.5, 1),
  ki: random.uniform(0.1, 0.3),
  kd: random.uniform(0.05, 0.1),
  derivativeFilter: null,
  lowPass: { frequency: random.uniform(5, 8), damping: 0.7 },
  notches: [
    {
      zero: { frequency: 3, damping: 0.1 },
      pole: { frequency: random.uniform(3, 4), damping: 0.4 },
    },
  ],
});
const pids = (random) => pidCandidate([gentlePid(random), gentlePid(random)], wide);

/** Gentle PIs behind a tuned decoupling. */
function chains(random) {
  const lowPass = { type: 'low-pass-1', hz: random.uniform(0.8, 1.2) };
  const values = [
    [1, 0.1],
    [-0.05, 1],
  ];
  const request = {
    kind: 'chain',
    diagonal: [{ type: 'pi', kp: random.uniform(0.5, 1), ki: 0.2 }, lowPass],
    actuatorMatrix: { values, tuned: true },
  };
  const units = { radPerSecond: 1, controls: [1, 1], measurements: [1, 1] };
  const settings = expandChain(request, { controls: 2, measurements: 2 });
  const plan = planChain(settings, { units, Ts: null, sharesIntegral: true });
  return chainCandidate(plan, givenValues(plan), { ...wide, keepsSigns: true });
}

const candidates = {
  'two PIDs': pids,
  'decoupled chains': chains,
  'a fixed order': (random) => fixedOrderCandidate(realized(pids(random)), wide),
};

function setUp(random, goals = {}) {
  const plants = [plantNearLag(random), plantNearLag(random)];
  const problem = fourBlockProblem(
    plants,
    goalsPerAxis({ bandwidthHz: [0.15, 0.2], scale: [1, 4], ...goals }, 2),
  );
  const onModels = {
    kind: 'hinf',
    plants: problem.models.map((G) => fourBlockPlant(G, problem.axes)),
  };
  const [direct] = servoAim(problem, onModels, {
    measured: plants.map((G) => tableOf(G, 10, 1e5)),
  });
  const limit = (one, { method = 'tustin', isMapped = false, crossoversHz } = {}) =>
    servoAim(problem, onModels, {
      limited: {
        tables: plants.map((G) => tableOf(G, 5)),
        sampling: { Ts: 0.1, method },
        isMapped,
        limits: one ? [{ ...one, tightening: 1 }] : [],
        crossoversHz,
      },
    })[1];
  return { onModels, direct, limit };
}

const points = [
  { hz: 0.02, db: -10 },
  { hz: 2, db: 3 },
];
const criteria = {
  'γ on lines': ({ direct }) => direct,
  'a sensitivity peak': ({ limit }) => limit({ kind: 'maxSensitivityDb', limit: 3 }),
  'the same behind a first-order hold': ({ limit }) =>
    limit({ kind: 'maxSensitivityDb', limit: 3 }, { method: 'foh' }),
  'a gain margin': ({ limit }) => limit({ kind: 'minGainMarginDb', limit: 8 }),
  'a phase margin': ({ limit }) => limit({ kind: 'minPhaseMarginDegrees', limit: 50 }),
  'a decay rate': ({ limit }) => limit({ kind: 'minDecayRate', limit: 0.5 }),
  'a sampled decay rate': ({ limit }) =>
    limit({ kind: 'minDecayRate', limit: 0.5 }, { isMapped: true }),
  'a crossover': ({ limit }) => limit(undefined, { crossoversHz: [0.3, 0.4] }),
  'a bound on one entry': ({ limit }) =>
    limit({ kind: 'bound', response: 'T', entry: [1, 2], points }),
  ...Object.fromEntries(
    boundedResponses.map((response) => [
      `a bound on ${response}`,
      ({ limit }) => limit({ kind: 'bound', response, points }),
    ]),
  ),
};

function surrogateAround(criterion, candidate, p) {
  const assessment = assess(criterion, realized(candidate));
  const peakFrequencies = assessment.peaks.map((peak) => peak.radPerSecond);
  return kindOf(criterion).surrogate(criterion, candidate, { assessment, peakFrequencies }, p);
}

describe.each(Object.entries(criteria))('%s', (_, make) => {
  it.each(Object.keys(candidates))('has the gradient of finite differences for %s', (name) => {
    forSeeds(
      (random) => {
        const candidate = candidates[name](random);
        const { evaluate } = surrogateAround(make(setUp(random)), candidate, 6);
        const x = candidate.parameters.map((value) => value + 0.003 * random.normal());
        const moved = (k, step) =>
          evaluate(x.map((value, j) => value + (j === k ? step : 0))).value;
        const differences = x.map((__, k) => (moved(k, 1e-6) - moved(k, -1e-6)) / 2e-6);
        expect(Matrix.row(differences).norm()).toBeGreaterThan(1e-3);
        expectMatrix(Matrix.row(evaluate(x).gradient()), Matrix.row(differences), 1e-4);
      },
      { runs: 1 },
    );
  });

  it('is foreseen for a nearby controller', () => {
    forSeeds(
      (random) => {
        const [criterion, candidate] = [make(setUp(random)), pids(random)];
        const x = candidate.parameters.map((value) => value + 0.02 * random.normal());
        const foreseen = Math.exp(surrogateAround(criterion, candidate, 1e7).evaluate(x).value);
        expectRelative(foreseen, assess(criterion, candidate.structure.realize(x)).gamma, 1e-3);
      },
      { runs: 2 },
    );
  });
});

it.each([{}, { problem: 'mixed-sensitivity' }, { integratorHz: [0] }])(
  'γ on the lines of a model is its H∞ norm, with the goals %j',
  (goals) => {
    forSeeds(
      (random) => {
        const { onModels, direct } = setUp(random, goals);
        const K = goals.integratorHz
          ? staticGain(Matrix.diagonal([0.7, 0.4]), null)
          : realized(pids(random));
        expectRelative(assess(direct, K).gamma, assess(onModels, K).gamma, 1e-4);
      },
      { runs: 3 },
    );
  },
);

it('the Nyquist criterion counts what the eigenvalues show, with integrators and unstable or undamped poles', () => {
  const factors = [
    tf([1], [1, 0]),
    tf([1, 1], [1, 0, 0]),
    tf([1], [1, -0.5]),
    tf([1, 1], [1, 0, 2]),
    tf([1], [1, -0.2, 3]),
  ];
  const counts = new Set();
  forSeeds(
    (random, n) => {
      const L = series(stableSystem(random, n), factors[n - 1]);
      const { response, notStablePoles } = tableOf(L, 100);
      const frequencyHz = [
        ...new Set([...response.frequencyHz, ...logSpaced(1e-3, 10, 4000)]),
      ].sort((a, b) => a - b);
      const { values } = systemResponse(L, frequencyHz);
      const determinants = frequencyHz.map((_, k) => complex(1 + values[2 * k], values[2 * k + 1]));
      const unstable = poles(feedback(L, staticGain(scalar(1), null))).filter(
        ({ re }) => re > 0,
      ).length;
      expect(unstablePoleCount(frequencyHz, determinants, notStablePoles)).toBe(unstable);
      counts.add(unstable);
    },
    { runs: 30, maxSize: factors.length },
  );
  expect([...counts]).toEqual(expect.arrayContaining([0, 1, 2]));
});

describe('between coarse lines', () => {
  // Six lines a decade: the features below are a thousand times narrower than a gap.
  const G = tf([1], [1, 1, 0]);
  const problem = fourBlockProblem([G], goalsPerAxis({ bandwidthHz: [0.1] }, 1));
  const onModels = { kind: 'hinf', plants: [fourBlockPlant(problem.models[0], problem.axes)] };
  const measured = [{ response: systemResponse(G, logSpaced(1e-6, 1e4, 61)), notStablePoles: [] }];
  const [direct] = servoAim(problem, onModels, { measured });
  const filtered = (at, zeroDamping, poleDamping) =>
    series(
      sideBySide(staticGain(scalar(0.8), null), staticGain(scalar(0.1), null)),
      tf([1], [0.05, 1]),
      tf([1, 2 * zeroDamping * at, at ** 2], [1, 2 * poleDamping * at, at ** 2]),
    );
  const isLoopStable = (K) => isStable(feedback(problem.models[0], withIntegrators(K)));
  const plain = assess(direct, filtered(1, 0.5, 0.5)).gamma;

  it.each([
    ['a notch', 0.83, 1e-4, 4e-4],
    ['a peak', 3.9, 1e-3, 2e-4],
  ])('%s of the controller cannot hide', (_, ...filter) => {
    const K = filtered(...filter);
    expect(isLoopStable(K)).toBe(true);
    expect(assess(direct, K).gamma).toBeGreaterThan(1.3 * plain);
    expectRelative(assess(direct, K).gamma, assess(onModels, K).gamma, 0.02);
  });

  it('nor can a peak that makes the loop unstable', () => {
    const K = filtered(3.9, 1e-2, 1e-4);
    expect(isLoopStable(K)).toBe(false);
    expect(assess(direct, K).gamma).toBe(Infinity);
  });
});
