// Borchers's SDPLIB 1.2, against its published values.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { solveConic } from '../../src/conic/solve.ts';
import { readSdpa } from '../../src/formats/sdpa.ts';
import { outsidePath } from '../support/outside.ts';

it('gives every published value to its printed digits, or 1e-6', (context) => {
  const bytesOf = (name) => readFileSync(outsidePath(context, `sdplib/${name}`));
  const rows = bytesOf('optimal.csv').toString().trim().split(/\r?\n/).slice(1);
  expect(rows.length).toBeGreaterThan(0);
  for (const [name, published] of rows.map((row) => row.split(','))) {
    const { status, value } = solveConic(readSdpa(bytesOf(`${name}.dat-s`), name));
    const [, side] = /^(primal|dual) infeasible$/.exec(published) ?? [];
    expect(status, name).toMatch(side ? `infeasible-${side}` : /^optimal/);
    if (side) continue;
    const [, decimals, exponent] = /\.(\d+)e(.+)$/.exec(published);
    const allowed = Math.max(0.5 * 10 ** (exponent - decimals.length), 1e-6 * Math.abs(published));
    expect(Math.abs(value - published), name).toBeLessThanOrEqual(allowed);
  }
}, 120_000);
