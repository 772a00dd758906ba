// What more threads gain, and that they change nothing.
import { availableParallelism } from 'node:os';
import { figure } from '../src/base/phrases.ts';
import { solveInChild } from './child.ts';
import { printTable } from './measure.ts';

const STAGE =
  'design stage-centre.model.json --bandwidth 150,150,80 --integrator 30,30,26.6667 --roll-off-order 1,1,2 --scale 1,4,1 --sample-rate 5000';
const SEARCHES = [
  ['`synth stage.plant.json --order 8`', 'synth stage.plant.json --order 8'],
  ['3×3 stage, a chain with two notches', `${STAGE} --chain pid,low-pass,notch,notch`],
];

export function benchThreads(): void {
  const cores = availableParallelism();
  printTable(
    ['Search', 'One thread', `${cores} threads`, 'Speed-up', 'γ'],
    SEARCHES.map(([name, command]) => {
      const [one, all] = [1, cores].map((threads) =>
        solveInChild([...command.split(' '), '--threads', String(threads)]),
      );
      return [
        name,
        ...[one, all].map(({ seconds }) => `${figure(seconds, 2)} s`),
        figure(one.seconds / all.seconds, 2),
        one.gamma === all.gamma ? 'identical' : `${one.gamma} and ${all.gamma}`,
      ];
    }),
  );
}
