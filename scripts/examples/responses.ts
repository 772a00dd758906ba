// Frequency responses of modal models, with seeded noise.
import { logSpaced, range, toRadPerSecond } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { add, complex, divide, multiply, polar, type Complex } from '../../src/linalg/complex.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { writeLines } from './files.ts';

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

const machine: Machine = {
  inertia: 8,
  modes: [
    { hz: 380, damping: 0.015, share: 0.5 },
    { hz: 870, damping: 0.02, share: -0.4 },
  ],
  delay: 400e-6,
  linesHz: logSpaced(4, 1500, 600),
  noiseFloor: 5e-11,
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

export function writeLinearAxis(): void {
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
  const header = ['# Simulated response: linear-axis', 'Frequency (Hz),Real,Imag'];
  writeLines('linear-axis.csv', [...header, ...rows]);
}

/** x, y and rotation of a 12 kg table, whose centre of mass is a little off that of its motors. */
export function writePlanarStage(): void {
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
