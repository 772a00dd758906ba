// Writes the bundled examples' responses and records. All are simulated: modal models with seeded noise.
import { readFileSync, writeFileSync } from 'node:fs';
import { logSpaced, range, toRadPerSecond } from '../src/base/numbers.ts';
import { seededRandom } from '../src/base/random.ts';
import { add, complex, divide, multiply, polar, type Complex } from '../src/linalg/complex.ts';
import { parseModel } from '../src/formats/model-json.ts';
import { designExcitation } from '../src/identify/excite/excite.ts';
import { Matrix } from '../src/linalg/matrix.ts';
import { discretize, type DiscretizationMethod } from '../src/lti/discretize.ts';
import { isContinuous } from '../src/lti/state-space.ts';
import { modelResponse } from '../src/lti/sweep.ts';
import { parseDesignFile } from '../src/workflow/design-file.ts';
import { resultFiles } from '../src/workflow/results.ts';
import { runDesignFile } from '../src/workflow/run.ts';

interface Mode {
  readonly hz: number;
  readonly damping: number;
  /** Relative to the rigid body; negative where the sensor moves against the motor. */
  readonly share: number;
}

interface Machine {
  /** In kg or kg·m². */
  readonly inertia: number;
  readonly modes: readonly Mode[];
  readonly delay: number;
  readonly linesHz: readonly number[];
  /** The standard deviation of the sensor's noise, as a gain. */
  readonly noiseFloor: number;
}

const RELATIVE_NOISE = 0.01;

const pathOf = (name: string): string => `resources/examples/${name}`;
const writeLines = (name: string, lines: readonly string[]): void =>
  writeFileSync(pathOf(name), `${lines.join('\n')}\n`);

const machines: Record<string, Machine> = {
  'linear-axis': {
    inertia: 8,
    modes: [
      { hz: 380, damping: 0.015, share: 0.5 },
      { hz: 870, damping: 0.02, share: -0.4 },
    ],
    delay: 400e-6,
    linesHz: logSpaced(4, 1500, 600),
    noiseFloor: 5e-11,
  },
};

function gainAt({ inertia, modes, delay }: Machine, hz: number): Complex {
  const w = toRadPerSecond(hz);
  const terms = [{ hz: 0, damping: 0, share: 1 }, ...modes].map((mode) => {
    const natural = toRadPerSecond(mode.hz);
    return divide(
      complex(mode.share / inertia),
      complex(natural ** 2 - w ** 2, 2 * mode.damping * natural * w),
    );
  });
  return multiply(terms.reduce(add), polar(1, -w * delay));
}

for (const [name, machine] of Object.entries(machines)) {
  const random = seededRandom(1);
  const noise = (size: number): Complex => complex(size * random.normal(), size * random.normal());
  const rows = machine.linesHz.map((exactHz) => {
    const hz = Number(exactHz.toPrecision(6));
    const { re, im } = add(
      multiply(gainAt(machine, hz), add(complex(1), noise(RELATIVE_NOISE))),
      noise(machine.noiseFloor),
    );
    return [hz, re.toExponential(4), im.toExponential(4)].join(',');
  });
  const header = [`# Simulated response: ${name}`, 'Frequency (Hz),Real,Imag'];
  writeLines(`${name}.csv`, [...header, ...rows]);
}

/** x, y and rotation of a 12 kg table, whose centre of mass is a little off that of its motors. */
function writePlanarStage(): void {
  const rigid = (gain: number, shape: number[]): object => ({
    hz: 0,
    gain,
    inputs: shape,
    outputs: shape,
  });
  const modes = [
    rigid(1 / 12, [1, 0, 0]),
    rigid(1 / 12, [0, 1, 0]),
    rigid(1 / 0.3, [0.004, -0.003, 1]),
    { hz: 420, damping: 0.02, gain: 0.03, inputs: [1, 0.15, 1.2], outputs: [1, 0.1, 0.9] },
    { hz: 560, damping: 0.02, gain: 0.03, inputs: [-0.2, 1, 0.8], outputs: [-0.1, 1, 1.1] },
    { hz: 790, damping: 0.015, gain: -0.8, inputs: [0.03, 0.04, 1], outputs: [0.04, -0.03, 1] },
  ];
  const linesHz = logSpaced(5, 1500, 300).map((hz) => Number(hz.toPrecision(5)));
  const { values } = modelResponse(parseModel({ modes, delay: 300e-6 }, 'The stage'), linesHz);
  const random = seededRandom(1);
  const rows = linesHz.map((hz, point) => {
    const entries = range(9).flatMap((entry) => {
      const at = 2 * (9 * point + entry);
      const noise = complex(1 + RELATIVE_NOISE * random.normal(), RELATIVE_NOISE * random.normal());
      const { re, im } = multiply(complex(values[at], values[at + 1]), noise);
      return [re.toExponential(3), im.toExponential(3)];
    });
    return [hz, ...entries].join();
  });
  const names = [1, 2, 3].flatMap((i) => [1, 2, 3].map((j) => `Real G${i}${j},Imag G${i}${j}`));
  writeLines('planar-stage.csv', [
    '# Simulated response: planar-stage',
    `Frequency (Hz),${names.join()}`,
    ...rows,
  ]);
}

/** A system that takes one sample at a time. */
function sampled(
  written: object,
  Ts: number,
  method: DiscretizationMethod,
): (input: number) => number {
  const { system } = parseModel(written, 'The system');
  if (!isContinuous(system)) throw new Error('The system is sampled already.');
  const { A, B, C, D } = discretize(system, Ts, { method });
  let state = Matrix.zeros(A.rows, 1);
  return (input) => {
    const output = C.times(state).data[0] + D.data[0] * input;
    state = A.times(state).plus(B.scaled(input));
    return output;
  };
}

/** A motor that drives its load through a belt, held by a weak lead filter while a multisine is added. */
function writeBeltDrive(): void {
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
    const angle = plant(torque + torqueNoise * random.normal()) + angleNoise * random.normal();
    const excitation = multisine[n % multisine.length];
    torque = excitation - controller(angle);
    return [n / sampleRateHz, excitation.toFixed(4), torque.toFixed(4), angle.toFixed(6)].join();
  });
  writeLines('belt-drive.csv', [
    '# Simulated records: belt-drive',
    'Time (s),Excitation (Nm),Torque (Nm),Angle (rad)',
    ...rows,
  ]);

  // The app makes this response itself; the design file needs it on the command line.
  const name = 'belt-drive.estimate.json';
  const design = parseDesignFile(JSON.parse(readFileSync(pathOf(name), 'utf8')), name);
  const [{ text }] = resultFiles(
    runDesignFile(design, { readFile: (file) => readFileSync(pathOf(file)) }),
  );
  writeFileSync(pathOf('belt-drive-response.csv'), `# Simulated response: belt-drive\n${text}`);
}

writePlanarStage();
writeBeltDrive();
