import { expect, test } from 'vitest';
import { exportJob } from '../../src/export/job.ts';
import { pythonTarget } from '../../src/export/python.ts';
import {
  bandOf,
  expectResponse,
  expectSignals,
  folderWith,
  hostileJob,
  hostileNames,
  limitedRun,
  python,
  subjects,
} from '../support/script-cases.ts';

const textOf = (job) => pythonTarget.build(job).files[0].text;

// The response of the running code is measured: with the states as unknowns, one step is a linear map.
const driver = `
import importlib, json, numpy as np
def respond(A, B, C, D, Ts, band):
    z = np.exp(2j * np.pi * np.array(band) * Ts)
    return [(D + C @ np.linalg.solve(p * np.eye(len(A)) - A, B)).ravel().view(float).tolist() for p in z]
def stepped(module, values):
    running, values = module.Controller(), iter(values)
    states = [s for path in running._states for s in path]
    for s in states: s[:] = next(values), next(values)
    running._shared = [next(values) for _ in running._shared]
    command = running.step(list(values))
    return sum(states, []) + running._shared + command
results = {}
for name, run in json.load(open("runs.json")).items():
    m = importlib.import_module(name)
    running = m.Controller()
    running.reset(run["errors"][0], run["start"])
    result = results[name] = dict(passed=m.self_test(), commands=[running.step(e) for e in run["errors"]])
    m.LIMITS, n = None, len(m.A)
    shapes = [(m.A, n, n), (m.B, n, m.INPUTS), (m.C, m.OUTPUTS, n), (m.D, m.OUTPUTS, m.INPUTS)]
    result["matrices"] = respond(*[np.reshape(M, (r, c)) for M, r, c in shapes], m.SAMPLE_TIME, run["band"])
    n = 2 * sum(len(path[3]) for path in m.CASCADES) + len(m.SHARED_A)
    M = np.array([stepped(m, unit) for unit in np.eye(n + m.INPUTS)]).T
    result["code"] = respond(M[:n, :n], M[:n, n:], M[n:, :n], M[n:, n:], m.SAMPLE_TIME, run["band"])
print(json.dumps(results))`;

test('the class and the matrices respond as the design, and limits and reset as the reference', (context) => {
  const runs = Object.entries(subjects).map(([name, subject]) => ({
    name,
    ...limitedRun(subject),
    band: bandOf(subject.discrete),
  }));
  const inputs = runs.map(({ name, errors, start, band }) => [name, { errors, start, band }]);
  const folder = folderWith([
    ...runs.map(({ name, job }) => ({ name: `${name}.py`, text: textOf(job) })),
    { name: 'runs.json', text: JSON.stringify(Object.fromEntries(inputs)) },
  ]);
  const results = JSON.parse(python(context, folder, '-c', driver));
  for (const { name, job, commands } of runs) {
    expect(results[name].passed).toBe(true);
    expectSignals(results[name].commands, commands, 1e-12);
    expectResponse(results[name].matrices, job.discrete);
    expectResponse(results[name].code, job.discrete);
  }
});

test('run alone, it tests itself, and fails with a wrong coefficient', (context) => {
  const run = (text) =>
    python(context, folderWith([{ name: 'controller.py', text }]), '-I', '-S', 'controller.py');
  const text = textOf(exportJob(subjects.axis));
  expect(run(text)).toBe('The self-test passed.\n');
  expect(() => run(text.replace(/(SHARED_B = \[\s+\[-?)/, '$11'))).toThrow('FAILED');
});

test('it takes a lone number, and refuses the wrong count or a number that is not finite', (context) => {
  const folder = folderWith(pythonTarget.build(exportJob(subjects.gain)).files);
  const step = (error) =>
    python(
      context,
      folder,
      '-c',
      `import controller; print(controller.Controller().step(${error}))`,
    );
  expect(step('2')).toBe('[-5.0]\n');
  for (const error of ['[1, 2]', 'float("nan")'])
    expect(() => step(error)).toThrow('expected 1 finite');
});

test("the user's text stays text", (context) => {
  const { files } = pythonTarget.build(hostileJob());
  const script =
    'import controller as c, json; print(json.dumps([c.self_test(), c.ERROR_NAMES, c.COMMAND_UNITS]))';
  expect(JSON.parse(python(context, folderWith(files), '-c', script))).toEqual([
    true,
    hostileNames.slice(1),
    hostileNames.slice(0, 3),
  ]);
  expect(files[0].text).toMatch(/^[ -~\n]*$/);
  expect(files[0].text).toContain('# Sample time: 0.0002 s');
});
