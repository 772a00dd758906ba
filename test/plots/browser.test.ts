import { readFile } from 'node:fs/promises';
import axe from 'axe-core';
import Papa from 'papaparse';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { launchBrowser } from '../support/browser.ts';
import { serveGallery } from './gallery/serve.ts';
import { leadLoop, rigidBody, sampled, stageTraces } from './responses.ts';

const LABEL = '=<b>Mass</b>, "x"';
const plant = {
  kind: 'bode',
  title: 'Plant',
  responses: [{ id: 'g', label: LABEL, response: sampled(rigidBody) }],
};
const loops = [{ id: 'l', label: 'Loop', response: sampled(leadLoop) }];
const loop = { kind: 'bode', title: 'Open loop', responses: loops };
const nyquist = { kind: 'nyquist', title: 'Nyquist', loops, sensitivityPeakDb: 6 };
const stage = { kind: 'bode', title: 'Stage', responses: stageTraces() };
const line = (title, y, scale = 'linear') => ({
  kind: 'line',
  title,
  series: [{ id: 'y', label: 'γ', x: range(y.length), y }],
  x: { label: 'Time', unit: 's', scale: 'linear' },
  y: { label: 'γ', unit: '', scale },
});

let gallery, browser, page, complaints;

beforeAll(async () => {
  [gallery, browser] = await Promise.all([serveGallery(), launchBrowser()]);
});
afterAll(async () => {
  await browser?.close();
  await gallery?.close();
});
beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  complaints = [];
  // Breaches of the content security policy arrive as console errors.
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(gallery.url);
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

const figure = (name) => page.getByRole('figure', { name, exact: true });
const button = (title, name) => figure(title).getByRole('button', { name, exact: true });
const press = (title, key) => figure(title).getByRole('application').press(key);
const eventually = (read) => expect.poll(read, { timeout: 20_000 });
const ticks = (title, axis) => () =>
  figure(title).locator(`.plot-${axis}-ticks text`).allTextContents();
const readout = (title) => () =>
  figure(title).locator('.plot-readout').locator('strong, td').allTextContents();
const curve = (title) => figure(title).locator('.plot-curve').first();

async function show(...plots) {
  await page.evaluate((all) => globalThis.showPlots(all), plots);
  await page.locator('.plot-curve[d^=M]').first().waitFor({ state: 'attached' });
}

/** Moves the mouse to a share of the width of the plot's first panel. */
async function pointAt(title, share) {
  const box = await figure(title).locator('.plot-border').first().boundingBox();
  await page.mouse.move(box.x + share * box.width, box.y + box.height / 2);
}

async function save(title, choice) {
  await button(title, 'Save plot').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: choice }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

const DECADES = ['1', '10', '100', '1k', '10k'];

describe('zoom', () => {
  it('follows a drag in all linked plots, refits y, and resets on a double click', async () => {
    await show(plant, loop, line('Progress', [3, 2, 1]));
    const times = await ticks('Progress', 'x')();
    expect(await ticks('Plant', 'y')()).toContain('80');
    await pointAt('Plant', 0.48);
    await page.mouse.down();
    await pointAt('Plant', 0.77);
    await page.mouse.up();
    await eventually(ticks('Open loop', 'x')).toEqual(['100', '200', '500', '1k']);
    expect(await ticks('Plant', 'y')()).not.toContain('80');
    expect(await ticks('Progress', 'x')()).toEqual(times);
    await figure('Open loop').getByRole('application').dblclick();
    await eventually(ticks('Plant', 'x')).toEqual(DECADES);
  });

  it('takes the wheel only with Ctrl, and resets by its button', async () => {
    await show(plant);
    await pointAt('Plant', 0.1);
    await page.mouse.wheel(0, -100);
    expect(await ticks('Plant', 'x')()).toEqual(DECADES);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await eventually(ticks('Plant', 'x')).not.toContain('10k');
    await button('Plant', 'Reset zoom').click();
    await eventually(ticks('Plant', 'x')).toEqual(DECADES);
  });

  it('keeps the circles of a Nyquist plot round and to scale', async () => {
    await show(nyquist);
    const size = (selector) =>
      page.locator(selector).evaluate((path) => [path.getBBox().width, path.getBBox().height]);
    const [unit] = await size('.plot-marker');
    const about = (length) => [expect.closeTo(length, 0), expect.closeTo(length, 0)];
    expect(await size('.plot-margin-circle')).toEqual(about(unit * 10 ** -0.3));
    await press('Nyquist', '+');
    await eventually(() => size('.plot-margin-circle')).toEqual(about(2 * unit * 10 ** -0.3));
  });
});

