import { expect, test } from 'vitest';
import { designOf, formOf, isFormOf } from '../../renderer/steps/uncertainty/form/form.ts';
import { withNewGain, withoutGain } from '../../renderer/steps/uncertainty/form/purified-layout.ts';
import { studyExamples } from '../../src/service/examples.ts';

const example = (name) => studyExamples().find(({ id }) => id === name).design;
const typed = { 'system.A': '-1', parameters: 'a from -1 to 1' };

test.each(studyExamples())('the form of $id loses nothing', ({ design }) => {
  // A single row of a purified design's matrix is left flat.
  const flat = (value) =>
    JSON.parse(JSON.stringify(value), (_key, part) =>
      design.kind === 'purified' &&
      Array.isArray(part) &&
      Array.isArray(part[0]) &&
      part.length === 1
        ? part[0]
        : part,
    );
  expect(designOf(design.kind, formOf(design))).toMatchObject(flat(design));
  expect(isFormOf(design, formOf(design))).toBe(true);
  expect(isFormOf(design, { ...formOf(design), timeLimit: '3' })).toBe(false);
});

test.each([
  [
    '[0 1; -5 -2]',
    [
      [0, 1],
      [-5, -2],
    ],
  ],
  [
    '0, 1\n−5 - a, -2',
    [
      [0, 1],
      ['-5 - a', -2],
    ],
  ],
  ['1 -a', [['1 -a']]],
])('%j is a matrix', (text, A) => {
  expect(designOf('robust', { ...typed, 'system.A': text }).system.A).toEqual(A);
});

test.each([
  ['robust', { 'system.A': ' ' }, /^A is empty/],
  ['robust', { 'system.A': '1,,2' }, /^A: An entry is missing/],
  ['robust', { 'system.A': '(a' }, /^A: /],
  ['robust', { parameters: 'a' }, /^Parameters: "a" is no parameter/],
  ['robust-lq', { 'system.B': '1', parameters: 'a from 0 to 1 rate any' }, /takes rates/],
])('a %s study with %j is refused', (kind, changes, message) => {
  expect(() => designOf(kind, { ...typed, ...changes })).toThrow(message);
});

test('a field that the form lacks is refused, not dropped', () => {
  const design = example('helicopter-box');
  expect(() => formOf({ ...design, system: { ...design.system, delay: 1 } })).toThrow(/delay/);
});

test('gains are added and removed with their own fields', () => {
  const form = formOf(example('double-pendulum-step-2'));
  const { gains } = designOf('purified', form);
  expect(designOf('purified', withoutGain(withNewGain(form), 1)).gains).toEqual([
    ...gains.toSpliced(1, 1),
    { kind: 'peak-to-peak', from: 'disturbance', to: 'state' },
  ]);
});
