import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { largest } from '../../src/base/numbers.ts';
import { estimatedResponse } from '../../src/workflow/estimate.ts';
import { coupled, errorsOf, simulate } from '../identify/estimate/simulation.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

test('excite → simulation → estimate gives the plant, and run repeats both', () => {
  const folder = temporaryFolder();
  const at = (...names) => [join(folder, ...names)];
  const excite = 'excite multisine --sample-rate 1000 --band 4,300 --amplitude 3 --resolution 2';
  const signal = loopwright(excite, '--channels 2 --periods 5 --json --out', at('signal'));
  expect(signal.json).toMatchObject({ status: 'ok', duration: 2.5, periods: 5 });
  expect(loopwright('run --json', at('signal', 'design.json')).json.waveforms).toEqual(
    signal.json.waveforms,
  );

  const logs = [1, 2].flatMap((experiment) => {
    const [header, ...lines] = readFileSync(...at('signal', `excitation-${experiment}.csv`), 'utf8')
      .trim()
      .split('\n');
    const d = [1, 2].map((c) => Float64Array.from(lines, (line) => Number(line.split(',')[c])));
    const { u, y } = simulate(coupled, d, {
      K: [
        [0.3, 0],
        [0, 0.2],
      ],
    });
    const rows = lines.map((line, n) => [line, u[0][n], u[1][n], -y[0][n], -y[1][n]]);
    writeFileSync(...at(`log${experiment}.csv`), [`${header},u1,u2,e1,e2`, ...rows].join('\n'));
    return at(`log${experiment}.csv`);
  });
  const signals = '--excitation excitation1 --excitation excitation2 --output -e1 --output -e2';
  const { json } = loopwright('estimate', logs, signals, '--json --out', at('out'));
  expect(json).toMatchObject({ method: 'periodic', frequencyHz: signal.json.frequencyHz });
  expect(largest(errorsOf(estimatedResponse(json), coupled))).toBeLessThan(1e-8);
  expect(loopwright('inspect --json', at('out', 'response.csv')).json.real).toEqual(json.real);

  renameSync(...at('out'), ...at('moved'));
  expect(loopwright('run --json', at('moved', 'design.json')).json.imag).toEqual(json.imag);
  expect(loopwright('run', at('moved', 'design.json')).stdout).toContain(
    'A 2×2 frequency response with 149 lines',
  );
});

test('a band above the Nyquist frequency is bad input', () => {
  const { status, stderr } = loopwright(
    'excite prbs --sample-rate 1000 --band 1,900 --amplitude 1',
  );
  expect(status).toBe(2);
  expect(stderr).toContain('lower --band to 500 Hz');
});
