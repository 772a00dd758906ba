// The product, eigenvalues, H∞ norm and full-order synthesis, beside Octave on one thread.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { largest } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { seededRandom } from '../src/base/random.ts';
import { modelToJson } from '../src/formats/model-json.ts';
import { abs } from '../src/linalg/complex.ts';
import { Matrix } from '../src/linalg/matrix.ts';
import { eigenvalues } from '../src/linalg/schur.ts';
import { closeLoop } from '../src/lti/generalized-plant.ts';
import { hinfNorm } from '../src/lti/hinf-norm.ts';
import { scalePlant } from '../src/specify/scaling.ts';
import { fullOrder } from '../src/synthesize/full-order/index.ts';
import { synthesize } from '../src/synthesize/synthesize.ts';
import { casePlant, medianSeconds, milliseconds, printTable, projectPath } from './measure.ts';

const RUNS = 21;
const [PRODUCT_SIZE, EIGENVALUE_SIZE] = [400, 200];

const peerResults = z.record(z.string(), z.object({ seconds: z.number(), value: z.number() }));

function runOctave(problems: object): z.output<typeof peerResults> | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    const file = join(folder, 'problems.json');
    writeFileSync(file, JSON.stringify(problems));
    const env = { ...process.env, LOOPWRIGHT_PROBLEMS: file, OPENBLAS_NUM_THREADS: '1' };
    const octave = spawnSync('octave-cli', ['--quiet', projectPath('bench/octave-peer.m')], {
      env,
      encoding: 'utf8',
    });
    if (octave.status === 0) return peerResults.parse(JSON.parse(octave.stdout));
    console.log(
      `No peer: Octave with its control package did not run (${octave.error?.message ?? octave.stderr.trim()}).\n`,
    );
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchNumerics(): void {
  const random = seededRandom(1);
  const [factor, square] = [PRODUCT_SIZE, EIGENVALUE_SIZE].map((n) =>
    Matrix.build(n, n, () => random.normal()),
  );
  const stage = casePlant('stage.plant.json');
  // Octave fails on the plant in its own units, so it gets the scaled one, with γ left as it is.
  const scaled = scalePlant({ ...stage, system: { ...stage.system, Ts: null } });
  const central = fullOrder(scaled.plant).suboptimal(1.1);
  if (!central) throw new Error('The stage has no central controller.');
  const loop = closeLoop(scaled.plant, central);
  const ours = {
    product: {
      label: `${PRODUCT_SIZE}×${PRODUCT_SIZE} product`,
      run: () => factor.times(factor).get(0, 0),
    },
    eigenvalues: {
      label: `Eigenvalues, ${EIGENVALUE_SIZE}×${EIGENVALUE_SIZE}`,
      run: () => largest(eigenvalues(square).map(abs)),
    },
    norm: {
      label: `H∞ norm, the stage's ${loop.A.rows}-state loop`,
      run: () => hinfNorm(loop).norm,
    },
    synthesis: {
      label: 'Full-order synthesis, 39-state stage',
      run: () => synthesize(stage, { order: 'full' }).gamma / scaled.gammaUnit,
    },
  };
  const peer = runOctave({
    ...scaled.plant,
    runs: RUNS,
    factor: factor.toRows(),
    square: square.toRows(),
    loop: modelToJson({ system: loop, delay: null }),
    plant: modelToJson({ system: scaled.plant.system, delay: null }),
  });
  const rows = Object.entries(ours).map(([name, { label, run }]) => {
    const seconds = medianSeconds(RUNS, run);
    const shown = (time: number): string =>
      milliseconds(time) +
      (name === 'product' ? ` (${figure((2 * PRODUCT_SIZE ** 3) / time / 1e9, 3)} GFLOP/s)` : '');
    const theirs = peer?.[name];
    if (!theirs) return [label, shown(seconds), '', '', ''];
    return [
      label,
      shown(seconds),
      shown(theirs.seconds),
      figure(seconds / theirs.seconds, 2),
      (run() / theirs.value - 1).toExponential(0),
    ];
  });
  printTable(['Task', 'Loopwright', 'Octave', 'Time ratio', 'Result, relative to Octave’s'], rows);
}
