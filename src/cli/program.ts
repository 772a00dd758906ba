import { Command, CommanderError } from 'commander';
import { failureOf } from '../workflow/failure.ts';
import { productDescription, productVersion } from '../workflow/manifest.ts';
import { addAnalyze } from './commands/analyze.ts';
import { addCertify, addCheck } from './commands/certify.ts';
import { addCompare } from './commands/compare.ts';
import { addDesign } from './commands/design.ts';
import { addEstimate } from './commands/estimate.ts';
import { addExcite } from './commands/excite.ts';
import { addExport } from './commands/export.ts';
import { addFit } from './commands/fit.ts';
import { addInspect } from './commands/inspect.ts';
import { addOptimality } from './commands/optimality.ts';
import { addProject } from './commands/project.ts';
import { addReduce } from './commands/reduce.ts';
import { addRobust } from './commands/robust.ts';
import { addRun } from './commands/run.ts';
import { addSchema } from './commands/schema.ts';
import { addSdp } from './commands/sdp.ts';
import { addServe } from './commands/serve.ts';
import { addSweep } from './commands/sweep.ts';
import { addSynth } from './commands/synth.ts';
import { addVerify } from './commands/verify.ts';
import { printable, printJson } from './terminal.ts';

const program = new Command('loopwright')
  .description(productDescription)
  .version(productVersion)
  .addHelpText('after', '\nExit status: 0 for a result, 1 where none was found, 2 for bad input.')
  .exitOverride()
  .configureOutput({ outputError: () => undefined });
for (const add of [
  addDesign,
  addInspect,
  addExcite,
  addEstimate,
  addFit,
  addAnalyze,
  addSynth,
  addOptimality,
  addCertify,
  addRobust,
  addCheck,
  addSweep,
  addCompare,
  addReduce,
  addVerify,
  addExport,
  addSdp,
  addRun,
  addSchema,
  addProject,
  addServe,
])
  add(program);

function fail(status: string, exitCode: number, message: string): void {
  console.error(printable(`loopwright: ${message}`));
  if (process.argv.includes('--json')) printJson({ status, message });
  process.exitCode = exitCode;
}

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return;
    const message =
      error.code === 'commander.help'
        ? 'Name one of the commands above.'
        : error.message.replace(/^error: /, '').replace('\n', ' ');
    fail('bad-input', 2, /[.?]\)?$/.test(message) ? message : `${message}: see --help.`);
    return;
  }
  const { status, message } = failureOf(error);
  fail(status, status === 'bad-input' ? 2 : 1, message);
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : 1),
);

await program.parseAsync().catch(report);
