// Chains of blocks beside the PID and the fixed orders that they can match.
import { timeCommands } from './commands.ts';

const AXIS = 'design stage-x.csv --bandwidth 150 --sample-rate 5000';
const STAGE =
  'design stage-centre.model.json --bandwidth 150,150,80 --integrator 30,30,26.6667 --roll-off-order 1,1,2 --scale 1,4,1 --sample-rate 5000 --pid --notches 1';

export function benchChains(): void {
  timeCommands([
    `${AXIS} --pid --notches 2`,
    `${AXIS} --chain pid,low-pass,notch,notch`,
    `${AXIS} --order 3`,
    `${AXIS} --chain pi,free-2`,
    'synth stage-z.plant.json --order 3',
    'synth stage-z.plant.json --chain free-3',
    STAGE,
    `${STAGE} --decouple`,
    `${STAGE} --tune-decoupling`,
  ]);
}
