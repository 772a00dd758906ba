import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { envelopeOf } from '../../src/service/reader/envelope.ts';
import { expectRelative } from '../support/closeness.ts';
import { loopwright, projectPath } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

/** White noise u, and y = gain·u, whose response is that gain at every frequency. */
function gainRecords(gain, samples = 4000, seed = 1) {
  const random = seededRandom(seed);
  const rows = range(samples).map((n) => {
    const u = random.normal();
    return [n / 1000, u, gain * u + 1e-4 * random.normal()].join();
  });
  return `Time (s),u,y\n${rows.join('\n')}\n`;
}

function startApp() {
  const app = startService();
  const changePlant = async (change) => {
    const [plant, ...others] = (await app.project()).workspace.plants;
    await app.edit({ plants: [{ ...plant, ...change(plant) }, ...others] });
  };
  return {
    ...app,
    importText: (name, text, more = {}) =>
      app.call('importFile', { name, base64: Buffer.from(text).toString('base64'), ...more }),
    confirm: () => changePlant(() => ({ confirmed: true })).then(app.idle),
    choose: (changes) =>
      changePlant(({ recording }) => ({ recording: { ...recording, ...changes } })),
    estimate: async () => app.finished(await app.call('estimate', { plant: 0 })),
    async firstValue() {
      const [{ file }] = (await app.project()).workspace.plants;
      return (await app.call('readSource', { file })).response.values[0];
    },
  };
}

describe('time records', () => {
  it('become a case whose estimate is a run, replaced by the next and restored from the history', async () => {
    const app = startApp();
    await app.call('openExample', { id: 'belt-drive' });
    expect((await app.project()).plants[0].status).toBe('to-estimate');
    const first = await app.estimate();
    const [{ fitRun }] = (await app.confirm()).plants;
    const fit = await app.call('getRun', { runId: fitRun });
    expect(fit.parents).toEqual([first.runId]);
    // The simulated drive has an inertia of 0.002 kg·m² and a mode at 140 Hz.
    expectRelative(fit.result.rigidBody.gain, 500, 0.02);
    expectRelative(fit.result.modes[0].hz, 140, 0.01);
    const design = await app.solve({ search: 'global' });
    const saved = await app.call('saveExport', {
      runId: design.runId,
      folder: join(app.home, 'c'),
    });
    expect(saved.written).toContain('controller.c');
    const tuned = await app.project();
    expect(JSON.stringify(tuned).length).toBeLessThan(5000);

    await app.choose({ bandHz: [4, 300] });
    expect((await app.project()).inputs).toBeNull();
    await app.estimate();
    const again = await app.project();
    expect(again.workspace.plants).toMatchObject([
      { file: 'belt-drive response (2).csv', confirmed: false },
    ]);
    expect(again.runs.map(({ stale }) => stale)).toEqual([['data'], ['model'], ['data'], []]);

    for (const { runId } of [first, design]) {
      await app.call('restoreRun', { runId });
      expect((await app.project()).workspace).toEqual(tuned.workspace);
      await app.call('undo');
    }

    await app.call('closeProject');
    const rerun = loopwright('project rerun --json', [tuned.path], String(first.runId)).json;
    expect(rerun).toMatchObject({ kind: 'estimate', isIdentical: true });
    const out = join(app.home, 'extracted');
    loopwright('project extract', [tuned.path], String(first.runId), '--out', [out]);
    expect(readdirSync(out)).toEqual(['design.json', 'inputs', 'response.csv', 'result.json']);
    expect(loopwright('run --json', [join(out, 'design.json')]).json.real).toEqual(rerun.real);
  });

  it('show their guesses, and take a factor, a sign and further experiments', async () => {
    const app = startApp();
    await app.importText('one.csv', gainRecords(3), { gesture: 'both' });
    await app.importText('two.csv', gainRecords(3, 3000, 2), {
      gesture: 'both',
      target: { place: 0, as: 'companion' },
    });
    const { name, workspace } = await app.project();
    expect([name, workspace.plants.length]).toEqual(['one', 1]);
    expect(await app.call('previewSignals', workspace.plants[0].recording)).toMatchObject({
      roles: { input: ['u'], output: ['y'] },
      sampleRateHz: 1000,
      traces: [{ samples: 7000, experiments: 2 }, { name: 'y' }],
      warnings: [expect.stringMatching(/Took u/), expect.stringMatching(/Took y/)],
    });
    await app.call('undo');
    expect((await app.project()).workspace.plants).toEqual([]);
    await app.call('redo');
    await app.choose({ output: ['-0.5*y'] });
    await app.estimate();
    expectRelative(await app.firstValue(), -1.5, 1e-3);
  });

  it('take the missing signal from a known controller', async () => {
    const app = startApp();
    // With G = 3 and K = 2, u = d / (1 + 6).
    await app.importText('loop.csv', gainRecords(1 / 7).replace('u,y', 'd,u'));
    await app.importText('K.json', '{"tf": "2"}', { target: { place: 0, as: 'controller' } });
    await app.choose({ excitation: ['d'], input: ['u'] });
    await app.estimate();
    expectRelative(await app.firstValue(), 3, 1e-2);
  });

  it('keep the reason why an estimate failed, until the settings change', async () => {
    const app = startApp();
    await app.importText('log.csv', gainRecords(3));
    await app.choose({ segment: 100_000 });
    const { status, message } = await app.estimate();
    expect(status).toBe('bad-input');
    expect((await app.project()).plants).toMatchObject([
      { status: 'to-estimate', problem: message },
    ]);
    await app.choose({ segment: undefined });
    expect((await app.project()).plants[0].problem).toBeNull();
  });

  it('come in pieces and are kept byte for byte; their estimate reports progress and can be stopped', async () => {
    const app = startApp();
    const bytes = Buffer.from(gainRecords(3, 200_000));
    const piece = (offset, end) => ({
      upload: 'log',
      offset,
      base64: bytes.toString('base64', offset, end),
    });
    await app.call('sendPiece', piece(0, 5e6));
    await expect(app.call('sendPiece', piece(6e6, 7e6))).rejects.toThrow(/import the file again/);
    await app.call('importFile', { name: 'long.csv', ...piece(5e6) });

    const jobId = await app.call('estimate', { plant: 0 });
    await app.call('cancel');
    expect((await app.finished(jobId)).status).toBe('cancelled');
    expect((await app.project()).plants).toMatchObject([{ status: 'to-estimate', problem: null }]);

    const { runId } = await app.estimate();
    expect(app.events.map(({ stage }) => stage)).toContainEqual(expect.stringMatching(/Reading/));
    expectRelative(await app.firstValue(), 3, 1e-3);
    await app.call('saveExport', { runId, folder: app.home });
    expect(readFileSync(join(app.home, 'inputs/long.csv')).equals(bytes)).toBe(true);
  });

  it('are refused if broken, before any project is started', async () => {
    const app = startApp();
    await expect(
      app.importText('log.csv', gainRecords(3).replace('\n2,', '\n2\n')),
    ).rejects.toThrow(/log\.csv.*line 2002/);
    expect(await app.project()).toBeNull();
  });

  it('are thinned without losing a peak', () => {
    const samples = new Float64Array(1e6);
    [samples[123_457], samples[123_458]] = [5, -7];
    const { x, y } = envelopeOf([new Float64Array(10), samples]);
    expect(x.length).toBeLessThan(4100);
    expect([x[y.indexOf(5)], x[y.indexOf(-7)]]).toEqual([123_467, 123_468]);
  });
});

