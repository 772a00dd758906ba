import { readFileSync } from 'node:fs';
import { parseDesignFile, runDesignFile } from '../../src/index.ts';

export const example = (name) =>
  JSON.parse(
    readFileSync(new URL(`../../resources/examples/${name}.design.json`, import.meta.url), 'utf8'),
  );

export const run = (file, files = {}) =>
  runDesignFile(parseDesignFile({ version: 1, ...file }, 'study.json'), {
    readFile: (name) => new TextEncoder().encode(JSON.stringify(files[name])),
  });

export const unit = (name, rate?) => ({ name, low: -1, high: 1, ...(rate && { rate }) });

/** A bound that is on the right side of the true value, and near it. */
export const justAbove = (value, share) => ({
  asymmetricMatch: (bound) => bound >= value && bound <= value + share * Math.abs(value),
  toString: () => `just above ${value}`,
});
export const justBelow = (value, share) => ({
  asymmetricMatch: (bound) => bound <= value && bound >= value - share * Math.abs(value),
  toString: () => `just below ${value}`,
});
