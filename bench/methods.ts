// Every synthesis method on the thesis's plants. `npm run bench -- methods:stage-x` runs one plant.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { figure } from '../src/base/phrases.ts';
import type { CompareResult } from '../src/workflow/compare.ts';
import { describeEnding, type ComparedMethod } from '../src/workflow/compare-rows.ts';
import { printTable, projectPath } from './measure.ts';

const SECONDS_PER_METHOD = 60;

export const comparedPlants = [
  { name: 'two-mass', order: 4, path: 'test/cases/two-mass.plant.json' },
  { name: 'stage-x', order: 2, path: 'test/cases/stage-x.plant.json' },
  { name: 'stage', order: 8, path: 'test/cases/stage.plant.json' },
  {
    name: 'suspension',
    order: 5,
    path: '../shared/outside/measured/grenoble-suspension/four-block.plant.json',
  },
];

function compareInChild(path: string, order: number): ComparedMethod[] {
  const flags = `--order ${order} --time-limit ${SECONDS_PER_METHOD} --json --quiet`.split(' ');
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [projectPath('dist/cli/main.js'), 'compare', projectPath(path), ...flags],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  const { rows } = JSON.parse(stdout || '{}') as Partial<CompareResult>;
  if (!rows) throw new Error(`The comparison on ${path} gave no table: ${stderr}`);
  return rows;
}

function cell({ gamma, seconds, ending }: ComparedMethod): string {
  const time = `${figure(seconds ?? 0, 2)} s`;
  const how = describeEnding({ ending, isStable: null }).toLowerCase();
  if (gamma === null) return ending === 'refused' ? how : `${how}, no controller (${time})`;
  return `${gamma.toFixed(4)} (${time}${ending === 'finished' ? '' : `, ${how}`})`;
}

export function benchMethods(plants = comparedPlants): void {
  const columns = plants.flatMap(({ name, order, path }) => {
    if (existsSync(projectPath(path)))
      return { head: `${name}, order ${order}`, rows: compareInChild(path, order) };
    console.log(`Skipped ${name}: ${path} is absent.\n`);
    return [];
  });
  if (columns.length === 0) return;
  printTable(
    ['Method: γ (time)', ...columns.map(({ head }) => head)],
    columns[0].rows.map(({ method }, k) => [
      method === 'full' ? 'Full order, Riccati' : `\`${method}\``,
      ...columns.map(({ rows }) => cell(rows[k])),
    ]),
  );
}
