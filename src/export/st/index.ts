// The controller as IEC 61131-3 structured text.
import { operationsOf, realize, sectionCount, type Realization } from '../realization.ts';
import { systemOfSections, withRoundedCoefficients } from '../rounded.ts';
import { aboutLines, fileText } from '../script-text.ts';
import { COMPENSATING_ADDITIONS } from '../single-precision.ts';
import type { Operations, Target } from '../target.ts';
import { testVectors } from '../test-vectors.ts';
import { harmless, realType } from './dialect.ts';
import { blockName, functionBlock } from './function-block.ts';
import { selfTestProgram } from './self-test.ts';

/** Unlike the reference step, a usual biquad does not add to its states. */
function operationsIn(realization: Realization, isCompensated: boolean): Operations {
  const { cascades, shared } = realization;
  const { multiplications, additions } = operationsOf(realization);
  const deltas = cascades.flatMap(({ sections }) => sections).filter(({ origin }) => origin).length;
  const carries = isCompensated ? COMPENSATING_ADDITIONS * (2 * deltas + shared.A.rows) : 0;
  const spared = 2 * (sectionCount(cascades) - deltas);
  return { multiplications, additions: additions - spared + shared.A.rows + carries };
}

export const structuredTextTarget: Target = {
  fileNames: ['controller.st'],
  build(job) {
    const type = realType(job.precision);
    const exact = realize(job.discrete);
    const held = withRoundedCoefficients(exact, type.round);
    const isSingle = job.precision === 'float';
    const implementation = {
      arithmetic: `${isSingle ? 'single' : 'double'} precision (${type.name})`,
      operations: operationsIn(held, isSingle),
      rounded: systemOfSections(held),
    };
    const text = fileText(
      '(*',
      aboutLines(job, implementation, ' ').map(harmless),
      '',
      `  Call an instance of ${blockName(job)} once per sample, from a cyclic task with that period.`,
      isSingle ? '  The sums carry their rounding errors along: do not simplify them.' : [],
      '*)',
      functionBlock(job, held, type),
      '',
      selfTestProgram(job, testVectors(job, exact), type),
    );
    return { ...implementation, files: [{ name: 'controller.st', text }] };
  },
};