describe('the cursor', () => {
  it('shows in every linked plot, on the curves, without touching the charts', async () => {
    await show(plant, nyquist);
    await page.evaluate(() => {
      globalThis.changes = 0;
      const observer = new MutationObserver(() => globalThis.changes++);
      for (const chart of document.querySelectorAll('.plot-chart')) {
        observer.observe(chart, { subtree: true, attributes: true, childList: true });
      }
    });
    await pointAt('Plant', 0.55);
    await eventually(readout('Nyquist')).toHaveLength(3);
    expect((await readout('Nyquist')())[0]).toBe((await readout('Plant')())[0]);
    for (const title of ['Plant', 'Nyquist']) {
      const dot = figure(title).locator('.plot-cursor-dot').first();
      const at = {
        x: Number(await dot.getAttribute('cx')),
        y: Number(await dot.getAttribute('cy')),
      };
      expect(await curve(title).evaluate((path, point) => path.isPointInStroke(point), at)).toBe(
        true,
      );
    }
    expect(await page.evaluate(() => globalThis.changes)).toBe(0);
    await page.mouse.move(0, 0);
    await eventually(readout('Nyquist')).toEqual([]);
  });

  it('is moved by the keyboard, and announced in that plot alone', async () => {
    await show(plant, loop);
    for (const key of ['Home', ...Array(5).fill('PageUp')]) await press('Plant', key);
    await eventually(readout('Plant')).toEqual(['100 Hz', '0.0 dB', '−180.0°']);
    await press('Plant', 'ArrowRight');
    await eventually(readout('Plant')).toEqual(['109.6 Hz', '−1.6 dB', '−180.0°']);
    expect(await page.locator('[aria-live]').allTextContents()).toEqual([
      `109.6 Hz; ${LABEL} −1.6 dB, −180.0°`,
      '',
    ]);
    await press('Plant', '+');
    await eventually(ticks('Open loop', 'x')).toEqual(['20', '50', '100', '200', '500', '1k']);
    await press('Plant', '-');
    await eventually(ticks('Open loop', 'x')).toEqual(DECADES);
    for (const key of ['+', '+', '0', 'Home', 'Shift+ArrowRight']) await press('Plant', key);
    await eventually(readout('Plant')).toContain('1.005 Hz');
  });
});

