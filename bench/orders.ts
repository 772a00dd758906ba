// The order sweep and the H2 objective, as whole commands.
import { timeCommands } from './commands.ts';

export const benchOrders = (): void =>
  timeCommands([
    'sweep stage-x.csv --bandwidth 150 --sample-rate 5000 --orders 3..8',
    'sweep two-mass.plant.json --orders 2..6',
    'design stage-x.csv --bandwidth 150 --pid --notches 1 --sample-rate 5000 --objective h2',
  ]);
