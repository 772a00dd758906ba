// Timings for bench/app.ts, in milliseconds. A drawing is timed inside the page, up to its painted frame.
import Database from 'better-sqlite3';
import { largest } from '../../src/base/numbers.ts';
import { launchApp } from '../support/app.ts';
import { casePath } from '../support/cases.ts';
import {
  button,
  goTo,
  importFiles,
  openExample,
  settled,
  stateOf,
  stepButton,
  stepShows,
  tune,
} from './gestures.ts';

const REPEATS = 7;

function installClock() {
  window.paintedWhen = (isDone) =>
    new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error(`Never true: ${isDone}`)), 90_000);
      const check = () =>
        isDone() ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(check);
      requestAnimationFrame(check);
    });
}

async function measured(prepare, repeats, measure) {
  const app = await launchApp();
  try {
    await app.page.evaluate(installClock);
    await prepare(app);
    const times = [];
    for (let turn = 0; turn < repeats; turn++) {
      await settled(app.page);
      times.push(await measure(app, turn));
    }
    return times;
  } finally {
    await app.close();
  }
}

/** Jumps of 7 %, up to a quarter either side of the tuned bandwidth. */
export const sliderMoves = () =>
  measured(
    async ({ page }) => {
      await importFiles(page, casePath('stage-x.csv'));
      await button(page, 'Confirm and fit').click();
      await stepShows(page, 'Model', 'error');
      await tune(page);
      await goTo(page, 'Goals');
    },
    24,
    ({ page }, turn) =>
      page.getByRole('slider', { name: 'Bandwidth' }).evaluate(
        async (slider, steps) => {
          // The bounds follow the slider by themselves; only the loops wait for the solver.
          const loops = () =>
            [...document.querySelectorAll('.plot-curve:not([stroke-dasharray])')].map(
              (curve) => curve.outerHTML,
            );
          const [before, start] = [loops(), performance.now()];
          slider.stepUp(steps);
          slider.dispatchEvent(new Event('input', { bubbles: true }));
          return (
            (await window.paintedWhen(() => loops().every((curve, k) => curve !== before[k]))) -
            start
          );
        },
        (turn + 3) % 12 < 6 ? 3 : -3,
      ),
  );

/** From the request for the response, with nothing of it left in the window. */
export const stageDrawings = () =>
  measured(
    async ({ page }) => {
      await importFiles(page, casePath('stage-centre.csv'));
      await stepShows(page, 'Data', 'To be confirmed');
    },
    REPEATS,
    async ({ page }) => {
      await button(page, 'Close the project').click();
      await page.getByRole('heading', { name: 'Recent projects' }).waitFor();
      return button(page, /^stage-centre/).evaluate(async (recent) => {
        performance.clearResourceTimings();
        recent.click();
        const end = await window.paintedWhen(
          () => document.querySelectorAll('.plot-curve').length === 9,
        );
        const [response] = performance
          .getEntriesByType('resource')
          .sort((a, b) => b.decodedBodySize - a.decodedBodySize);
        return end - response.startTime;
      });
    },
  );

/** The longest task of the page's main thread, by the clock (`dur`) or in processor time (`tdur`). */
const longestTasks = (measure) =>
  measured(
    async ({ page }) => {
      await importFiles(page, casePath('stage-centre.model.json'));
      await goTo(page, 'Controller');
    },
    3,
    async ({ page }, turn) => {
      const browser = page.context().browser();
      await browser.startTracing(page, { categories: ['toplevel', 'devtools.timeline'] });
      await button(page, /^Tune (a controller|afresh)/).click();
      await stepShows(page, 'History', `${turn + 1} run`);
      await settled(page);
      const { traceEvents } = JSON.parse(await browser.stopTracing());
      const { pid, tid } = traceEvents.find(({ name }) => name === 'FunctionCall');
      const tasks = traceEvents.filter(
        (event) => event.pid === pid && event.tid === tid && event.name.endsWith('RunTask'),
      );
      return largest(tasks.map((task) => task[measure] ?? 0)) / 1000;
    },
  );

export const stallsWhileSolving = () => longestTasks('dur');
export const workWhileSolving = () => longestTasks('tdur');

export const historyOpenings = () =>
  measured(
    async (app) => {
      await openExample(app.page);
      await tune(app.page);
      const { path } = (await stateOf(app)).project;
      await app.call('closeProject', {});
      const database = new Database(path);
      const [, ...run] = database.prepare('SELECT * FROM runs WHERE id = 2').raw().get();
      const copy = database.prepare(`INSERT INTO runs VALUES (NULL${', ?'.repeat(run.length)})`);
      database.transaction(() => Array.from({ length: 998 }, () => copy.run(run)))();
      database.close();
      await app.call('openProject', { path });
      await stepShows(app.page, 'History', '1000 runs');
    },
    REPEATS,
    async ({ page }) => {
      await goTo(page, 'Data');
      await settled(page);
      return stepButton(page, 'History').evaluate(async (history) => {
        const start = performance.now();
        history.click();
        return (
          (await window.paintedWhen(() => document.querySelector('.card-grid .plot-curve'))) - start
        );
      });
    },
  );