describe('drawing', () => {
  it('keeps a one-sample peak among many thinned points', async () => {
    await show(
      line(
        'Spike',
        range(50_000).map((i) => (i === 31_337 ? 1 : 0)),
      ),
    );
    const panel = await page.locator('.plot-border').boundingBox();
    expect((await curve('Spike').boundingBox()).height).toBeGreaterThan(0.85 * panel.height);
    expect((await curve('Spike').getAttribute('d')).split('L').length).toBeLessThan(
      4 * panel.width,
    );
  });

  it('leaves gaps where a log axis has no place for a value', async () => {
    await show(line('Gaps', [1, 2, NaN, 3, 4, 0, 5, 6, Infinity, 7, 8], 'log'));
    expect((await curve('Gaps').getAttribute('d')).replace(/[\d. ]/g, '')).toBe('MLMLMLML');
  });

  it('says so when it is empty, busy or has failed', async () => {
    const empty = { kind: 'bode', responses: [] };
    await show(
      plant,
      line('Blank', [NaN]),
      { ...empty, title: 'Busy', busy: true },
      { ...loop, error: 'No model.' },
    );
    expect(await page.locator('.plot-placeholder').allTextContents()).toEqual([
      'Nothing to plot yet',
      'Computing…',
      'No model.',
    ]);
  });

  it('lays out a grid that switches quantity, hides a series and enlarges an entry', async () => {
    await show(stage);
    const curves = () => page.locator('.plot-curve[d^=M]').count();
    await eventually(curves).toBe(18);
    await button('Stage', 'Both').click();
    await eventually(curves).toBe(36);
    await button('Stage', 'Measured').click();
    await eventually(curves).toBe(18);
    await press('Stage', 'ArrowDown');
    await eventually(async () => (await readout('Stage')())[0]).toContain('In 2 → Out 1');
    await button('Stage', 'Enlarge In 3 → Out 2').press('Enter');
    await eventually(curves).toBe(2);
    expect(await page.locator('.plot-note').allTextContents()).toEqual(['In 3 → Out 2']);
    await page.keyboard.press('Enter');
    await eventually(curves).toBe(18);
  });
});

describe('saving', () => {
  it('writes all points to CSV, even when zoomed', async () => {
    await show(plant);
    await press('Plant', '+');
    const { name, bytes } = await save('Plant', 'CSV');
    const [headings, ...rows] = Papa.parse(bytes.toString(), { skipEmptyLines: true }).data;
    expect(name).toBe('plant.csv');
    expect(headings).toEqual([
      'Frequency (Hz)',
      `'${LABEL}: Magnitude (dB)`,
      `'${LABEL}: Phase (°)`,
    ]);
    expect(rows).toHaveLength(2001);
    expect(rows[0].map(Number)).toEqual([1, 80, -180]);
  });

  it('writes an SVG that stands alone, with its title and legend', async () => {
    await show(plant);
    const text = (await save('Plant', 'SVG')).bytes.toString();
    const drawn = await curve('Plant').getAttribute('d');
    expect(text).not.toMatch(/var\(|class=|<style/);
    expect(text).toContain(`d="${drawn}" fill="none" fill-opacity="1" stroke="rgb(10, 108, 181)"`);
    const labels = await page.evaluate((svg) => {
      const parsed = new DOMParser().parseFromString(svg, 'image/svg+xml');
      return [...parsed.querySelectorAll('text')].map((label) => label.textContent);
    }, text);
    expect(labels).toEqual(expect.arrayContaining(['Plant', LABEL, '1k', 'Phase (°)']));
  });

  it('writes a PNG with the curve in it', async () => {
    await show(nyquist);
    const { bytes } = await save('Nyquist', 'PNG');
    const curvePixels = await page.evaluate(async (file) => {
      const image = await createImageBitmap(new Blob([file]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      return data.filter((red, i) => i % 4 === 0 && red === 10 && data[i + 2] === 181).length;
    }, new Uint8Array(bytes));
    expect(bytes.subarray(1, 4).toString()).toBe('PNG');
    expect(curvePixels).toBeGreaterThan(1000);
  });

  it('works from the keyboard', async () => {
    await show(plant);
    await button('Plant', 'Save plot').press('Enter');
    await page.keyboard.press('ArrowUp');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.keyboard.press('Enter'),
    ]);
    expect(download.suggestedFilename()).toBe('plant.csv');
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Save plot');
  });
});

it.each(['light', 'dark'])('has no serious accessibility fault in the %s theme', async (theme) => {
  await page.evaluate((name) => (document.documentElement.dataset.theme = name), theme);
  await show(plant, loop, nyquist, stage, line('Progress', [3, 2, 1]), line('Blank', []));
  await button('Stage', 'Measured').click();
  await pointAt('Plant', 0.5);
  await button('Open loop', 'Save plot').press('Enter');
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
});
