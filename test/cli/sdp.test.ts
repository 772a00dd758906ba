import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loopwright, temporaryFolder } from '../support/command-line.ts';
import { PLAIN_PROGRAM } from '../support/programs.ts';

function sdp(text, ...flags) {
  const file = join(temporaryFolder(), 'program.dat-s');
  writeFileSync(file, text);
  return loopwright(['sdp', file, '--json', ...flags]);
}

it('solves a program, and repeats it from its folder', () => {
  const out = temporaryFolder();
  const { status, json } = sdp(PLAIN_PROGRAM, '--duals', '--out', out);
  expect([status, json.status, json.value]).toEqual([0, 'optimal', expect.closeTo(2.5, 6)]);
  expect(json.duals[1]).toEqual([[expect.closeTo(0.75, 3)]]);
  expect(loopwright(['run', join(out, 'design.json'), '--json']).json.value).toBe(json.value);
});

it('takes a proof of infeasibility for a result, but not an unfinished search', () => {
  const infeasible = sdp(PLAIN_PROGRAM.replace('1 2 1 1 1', '1 2 1 1 -1'));
  expect(infeasible).toMatchObject({
    status: 0,
    json: { status: 'infeasible-primal', value: null },
  });
  const unfinished = sdp(PLAIN_PROGRAM, '--max-iterations', '1');
  expect(unfinished).toMatchObject({ status: 1, json: { status: 'out-of-iterations' } });
  expect(sdp('x').status).toBe(2);
});
