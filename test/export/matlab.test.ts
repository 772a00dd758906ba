import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportJob } from '../../src/export/job.ts';
import { matlabTarget } from '../../src/export/matlab/index.ts';
import { readMat } from '../../src/formats/mat/index.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { expectRelative } from '../support/closeness.ts';
import { loopwright } from '../support/command-line.ts';
import {
  bandOf,
  expectResponse,
  expectSignals,
  folderWith,
  hostileJob,
  hostileNames,
  limitedRun,
  octave,
  python,
  subjects,
} from '../support/script-cases.ts';

const filesOf = (job) => matlabTarget.build(job).files;
const literal = (rows) => `[${rows.map((row) => row.join(', ')).join('; ')}]`;

/** `show` prints a matrix as a line of JSON, and `entries` lays out a response as `expectResponse` takes it. */
const helpers = `
show = @(M) printf('[%s]\\n', strjoin(cellfun(@(row) ['[' sprintf('%.17g,', row)(1:end-1) ']'], num2cell(M, 2), 'UniformOutput', false), ','));
entries = @(H) reshape([real(permute(H, [2 1 3])(:)), imag(permute(H, [2 1 3])(:))].', [], size(H, 3)).';`;
const shown = (output) =>
  output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('in Octave, each form responds as the design, and limits and reset as the reference', (context) => {
  const runs = Object.entries(subjects).map(([name, subject]) => ({
    name: `k_${name}`,
    ...limitedRun(subject),
  }));
  const files = runs.flatMap(({ name, job }) =>
    filesOf(job).map((file) => ({
      ...{ ...file, name: file.name.replace('controller', name) },
      text: file.text?.replace('controller()', `${name}()`),
    })),
  );
  const script = runs.map(
    ({ name, job, errors, start }) => `
    pkg unload control; K = ${name}(); assert(isempty(K.sys)); assert(K.self_test());
    E = ${literal(errors)}; hz = ${literal([bandOf(job.discrete)])};
    state = K.reset(E(1, :), ${literal([start])}); U = [];
    for k = 1:rows(E), [U(k, :), state] = K.step(state, E(k, :)); end
    show(U); show(entries(K.response(hz)));
    saved = load('${name}.mat');
    for field = setdiff(fieldnames(saved), {'about', 'contents'}).', assert(saved.(field{1}), K.(field{1})); end
    pkg load control; K = ${name}(); show(entries(freqresp(K.sys, 2 * pi * hz)));
    z = exp(2i * pi * hz * K.Ts); powers = [z .^ 2; z; z .^ 0];
    show([rows(K.sos), entries(reshape(prod((K.sos(:, 1:3) * powers) ./ (K.sos(:, 4:6) * powers), 1), 1, 1, [])).'(:).']);`,
  );
  const folder = folderWith([
    ...files,
    { name: 'checks.m', text: `pkg load control;${helpers}${script.join('')}` },
  ]);
  const results = shown(octave(context, folder, 'checks'));
  runs.forEach(({ job: { discrete }, commands }, k) => {
    const [stepped, sections, system, [[count, ...sos]]] = results.slice(4 * k);
    expectSignals(stepped, commands, 1e-12);
    expectResponse(sections, discrete);
    expectResponse(system, discrete);
    expect(count > 0).toBe(discrete.D.data.length === 1);
    if (count > 0)
      expectResponse(
        bandOf(discrete).map((_, n) => sos.slice(2 * n, 2 * n + 2)),
        discrete,
        1e-8,
      );
  });
});

test("the user's text stays text, and Octave meets no syntax that MATLAB lacks", (context) => {
  const files = filesOf(hostileJob());
  const script = `warning('error', 'Octave:language-extension'); read = @controller; nargin(read);
    warning('off', 'Octave:language-extension'); K = controller(); K.self_test(); saved = load('controller.mat');
    ${helpers}
    for text = [K.error_names; K.command_units; saved.error_names(3)].', show(double(text{1})); end`;
  const texts = shown(octave(context, folderWith(files), script)).map(([bytes]) =>
    Buffer.from(bytes).toString(),
  );
  expect(texts).toEqual([...hostileNames.slice(1), ...hostileNames.slice(0, 3), 'µm 位置 \ufffd']);
  expect(files[0].text).toMatch(/^[ -~\n]*$/);
  expect(files[0].text).not.toMatch(/^\s*%[{}!#%]/m);
  expect(files[0].text).toContain('Sample time: 0.0002 s');
});

test('the self-test fails with a wrong coefficient', (context) => {
  const [{ name, text }] = filesOf(exportJob(subjects.axis));
  const folder = folderWith([{ name, text: text.replace(/K\.shared_B = -?/, '$&1') }]);
  expect(() => octave(context, folder, 'K = controller(); K.self_test();')).toThrow('FAILED');
});

test('SciPy loads the MAT-file bit for bit', (context) => {
  const job = hostileJob();
  const script = `import json, scipy.io
m = scipy.io.loadmat("controller.mat")
texts = lambda key: ["".join(cell) for cell in m[key][:, 0]]
print(json.dumps([[m[key].tolist() for key in "ABCD"], m["Ts"].item(), texts("command_units"), texts("error_units"), texts("about")]))`;
  const [matrices, Ts, units, blanks, about] = JSON.parse(
    python(context, folderWith(filesOf(job)), '-c', script),
  );
  expect(matrices).toEqual([...'ABCD'].map((key) => job.discrete[key].toRows()));
  expect([Ts, units, blanks]).toEqual([2e-4, hostileNames.slice(0, 3), ['', '', '']]);
  expect(about[1]).toContain('Sample time: 0.0002 s');
});

test.each(Object.keys(subjects))('our reader loads the MAT-file bit for bit: %s', (name) => {
  const { variables } = readMat(filesOf(exportJob(subjects[name]))[1].bytes, 'controller.mat');
  for (const key of 'ABCD') {
    const [variable, matrix] = [
      variables.find((each) => each.name === key),
      subjects[name].discrete[key],
    ];
    expect(variable.shape).toEqual([matrix.rows, matrix.columns]);
    expect([...variable.read().real]).toEqual([...matrix.T.data]);
  }
});

test.each(['fast', 'gain', 'stage'])('"analyze" takes the MAT-file with no flag: %s', (name) => {
  const folder = folderWith(filesOf(exportJob(subjects[name])));
  const { status, json } = loopwright('analyze --json', [join(folder, 'controller.mat')]);
  expect([status, json.stable]).toEqual([0, name !== 'stage']);
  if (json.stable) expectRelative(json.hinfNorm, hinfNorm(subjects[name].discrete).norm, 1e-9);
});
