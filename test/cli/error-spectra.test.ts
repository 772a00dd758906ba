import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';
import { recordCsv } from '../support/disturbed-loop.ts';

const Ts = 1e-3;
const gain = (k) => JSON.stringify({ A: [[0]], B: [[0]], C: [[0]], D: [[k]], Ts });

it('verifies against records, and repeats that from the copies in its folder', () => {
  const [inputs, out] = [temporaryFolder(), temporaryFolder()];
  const file = (name, text) => {
    writeFileSync(join(inputs, name), text);
    return [join(inputs, name)];
  };
  const random = seededRandom(1);
  const noise = range(40_000).map(() => [random.normal()]);
  const record = file('=still.csv', recordCsv(noise, Ts));
  const loop = [
    file('new.json', gain(0.5)),
    file('plant.json', JSON.stringify({ A: [[1]], B: [[1]], C: [[1]], D: [[0]], Ts, delay: 0 })),
    '--extra-delay 0',
  ];
  const lines = file('s.csv', 'Frequency (Hz),Real,Imag\n100,1,0\n250,1,0\n500,2,0');
  expect(loopwright('verify', ...loop, '--disturbance', record).stderr).toMatch(/-at input/);
  const { stdout } = loopwright(
    ...['verify', ...loop, '--disturbance', record, '--measured-error', record],
    ...['--earlier-controller', file('old.json', gain(1)), '--sensitivity', lines, '--out', [out]],
  );
  // S = (z − 1)/(z − 0.5) is 4/3 at the Nyquist frequency.
  expect(stdout).toContain('peak 6.02 dB at 500 Hz, predicted 2.50 dB at 500 Hz');
  const table = readFileSync(join(out, 'error-spectra.csv'), 'utf8');
  expect(table).toMatch(/^predicted,1,1,[^]*^measured,,1,/m);
  expect(table).not.toContain('still');

  rmSync(inputs, { recursive: true });
  const { errorSpectra } = loopwright('run', [join(out, 'verify.design.json')], '--json').json;
  // The old error passes through z/(z − 0.5), whose power gain is 4/3.
  const [predicted] = errorSpectra.cases[0].predicted;
  expect((predicted.rms / errorSpectra.measuredError.axes[0].rms) ** 2).toBeCloseTo(4 / 3, 1);
  expect(predicted).not.toHaveProperty('curve');
});
