// Runs the fixed-point and the CMSIS-DSP exports without a plant.
import { range } from '../../src/base/numbers.ts';
import { exportJob } from '../../src/export/job.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { strictC, withFiles } from './compiled-controller.ts';
import { runSanitized } from './export-cases.ts';
import { tf } from './plants.ts';

export const jobOf = (discrete, settings = {}) => exportJob({ discrete, notes: [] }, settings);

export const sampledAt = (system, hz) => discretize(system, 1 / hz, { method: 'tustin' });

export function lowPass(hz, rateHz) {
  const w = 2 * Math.PI * hz;
  return sampledAt(tf([w * w], [1, Math.SQRT2 * w, w * w]), rateHz);
}

export const repeated = (row, count) => range(count).map(() => row);

/** The commands for these errors, after the self-test has passed. `reset` is errors, then commands. */
export function runModule(files, name, type, errors: number[][], reset?: number[][]): number[][] {
  const MACRO = name.toUpperCase();
  const arrays = reset?.map((values) => `(const ${type}[]){${values.join(', ')}}`);
  const text = `#include <stdio.h>
#include <string.h>
#include "${files[0].name}"
int main(void)
{
    ${name}_state state;
    double value;
    ${type} both[${MACRO}_INPUTS + ${MACRO}_OUTPUTS];
    if (${name}_self_test() != 0) return 3;
    memset(&state, 0x7f, sizeof state);
    ${arrays ? `${name}_reset(&state, ${arrays.join(', ')});` : `${name}_init(&state);`}
    for (;;) {
        for (int k = 0; k < ${MACRO}_INPUTS; ++k) {
            if (fread(&value, sizeof value, 1, stdin) != 1) return 0;
            both[k] = (${type})value;
        }
        ${name}_step(&state, both, both);
        for (int k = 0; k < ${MACRO}_OUTPUTS; ++k) {
            value = (double)both[k];
            fwrite(&value, sizeof value, 1, stdout);
        }
    }
}
`;
  const input = Float64Array.from(errors.flat());
  const output = runSanitized([...files, { name: 'main.c', text }], { input });
  const values = new Float64Array(Uint8Array.from(output).buffer);
  return new Matrix(errors.length, values.length / errors.length, values).toRows();
}

/** Throws unless a C++ program can include the header, link with the C and pass the self-test. */
export function runFromCpp(files, name) {
  const text = `#include "${files[0].name}"\nint main() { return ${name}_self_test(); }\n`;
  const sources = files.map((file) => file.name).filter((file) => file.endsWith('.c'));
  return withFiles([...files, { name: 'user.cpp', text }], (run) => {
    run('cc', [...strictC, '-O2', '-c', ...sources]);
    const objects = sources.map((file) => file.replace(/c$/, 'o'));
    run('c++', ['-Wall', '-Wextra', '-pedantic', '-Werror', 'user.cpp', ...objects, '-o', 'user']);
    return run('./user');
  });
}
