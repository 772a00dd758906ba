import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PLAIN_PROGRAM } from '../support/programs.ts';
import { appForTest, choose, figure, goTo, openExample, stateOf, type } from './drive.ts';

it('solves an SDPA file', async () => {
  const app = await appForTest();
  const { page, home } = app;
  await openExample(page);
  await goTo(page, 'Programs');
  writeFileSync(join(home, 'program.dat-s'), PLAIN_PROGRAM);
  await type(page, 'Tolerance', '1e-9');
  await choose(page, 'Solve an SDPA file', join(home, 'program.dat-s'));
  await page.getByText('The optimum was found.').waitFor();
  expect(Number(await figure(page, 'Dual value'))).toBeCloseTo(2.5, 6);
  const runId = (await stateOf(app)).project.runs.at(-1).id;
  expect((await app.call('getRun', { runId })).value.design.tolerance).toBe(1e-9);
}, 60_000);
