import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { missing } from './requirement.ts';

const sourceNames = { cc: 'probe.c', 'c++': 'probe.cpp' };
const verdicts = new Map();

/** A compiler may be there without its headers or the sanitizer's library, so it has to link a program. */
function links(compiler, flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'loopwright-probe-'));
  try {
    const source = sourceNames[compiler];
    writeFileSync(join(cwd, source), '#include <stdio.h>\nint main(void) { return puts(""); }\n');
    return spawnSync(compiler, [...flags, source], { cwd }).status === 0;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** Ends the running test if `program` is a compiler that this machine cannot run with these words. */
export function requireCompiler(program, words) {
  if (!Object.hasOwn(sourceNames, program)) return;
  const flags = words.filter((word) => word.startsWith('-fsanitize='));
  const command = [program, ...flags].join(' ');
  if (!verdicts.has(command)) verdicts.set(command, links(program, flags));
  if (!verdicts.get(command)) missing(`No working \`${command}\` is installed.`);
}
