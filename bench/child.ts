import { spawnSync } from 'node:child_process';
import { z } from 'zod';
import { projectPath } from './measure.ts';

const REPORT_USAGE = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error('\\n' + JSON.stringify(process.resourceUsage())));`;
const usageSchema = z.object({
  userCPUTime: z.number(),
  systemCPUTime: z.number(),
  maxRSS: z.number(),
});
const resultSchema = z.object({
  gamma: z.number().nullish(),
  lowerBound: z.number().nullish(),
  value: z.number().nullish(),
});

export interface Solved {
  /** Infinite where no controller was found. */
  readonly gamma: number;
  readonly lowerBound: number;
  /** The headline figure of any kind of run. */
  readonly value: number;
  readonly seconds: number;
  /** Of all threads, the engine's compiler and collector among them. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** Runs a command in a new process, from start to exit. */
export function solveInChild(words: readonly string[]): Solved {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const start = performance.now();
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', preload, projectPath('dist/cli/main.js'), ...words, '--json', '--quiet'],
    { cwd: projectPath('test/cases'), encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  const usage = usageSchema.parse(JSON.parse(stderr.trim().split('\n').at(-1) ?? ''));
  const { gamma, lowerBound, value } = resultSchema.parse(JSON.parse(stdout));
  return {
    gamma: gamma ?? Infinity,
    lowerBound: lowerBound ?? 0,
    value: value ?? NaN,
    seconds,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}
