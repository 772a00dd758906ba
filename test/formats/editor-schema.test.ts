import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { Command } from 'commander';
import { describe, expect, it, vi } from 'vitest';
import { addSchema } from '../../src/cli/commands/schema.ts';
import { DESCRIPTIONS } from '../../src/workflow/editor-schema/descriptions.ts';
import { editorSchema } from '../../src/workflow/editor-schema/index.ts';
import { changedFields, examples, misspelt, samples } from './design-samples.ts';

const shipped = JSON.parse(
  readFileSync(new URL('../../resources/design.schema.json', import.meta.url), 'utf8'),
);
const isValid = new Ajv({ strictKeywords: true }).compile(shipped);

describe('the schema for editors', () => {
  it('is current: else run node scripts/make-schema.ts', () =>
    expect(shipped).toEqual(editorSchema()));

  it('is what the command prints, in ASCII', () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    const program = new Command();
    addSchema(program);
    program.parse(['schema'], { from: 'user' });
    const [[text]] = log.mock.calls;
    log.mockRestore();
    expect(JSON.parse(text)).toEqual(shipped);
    expect(text).not.toMatch(/[^\n -~]/);
  });

  it('describes every key, and uses every description', () => {
    const fields = Object.values(shipped.definitions).flatMap(({ properties }) =>
      Object.entries(properties),
    );
    expect(fields.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
    const used = new Set(fields.map(([, { description }]) => description));
    expect(Object.keys(DESCRIPTIONS).filter((key) => !used.has(DESCRIPTIONS[key]))).toEqual([]);
  });

  it.each([...examples, ...samples])('passes %s, but with no key misspelt', (_, design) => {
    expect(isValid({ $schema: './design.schema.json', ...design })).toBe(true);
    for (const [[key], changed] of changedFields(design, (key, value) => [misspelt(key), value]))
      expect(isValid(changed), key).toBe(false);
  });

  it("knows a model's keys", () => {
    const [[, design]] = samples;
    expect(isValid({ ...design, start: { controller: { tf: '1/s', note: 'a' } } })).toBe(true);
    expect(isValid({ ...design, start: { controller: { ft: '1/s' } } })).toBe(false);
  });
});
