// Writes the bundled examples' responses. All are simulated: modal models with seeded noise.
import { writeFileSync } from 'node:fs';
import { logSpaced, toRadPerSecond } from '../src/base/numbers.ts';
import { seededRandom } from '../src/base/random.ts';
import { add, complex, divide, multiply, polar, type Complex } from '../src/linalg/complex.ts';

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
  writeFileSync(`resources/examples/${name}.csv`, `${[...header, ...rows].join('\n')}\n`);
}