describe('an excitation', () => {
  const settings = {
    signal: 'multisine',
    sampleRateHz: 1000,
    bandHz: [10, 100],
    resolutionHz: 2,
    amplitude: 3,
  };

  it('is previewed with a spectrum that holds its power', async () => {
    const app = startApp();
    const { spectrum, crestFactor } = await app.call('previewExcitation', settings);
    expect(spectrum.x).toEqual(range(46).map((k) => 10 + 2 * k));
    // Parseval: 46 equal lines of amplitude a have the power 46·a²/2.
    for (const size of spectrum.y)
      expectRelative((46 * size ** 2) / 2, (3 / crestFactor) ** 2, 1e-6);

    const noise = await app.call('previewExcitation', { ...settings, signal: 'noise' });
    const power = noise.spectrum.y.reduce(
      (total, size) => total + size ** 2 * noise.spectrum.x[0],
      0,
    );
    expectRelative(power, (3 / noise.crestFactor) ** 2, 0.15);
  });

  it('is saved as the command line saves it, and not over other files', async () => {
    const app = startApp();
    const [folder, out] = ['app', 'command'].map((name) => join(app.home, name));
    await app.call('saveExcitation', { settings, folder });
    loopwright('run', [join(folder, 'design.json')], '--out', [out]);
    const [ours, theirs] = [folder, out].map((one) =>
      readFileSync(join(one, 'excitation.csv'), 'utf8'),
    );
    expect(ours).toBe(theirs);
    expect((await app.call('saveExcitation', { settings, folder })).inTheWay).toContain(
      'excitation.csv',
    );
  });
});

it('the 3×3 example runs through to export', async () => {
  const app = startApp();
  await app.call('openExample', { id: 'planar-stage' });
  const { runId } = await app.solve({ search: 'global' });
  const { result } = await app.call('getRun', { runId: (await app.project()).plants[0].fitRun });
  expect(result.modes.map(({ hz }) => Math.round(hz / 10) * 10)).toEqual([420, 560, 790]);
  const { written } = await app.call('saveExport', { runId, folder: join(app.home, 'c') });
  expect(written).toContain('controller.c');
});

it('the bundled response of the belt drive is that of its records', () => {
  const example = (name) => [projectPath(`resources/examples/${name}`)];
  const { real } = loopwright('run --json', example('belt-drive.estimate.json')).json;
  const bundled = loopwright('inspect --json', example('belt-drive-response.csv')).json.real;
  real[0][0].forEach((value, k) => expectRelative(bundled[0][0][k], value, 1e-6));
});
