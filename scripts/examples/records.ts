// Time records of closed loops, with seeded noise.
import { readFileSync } from 'node:fs';
import { range, toRadPerSecond } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { designExcitation } from '../../src/identify/excite/excite.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize, type DiscretizationMethod } from '../../src/lti/discretize.ts';
import { isContinuous } from '../../src/lti/state-space.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { writeEstimate, writeLines } from './files.ts';

/** A system that takes one sample at a time. A model's delay is left to the caller. */
function sampled(
  written: unknown,
  Ts: number,
  method: DiscretizationMethod,
): (inputs: number[]) => number[] {
  const { system } = parseModel(written, 'The system');
  if (!isContinuous(system)) throw new Error('The system is sampled already.');
  const { A, B, C, D } = discretize(system, Ts, { method });
  let state = Matrix.zeros(A.rows, 1);
  return (inputs) => {
    const input = Matrix.column(inputs);
    const output = C.times(state).plus(D.times(input));
    state = A.times(state).plus(B.times(input));
    return Array.from(output.data);
  };
}

/** A motor that drives its load through a belt, held by a weak lead filter while a multisine is added. */
export function writeBeltDrive(): void {
  const [sampleRateHz, periods, torqueNoise, angleNoise] = [2000, 6, 3e-3, 6e-6];
  const modes = [
    { hz: 0, gain: 1 },
    { hz: 140, damping: 0.03, gain: 0.6 },
  ];
  const plant = sampled({ modes, gain: 1 / 0.002 }, 1 / sampleRateHz, 'zoh');
  const controller = sampled({ tf: '2.6*(s/21 + 1)/(s/190 + 1)' }, 1 / sampleRateHz, 'tustin');
  const [multisine] = designExcitation({
    signal: 'multisine',
    sampleRateHz,
    bandHz: [2, 400],
    resolutionHz: 2,
    amplitude: 0.5,
  }).waveforms;
  const random = seededRandom(1);
  // The torque acts one sample after it was computed.
  let torque = 0;
  const rows = range(periods * multisine.length).map((n) => {
    const angle = plant([torque + torqueNoise * random.normal()])[0] + angleNoise * random.normal();
    const excitation = multisine[n % multisine.length];
    torque = excitation - controller([angle])[0];
    return [n / sampleRateHz, excitation.toFixed(4), torque.toFixed(4), angle.toFixed(6)].join();
  });
  writeLines('belt-drive.csv', [
    '# Simulated records: belt-drive',
    'Time (s),Excitation (Nm),Torque (Nm),Angle (rad)',
    ...rows,
  ]);
  writeEstimate('belt-drive');
}

/** The reference stage of the tests, held at 20 Hz by a lead filter on each axis, in three orthogonal experiments. */
export function writeWaferStage(): void {
  const [sampleRateHz, periods, forceNoise, positionNoise, heldHz] = [5000, 4, 0.02, 1e-9, 20];
  const stage: unknown = JSON.parse(readFileSync('test/cases/stage-centre.model.json', 'utf8'));
  const { values } = systemResponse(parseModel(stage, 'The stage').system, [heldHz]);
  const excitation = designExcitation({
    ...{ signal: 'multisine', sampleRateHz, bandHz: [10, 1500], resolutionHz: 5 },
    ...{ amplitude: 60, channels: 3 },
  });
  const [multisine] = excitation.waveforms;
  const [random, held] = [seededRandom(1), toRadPerSecond(heldHz)];
  const columns = (name: string, unit: string): string[] =>
    ['x', 'y', 'z'].map((axis) => `${name} ${axis} (${unit})`);
  excitation.gains.forEach((gains, experiment) => {
    const plant = sampled(stage, 1 / sampleRateHz, 'zoh');
    const controllers = range(3).map((axis) => {
      const gain = 1 / (4 * Math.abs(values[8 * axis]));
      return sampled(
        { tf: `${gain}*(s/${held / 4} + 1)/(s/${4 * held} + 1)` },
        1 / sampleRateHz,
        'tustin',
      );
    });
    let forces = [0, 0, 0];
    const rows = range((periods + 1) * multisine.length).map((n) => {
      const positions = plant(forces.map((force) => force + forceNoise * random.normal())).map(
        (position) => position + positionNoise * random.normal(),
      );
      const added = gains.map((gain) => gain * multisine[n % multisine.length]);
      forces = added.map((own, axis) => own - controllers[axis]([positions[axis]])[0]);
      return [
        ...[...added, ...forces].map((force) => force.toFixed(2)),
        ...positions.map((position) => `${(1e9 * position).toFixed(0)}e-9`),
      ].join();
    });
    writeLines(`wafer-stage-${experiment + 1}.csv`, [
      `# Simulated records at ${sampleRateHz} Hz: wafer-stage, experiment ${experiment + 1}`,
      [...columns('Excitation', 'N'), ...columns('Force', 'N'), ...columns('Position', 'm')].join(),
      ...rows.slice(multisine.length),
    ]);
  });
  writeEstimate('wafer-stage');
}
