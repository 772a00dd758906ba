// For bench/app-records.ts: one long record from the file dialog to its response. It needs Linux's `ps`.
import { execFile } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { sum } from '../../src/base/numbers.ts';
import { launchApp } from '../support/app.ts';
import { button, importFiles, stateOf, type } from './gestures.ts';

const ps = async (...words) =>
  (await promisify(execFile)('ps', words)).stdout.trim().split(/\s+/).map(Number);

/** Times in seconds, and the memory of the service and the solver together in bytes. */
export async function longRecord(path, signals) {
  const app = await launchApp();
  const { page } = app;
  page.setDefaultTimeout(300_000);
  const worst = { memory: 0, serviceStall: 0 };
  // By process, since the solver is replaced after a long record.
  const processorSeconds = new Map();
  let isWatched = true;
  async function watch() {
    const [service] = await ps('-o', 'ppid=', '-p', String((await stateOf(app)).solverPid));
    while (isWatched) {
      const asked = performance.now();
      const { solverPid } = await stateOf(app);
      worst.serviceStall = Math.max(worst.serviceStall, (performance.now() - asked) / 1000);
      const cells = await ps('-o', 'pid=,rss=,times=', '-p', `${service},${solverPid}`);
      let memory = 0;
      for (let k = 0; k < cells.length; k += 3) {
        memory += 1024 * cells[k + 1];
        processorSeconds.set(cells[k], cells[k + 2]);
      }
      worst.memory = Math.max(worst.memory, memory);
      await pause(100);
    }
  }
  async function timed(action) {
    const start = performance.now();
    await action();
    return (performance.now() - start) / 1000;
  }
  try {
    await app.call('newProject', { name: 'Long' });
    await page.getByText('Drop a measurement here', { exact: true }).waitFor();
    await page.evaluate(() => {
      window.longestTask = 0;
      new PerformanceObserver((tasks) => {
        window.longestTask = Math.max(
          window.longestTask,
          ...tasks.getEntries().map(({ duration }) => duration),
        );
      }).observe({ type: 'longtask' });
    });
    const watching = watch();
    const importing = await timed(async () => {
      await importFiles(page, path);
      await page.getByText('In the file').waitFor();
    });
    for (const [name, label] of Object.entries(signals))
      await page.getByRole('combobox', { name }).selectOption({ label });
    await type(page, 'Sample rate', '5000');
    await page.getByText('Time (s)').first().waitFor();
    const estimating = await timed(async () => {
      await button(page, 'Estimate the response').click();
      await page.getByText('Welch segments').waitFor();
    });
    isWatched = false;
    await watching;
    return {
      importing,
      estimating,
      processor: sum(processorSeconds.values()),
      ...worst,
      windowStall: (await page.evaluate(() => window.longestTask)) / 1000,
    };
  } finally {
    isWatched = false;
    await app.close();
  }
}
