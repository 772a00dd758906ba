import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { readDesignFile } from '../../src/cli/design-files.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { readBytes } from '../../src/workflow/disk.ts';
import { changedFields, examples, misspelt, samples } from './design-samples.ts';
import { refusal } from './support.ts';

const parse = (value) => parseDesignFile(value, 'f');
const ENUMERATED =
  /^(kind|type|method|problem|objective|response|discretization|frequencyUnit|values|at|to|from|shape|question|norm|bandwidthHz|order|targets)$/;
const ofWords = (change) => (key, value) =>
  ENUMERATED.test(key) && typeof value === 'string' && [key, change(value)];

describe.each([...examples, ...samples])('the design file %s', (_, design) => {
  it('reads with any key or enumerated value in another case', () => {
    const clean = parse(design);
    const changes = [
      (key, value) => [key.toUpperCase(), value],
      (key, value) => [key.toLowerCase(), value],
      ofWords((word) => ` ${word.toUpperCase()}`),
    ];
    for (const change of changes)
      for (const [, changed] of changedFields(design, change))
        expect(parse(changed)).toEqual(clean);
  });

  it('names each misspelt key, with the likely one', () => {
    for (const [[key], changed] of changedFields(design, (key, value) => [misspelt(key), value]))
      expect(refusal(() => parse(changed))).toMatch(
        new RegExp(`"${misspelt(key)}".*did you mean "${key}"\\?$`),
      );
  });

  it('names each misspelt value, with the likely one', () => {
    for (const [[, word], changed] of changedFields(design, ofWords(misspelt)))
      expect(refusal(() => parse(changed))).toContain(
        `"${misspelt(word)}": did you mean "${word}"?`,
      );
  });
});

describe('a design file', () => {
  const fit = { version: 1, kind: 'fit', plant: { file: 'a.csv' } };

  it('leaves out $schema', () => expect(parse({ $schema: 'a.json', ...fit })).toEqual(fit));

  it("keeps the user's own names while it mends the rest", () => {
    const [[, design]] = samples;
    const { kind, ...rest } = design;
    expect(parse({ Kind: kind.toUpperCase(), ...rest })).toEqual(parse(design));
  });

  it.each([
    [{ ...fit, kind: undefined, type: 'fit' }, /"type" is unknown: did you mean "kind"/],
    [{ ...fit, Kind: 'analyze' }, /"kind" and "Kind" are the same: keep one/],
    [{ ...fit, plant: { file: 'a', table: { frequencyUnit: 'mHz' } } }, /not "mHz"/],
    [{ Version: 2 }, /update Loopwright/],
    [[], /must be an object/],
  ])('refuses %j', (value, message) => expect(refusal(() => parse(value))).toMatch(message));

  describe('finds its files', () => {
    const root = mkdtempSync(join(tmpdir(), 'loopwright '));
    afterAll(() => rmSync(root, { recursive: true }));
    const folder = join(root, 'données été'.normalize('NFD'));
    mkdirSync(folder);
    writeFileSync(join(folder, 'Axe é.CSV'), 'found');
    const read = (file) => {
      const path = join(root, 'mon réglage.json');
      writeFileSync(path, JSON.stringify({ ...fit, plant: { file } }));
      return Buffer.from(readBytes(readDesignFile(path).plant.file)).toString();
    };

    it.each([
      'données été/Axe é.CSV',
      'données été/Axe é.CSV'.normalize('NFD'),
      '.\\données été\\Axe é.CSV',
      'DONNÉES ÉTÉ/axe é.csv',
    ])('by the name %s', (file) => expect(read(file)).toBe('found'));

    it('and names one that is missing as it was written', () =>
      expect(refusal(() => read('données été/b.csv'))).toContain(join('données été', 'b.csv')));

    it('but does not choose between two', ({ skip }) => {
      for (const name of ['Two.csv', 'TWO.csv']) writeFileSync(join(root, name), name);
      skip(!readdirSync(root).includes('TWO.csv'), 'the disk ignores letter case');
      expect(read('Two.csv')).toBe('Two.csv');
      expect(refusal(() => read('two.csv'))).toMatch(/could be "TWO.csv" or "Two.csv"/);
    });
  });
});
