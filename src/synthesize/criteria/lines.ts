// A criterion on frequency lines, which needs no model: γ on measured responses, or a limit on the sampled loop.
import { largest, sum, toHz, toRadPerSecond } from '../../base/numbers.ts';
import { complex } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { mergedGrids } from '../../lti/root-grid.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { realized } from '../../specify/structures/structure.ts';
import { logNorm, type Assessment, type CriterionKind } from './criterion.ts';
import { loopNorm } from './grid-objective.ts';
import { prepareSurvey } from './line-survey.ts';
import { loopOnLines, readerOf, type Probe, type Reading } from './probes.ts';
import { changeFrom, runningController, type Implementation } from './running-controller.ts';
import { responseAt, turnsOf, type TabulatedPlant } from './tabulated.ts';

/** The highest reading of any probe on any plant. */
export interface LinesCriterion extends Implementation {
  readonly kind: 'lines';
  readonly tables: readonly TabulatedPlant[];
  readonly probes: readonly Probe[];
  /** The figure is raised to this. Below 1, a limit gives way to the others. */
  readonly power?: number;
}

interface LinesAssessment extends Assessment {
  /** For each plant, the lines that the next round works on. */
  readonly thinnedHz?: readonly (readonly number[])[];
}

/**
 * A sampled loop that is unstable counts as breaking its limit at least this far. It is not ruled out, as
 * its continuous form may be all that there is to report.
 */
const UNSTABLE_EXCESS = 10;

const surveys = new WeakMap<LinesCriterion, ReturnType<typeof prepareSurvey>[]>();

function assess(spec: LinesCriterion, K: ContinuousSystem): Required<LinesAssessment> {
  const { tables, probes, units, sampling, power = 1 } = spec;
  const prepared = surveys.get(spec) ?? tables.map((table) => prepareSurvey(table, probes, units));
  surveys.set(spec, prepared);
  const controller = runningController(K, spec);
  const featuresHz = controller.featuresHz();
  const found = prepared.map((survey) => survey(controller, featuresHz));
  const peaks = found
    .flatMap((survey) => survey.peaks)
    .map(({ hz, gain }) => ({ gain, radPerSecond: toRadPerSecond(hz) / units.radPerSecond }));
  const highest = largest([0, ...peaks.map(({ gain }) => gain)]);
  const ifUnstable =
    sampling && peaks.length > 0 ? UNSTABLE_EXCESS * Math.max(1, highest) : Infinity;
  return {
    gamma: found.every(({ isStable }) => isStable) ? highest ** power : ifUnstable,
    peaks,
    // Lines show no poles. The peaks stand in for them, as places for a larger controller's new ones.
    poles: peaks.map(({ radPerSecond }) => complex(-radPerSecond)),
    thinnedHz: found.map((survey) => survey.thinnedHz),
  };
}

/** The logarithm of a reading's p-norm under a change of the controller, and its slopes. */
function normOf(
  { value, factors }: Reading,
  p: number,
): (change: ComplexStack) => { value: number; slopes: ComplexStack } {
  const { left, inner, right } = factors();
  const P = ComplexStack.blocks([
    [value, left],
    [right, inner],
  ]);
  const m = inner.rows;
  return ({ data }) => {
    const norm = loopNorm([value.columns, value.rows, m, m], P.data, data, p);
    return { value: norm.value, slopes: new ComplexStack(m, m, norm.slopes) };
  };
}

export const lines: CriterionKind<LinesCriterion> = {
  assess,
  surrogate(spec, around, { assessment, peakFrequencies }, p) {
    const { tables, probes, units, power = 1 } = spec;
    const K = realized(around);
    const thinnedHz = (assessment as LinesAssessment).thinnedHz ?? assess(spec, K).thinnedHz;
    const controller = runningController(K, spec);
    const peaksHz = peakFrequencies.map((peak) => toHz(peak * units.radPerSecond));
    // All plants share the lines, so that the controller's response is found once.
    const gridHz = mergedGrids(...thinnedHz, peaksHz);
    const changeAt = changeFrom(around, spec, gridHz);
    const cases = tables.map(({ response }, k) => {
      const [own, { frequencyHz }] = [new Set([...thinnedHz[k], ...peaksHz]), response];
      const [lowHz, highHz] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]];
      const places = gridHz.flatMap((hz, place) =>
        own.has(hz) && hz >= lowHz && hz <= highHz ? place : [],
      );
      const ownHz = places.map((place) => gridHz[place]);
      const loop = loopOnLines(ownHz, responseAt(response, ownHz), controller.at(ownHz));
      const norms = probes.map((probe) => normOf(readerOf(probe, units, ownHz)(loop), p));
      return { places, SG: loop.SG, norms };
    });
    return {
      evaluate(parameters) {
        const response = changeAt(parameters);
        const terms = cases.flatMap(({ places, norms }) => {
          const change = response.change.pick(places);
          return norms.map((norm) => ({ places, ...norm(change) }));
        });
        const { value, shares, total } = logNorm(terms, p);
        return {
          value: power * value,
          gradient() {
            const all = ComplexStack.zeros(
              gridHz.length,
              units.controls.length,
              units.controls.length,
            );
            terms.forEach(({ places, slopes }, k) =>
              all.addAt(places, slopes, (power * shares[k]) / total),
            );
            return response.gradient(all);
          },
        };
      },
      // The loop gains no unstable pole while det(I + S·G·ΔK) does not wind. All lines confirm it later.
      isAdmissible(parameters) {
        const { change } = changeAt(parameters);
        return cases.every(({ places, SG }) => {
          const { determinants } = SG.times(change.pick(places)).shifted(complex(1)).inverted();
          return Math.abs(sum(turnsOf([complex(1), ...determinants]))) < Math.PI / 2;
        });
      },
    };
  },
};
