import { expect, test } from 'vitest';
import { latestOnly } from '../../renderer/state/latest-only.ts';
import { reusing } from '../../renderer/state/reuse.ts';
import { withGoal } from '../../renderer/steps/goals/goal-edits.ts';
import { worstMargins } from '../../renderer/steps/verify/margins.ts';
import { parseNumber } from '../../renderer/ui/format.ts';

test.each([
  ['4k', 4000],
  [' 4 000 ', 4000],
  ['−2.5e-3', -0.0025],
  ['0,125', 0.125],
  ['.5', 0.5],
  ['4,000', undefined],
  ['', undefined],
  ['1e999', undefined],
  ['0x10', undefined],
  ['1.2.3', undefined],
])('"%s" is read as %s', (text, value) => expect(parseNumber(text)).toBe(value));

test('a new state keeps the parts that did not change', () => {
  const before = { runs: [{ id: 1 }], goals: { hz: [60] }, gone: 1 };
  const next = { runs: [{ id: 1 }, { id: 2 }], goals: { hz: [60] } };
  const merged = reusing(before, next);
  expect(merged).toEqual(next);
  expect(merged.goals).toBe(before.goals);
  expect(merged.runs[0]).toBe(before.runs[0]);
  expect(reusing({ a: [] }, { a: {} })).toEqual({ a: {} });
});

test('of the inputs that come during a call, only the latest is sent', async () => {
  const sent = [];
  const queue = latestOnly(async (input) => void sent.push(input));
  [1, 2, 3].forEach(queue.send);
  await expect.poll(() => sent).toEqual([1, 3]);
});

test('the bandwidth of one axis takes its own integrator along', () => {
  expect(withGoal({ bandwidthHz: [100], integratorHz: [10] }, 2, 1, 'bandwidthHz', 50)).toEqual({
    bandwidthHz: [100, 50],
    integratorHz: [10, 5],
  });
});

test('each margin is judged on the case where it is worst', () => {
  const checked = (sensitivityPeakDb, phaseMarginDegrees, gainMarginDb) => ({
    margins: {
      stable: true,
      sensitivityPeakDb,
      axes: [{ phaseMarginDegrees, gainMarginDb, gainReductionMarginDb: null }],
    },
  });
  const required = { sensitivityPeakDb: 7.5, phaseMarginDegrees: 30, gainMarginDb: 6 };
  const worst = worstMargins({ cases: [checked(7, 40, null), checked(6, 28, 9)] }, required);
  expect(worst.map(({ value, passes }) => [value, passes])).toEqual([
    [7, true],
    [28, false],
    [9, true],
    [null, true],
  ]);
});
