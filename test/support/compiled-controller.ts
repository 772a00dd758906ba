import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Matrix } from '../../src/linalg/matrix.ts';
import { requireCompiler } from './compilers.ts';

export const strictC = ['-std=c99', '-Wall', '-Wextra', '-pedantic', '-Werror'];

const driver = `#include <stdio.h>
#include <string.h>
#include "controller.h"

int main(void)
{
    controller_state state;
    controller_real error[CONTROLLER_INPUTS], command[CONTROLLER_OUTPUTS];
    memset(&state, 0xff, sizeof state);
    controller_init(&state);
    while (fread(error, sizeof error, 1, stdin) == 1) {
        controller_step(&state, error, command);
        if (fwrite(command, sizeof command, 1, stdout) != 1) return 1;
    }
    return 0;
}
`;

/** Writes the files to a temporary folder, and hands `use` a way to run programs there. */
export function withFiles(files, use) {
  const cwd = mkdtempSync(join(tmpdir(), 'loopwright-c-'));
  try {
    for (const { name, text } of files) writeFileSync(join(cwd, name), text);
    return use((program, args = [], input) => {
      requireCompiler(program, args);
      return execFileSync(program, args, { cwd, input, maxBuffer: 2 ** 28 });
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** Compiles an exported controller with warnings as errors, and returns its command for each error. */
export function runCompiled(files, errors: number[][]): number[][] {
  return withFiles([...files, { name: 'driver.c', text: driver }], (run) => {
    run('cc', [...strictC, '-O1', 'controller.c', 'driver.c', '-o', 'driver']);
    const output = run('./driver', [], Float64Array.from(errors.flat()));
    const commands = new Float64Array(Uint8Array.from(output).buffer);
    return new Matrix(errors.length, commands.length / errors.length, commands).toRows();
  });
}

/** The commands of the state-space controller, from rest. */
export function simulate({ A, B, C, D }, errors: number[][]): number[][] {
  const growth = A.shifted(-1);
  let x = Matrix.zeros(A.rows, 1);
  return errors.map((error) => {
    const e = Matrix.column(error);
    const command = C.times(x).plus(D.times(e));
    x = x.plus(growth.times(x).plus(B.times(e)));
    return Array.from(command.data);
  });
}
