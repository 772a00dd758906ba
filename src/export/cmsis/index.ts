// The target `cmsis`: single-precision biquads for Arm's CMSIS-DSP.
import { largest, sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { moduleFileNames, moduleFiles } from '../c-module.ts';
import { operationsOf, sectionCount } from '../realization.ts';
import { systemOfSections } from '../rounded.ts';
import { impulse, peakOf, through } from '../section-gain.ts';
import type { Section } from '../sections.ts';
import { COMPENSATING_ADDITIONS } from '../single-precision.ts';
import type { Built, ExportJob, Target } from '../target.ts';
import { selfTestTolerance, testVectors } from '../test-vectors.ts';
import { cmsisCode, literal } from './c-code.ts';
import { ARITHMETIC, stagesOf, type Stages } from './stages.ts';

/** Of a stage's signals: what the roundings of one sample add up to. */
const ROUNDING = 2 ** -23;
/** Beyond this share of the signals, it is worth a warning. */
const COARSE = 1e-3;

/** From a rounding error at the stage's output, to that output. */
const roundingPath = (section: Section): Section => ({ ...section, b0: 1, b1: 0, b2: 0 });

/** What the feedback of the stages can make of their rounding, along the worst path. */
const worstRounding = ({ cascades }: Stages, gainOf: (path: Section) => number): number =>
  ROUNDING *
  largest([0, ...cascades.map(({ sections }) => sum(sections.map(roundingPath).map(gainOf)))]);

function warningsOf(stages: Stages): string[] {
  // The loop takes up what an integrator gathers, so only the pole beside it counts.
  const share = worstRounding(stages, (path) =>
    stages.isIntegrating ? 1 / (1 - Math.abs(path.a2)) : peakOf(through(path, impulse(1, [path]))),
  );
  return share > COARSE
    ? [
        `Poles near the unit circle can amplify the biquads' rounding to ${figure(100 * share, 2)} % of their signals. Sample more slowly, or take the target c.`,
      ]
    : [];
}

function build(job: ExportJob): Built {
  const stages = stagesOf(job);
  const { multiplications, additions } = operationsOf(stages);
  const [count, states] = [sectionCount(stages.cascades), stages.shared.A.rows];
  const implementation = {
    arithmetic: ARITHMETIC,
    operations: {
      multiplications: multiplications - stages.cascades.filter(({ gain }) => gain === 1).length,
      // A usual biquad has two additions fewer than the delta form.
      additions: additions - 2 * count + COMPENSATING_ADDITIONS * states,
    },
  };
  const { errors, commands } = testVectors(job, stages);
  const { peaks } = testVectors({ ...job, limits: null }, stages);
  const drift = worstRounding(stages, (path) => {
    const samples = Float64Array.from(errors, (_, k) => Number(k === 0));
    return peakOf({ ...through(path, { samples, tail: 0 }), tail: 0 });
  });
  const files = moduleFiles(job, {
    ...implementation,
    ...cmsisCode(stages, `${job.prefix}_cmsis`, job.limits),
    suffix: 'cmsis',
    remarks: [
      'Link with CMSIS-DSP. The state points into itself, so do not copy or move it once it is started.',
    ],
    includes: ['#include "arm_math.h"'],
    macros: [['STAGES', String(count)]],
    type: 'float32_t',
    takesOverCommand: stages.isIntegrating || stages.restart.maxAbs() > 0,
    vectors: errors.map((error, k) => [error.map(literal), commands[k].map(literal)]),
    tolerances: peaks.map((peak) => literal(peak * (selfTestTolerance.float + drift))),
  });
  return {
    ...implementation,
    ...{ files, rounded: systemOfSections(stages), warnings: warningsOf(stages) },
  };
}

export const cmsisTarget: Target = {
  fileNames: moduleFileNames('cmsis'),
  build,
};
