import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { casePath } from '../support/cases.ts';
import { loopwright, temporaryFolder } from '../support/command-line.ts';

const HOSTILE = '=X */ *) </title><script>"; %} \'';
const read = (...path) => readFileSync(join(...path), 'utf8');

function modelFile(folder, model) {
  writeFileSync(join(folder, 'model.json'), JSON.stringify(model));
  return join(folder, 'model.json');
}

describe('design --target and export', () => {
  it('write every target, and a report that stands alone', async () => {
    const out = temporaryFolder();
    const { status, json } = loopwright(
      ['design', casePath('stage-x.csv'), '--out', out, '--name', HOSTILE],
      '--bandwidth 150 --pid --sample-rate 5000 --target all --command-limit 100 --json',
    );
    expect(status).toBe(0);
    const tabled = ['.c', '.h', '_fixed.c', '_cmsis.c', '.st', '.m', '.mat', '.py'];
    expect(readdirSync(out)).toEqual(
      expect.arrayContaining([...tabled.map((end) => `controller${end}`), 'report.html']),
    );
    for (const { refusal, cases, files } of json.export.targets) {
      expect(refusal).toBeNull();
      expect(cases[0].margins.sensitivityPeakDb).toBeCloseTo(json.margins.sensitivityPeakDb, 2);
      for (const file of files.filter((name) => !name.endsWith('.mat')))
        expect(read(out, file), file).toContain(json.export.run);
    }

    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      const requests = [];
      page.on('request', (request) => requests.push(request.url()));
      await page.setContent(read(out, 'report.html'));
      expect(await page.locator('h1').textContent()).toBe(`${HOSTILE}: design report`);
      expect(await page.locator('h2').allTextContents()).toEqual(
        expect.arrayContaining(['Export', 'Poles', 'The loop in time', 'Error spectra']),
      );
      expect([await page.locator('script').count(), requests]).toEqual([0, []]);
    } finally {
      await browser.close();
    }
    expect(read(out, 'report.html')).not.toMatch(/NaN|Infinity|undefined/);

    // The design's folder takes a later export, which keeps its limits, and is still a design.
    const before = read(out, 'result.json');
    const again = loopwright(['export', out, '--out', out], '--target c --precision float --json');
    expect(again.json.export.run).toBe(json.export.run);
    expect(read(out, 'controller.h')).toMatch(/-100 to 100[^]*typedef float /);
    expect(again.json.warnings.join()).toMatch(/still holds .*controller_fixed/);
    expect(read(out, 'result.json')).toBe(before);
    expect(loopwright(['run', join(out, 'export.design.json')], '--json').json.value).toBe(
      again.json.value,
    );

    const slow = loopwright(['export', out], '--sample-rate 320 --extra-delay 0.002 --json');
    expect([slow.status, slow.json.status]).toEqual([1, 'refused']);
  }, 60_000);

  it('refuse a 50 Hz low-pass at 48 kHz in 16 bits, and name the word length', () => {
    const folder = temporaryFolder();
    const w = 2 * Math.PI * 50;
    const file = modelFile(folder, { num: [w * w], den: [1, Math.SQRT2 * w, w * w] });
    const out = join(folder, 'out');
    const exported = (bits) =>
      loopwright(
        ['export', file, '--out', out],
        `--sample-rate 48000 --discretization tustin --target fixed --word-length ${bits} --json`,
      );
    const { status, json } = exported(16);
    expect([status, json.status, existsSync(out)]).toEqual([1, 'refused', false]);
    expect(json.message).toMatch(/32/);
    expect(exported(32).status).toBe(0);
  });

  it('match poles and zeros', () => {
    const file = modelFile(temporaryFolder(), { num: [1, 2], den: [1, 3] });
    const { json } = loopwright(
      ['export', file],
      '--sample-rate 10 --discretization matched --json',
    );
    const [[[A]], [[B]], [[C]], [[D]]] = ['A', 'B', 'C', 'D'].map(
      (key) => json.subject.discrete[key],
    );
    expect([D, A - (B * C) / D, A]).toEqual(
      [0.95321107, 0.81873075, 0.74081822].map((value) => expect.closeTo(value, 8)),
    );
  });

  it.each([
    ['--target c,plc', /Choose from c, fixed/],
    ['--command-limit 1,2', /2 entries, but the controller has 1 command/],
    ['--command-limit 5:1', /LOW:HIGH/],
    ['--command-limit 5 --command-range 1', /beyond --command-range/],
    ['--sample-rate 20', /sampled at 10 Hz/],
  ])('refuse %s', (flags, message) => {
    const file = modelFile(temporaryFolder(), { num: [1], den: [1, -0.5], Ts: 0.1 });
    const { status, stderr } = loopwright(['export', file], flags);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
  });
});
