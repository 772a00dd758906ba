import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Solver } from '../../src/service/solver/solver.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { casePath } from '../support/cases.ts';

const design = parseDesignFile(
  { version: 1, kind: 'sweep', plants: [{ file: 'fourth-order.plant.json' }], orders: [1, 2] },
  'sweep',
);

test('a solver that is killed after a stop keeps the orders that it had finished', async () => {
  const partials = [];
  const whole = runDesignFile(design, {
    readFile: (file) => readFileSync(casePath(file)),
    onPartial: (result) => partials.push(result),
  });
  expect(partials[0].orders).toEqual(whole.orders.slice(0, 1));
  expect(partials[0].warnings).toContain('The sweep was cut short after order 1.');

  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const processes = [];
  const solver = new Solver((handlers) => {
    processes.push({ ...handlers, send: vi.fn(), kill: vi.fn(), pid: 1 });
    return processes.at(-1);
  });
  function stopped(results) {
    const outcome = solver.run({ design, isPreview: false, fits: [], files: [] }, vi.fn());
    for (const result of results) processes.at(-1).onMessage({ kind: 'partial', result });
    solver.stop();
    vi.runAllTimers();
    return outcome;
  }
  expect(await stopped([partials[0]])).toBe(partials[0]);
  expect(processes[0].kill).toHaveBeenCalled();
  expect((await stopped([])).status).toBe('cancelled');
});
