import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { counted, figure } from '../../base/phrases.ts';
import { fingerprint } from '../../project/lineage.ts';
import { overviewOf, type RunSummary } from '../../project/overview.ts';
import { Project } from '../../project/project.ts';
import type { WholeRun } from '../../project/runs.ts';
import { runArchive } from '../../workflow/archive.ts';
import { requireWritableFolder } from '../../workflow/disk.ts';
import { isAnswer } from '../../workflow/outcome.ts';
import { runInTerminal } from '../execute.ts';
import { addOutputFlags, type OutputFlags } from '../flags.ts';
import { wholeNumber } from '../parsers.ts';
import { leftoverWarnings, save, uninterrupted } from '../out-folder.ts';
import { runSummary } from '../summaries.ts';
import { bullets } from '../summary-rows.ts';
import { printJson, printLines } from '../terminal.ts';

const serial = wholeNumber(1, 2 ** 31);

async function withProject(
  path: string,
  access: 'read' | 'write',
  use: (project: Project) => void,
): Promise<void> {
  const project = Project.open(path, access);
  try {
    await project.files.prepareReaders();
    use(project);
  } finally {
    project.close();
  }
}

function runLine({ id, finishedAt, kind, status, value, stale, name }: RunSummary): string {
  const cells = [
    String(id).padStart(4),
    finishedAt.slice(0, 16).replace('T', ' '),
    kind.padEnd(8),
    status.padEnd(13),
  ];
  return [
    ...cells,
    (value === null ? '' : figure(value, 5)).padEnd(9),
    stale.length > 0 ? 'stale' : '     ',
    name.replace(/\s+/g, ' '),
  ]
    .join('  ')
    .trimEnd();
}

function list(project: Project, { json }: OutputFlags): void {
  const { name, workspace, runs, exports } = overviewOf(project);
  if (json) {
    printJson({ status: 'ok', name, workspace, runs, exports });
    return;
  }
  printLines([
    `${name}: ${counted(runs.length, 'run')}${workspace.controllerRun === null ? '' : `; the current controller is run ${workspace.controllerRun}`}`,
    ...(runs.length > 0
      ? ['', ' Run  Finished (UTC)    Kind      Status         Cost or error', ...runs.map(runLine)]
      : []),
    ...exports.map(({ id, runId, folder }) => `Export ${id}, of run ${runId}, went to ${folder}`),
  ]);
}

function rerun(project: Project, id: number, { json, quiet, out }: OutputFlags): void {
  const { design, result: earlier } = project.runs.get(id);
  if (out !== undefined) requireWritableFolder(out);
  const readFile = (file: string): Uint8Array => project.files.read(file);
  const start = performance.now();
  const result = runInTerminal(design, readFile, { quiet });
  const seconds = (performance.now() - start) / 1000;
  const runId = uninterrupted(() =>
    project.change(() => project.runs.add({ design, result, seconds, parents: [id] })),
  );
  const isIdentical = fingerprint(untimed(result)) === fingerprint(untimed(earlier));
  const archive =
    out !== undefined && isAnswer(result) ? runArchive(design, result, readFile) : undefined;
  if (out !== undefined && archive) save(out, archive);
  const files = [...(archive?.keys() ?? [])];
  const leftovers = out === undefined ? [] : leftoverWarnings(out, files, [], design);
  const shown = { ...result, warnings: [...result.warnings, ...leftovers] };
  if (json) printJson({ ...shown, runId, isIdentical, files });
  else
    printLines([
      ...runSummary(shown),
      '',
      `Saved as run ${runId}. Its result ${isIdentical ? 'is identical to' : 'differs from'} that of run ${id}.`,
    ]);
  if (!isAnswer(result)) process.exitCode = 1;
}

/** A comparison's times are the one part of a result that never repeats. */
function untimed(result: WholeRun['result']): object {
  if (!('kind' in result) || result.kind !== 'compare') return result;
  return { ...result, rows: result.rows.map((one) => ({ ...one, seconds: null })) };
}

function extract(
  project: Project,
  id: number,
  flags: OutputFlags & { out: string; export?: number },
): void {
  const { design, result } = project.runs.get(id);
  const archive = runArchive(design, result, (file) => project.files.read(file));
  if (flags.export !== undefined) {
    if (!project.exports.all().some((saved) => saved.id === flags.export && saved.runId === id)) {
      throw new InputError(
        `Run ${id} has no export ${flags.export}: list the project to see its exports.`,
      );
    }
    for (const [name, bytes] of project.exports.files(flags.export)) archive.set(name, bytes);
  }
  save(flags.out, archive);
  const files = [...archive.keys()];
  const warnings = leftoverWarnings(flags.out, files, [], design);
  if (flags.json) printJson({ status: 'ok', files, warnings });
  else printLines([`Wrote to ${flags.out}: ${files.join(', ')}`, ...bullets('Warnings', warnings)]);
}

export function addProject(program: Command): void {
  const group = program
    .command('project')
    .description("List, rerun and extract the runs of the app's projects");
  const subcommand = (name: string, description: string): Command =>
    group.command(name).description(description).argument('<project>', 'a .loopwright file');
  addOutputFlags(subcommand('list', 'List the runs and exports')).action(
    (path: string, flags: OutputFlags) =>
      withProject(path, 'read', (project) => list(project, flags)),
  );
  addOutputFlags(
    subcommand('rerun', 'Repeat a run from its stored inputs, and save the result as a new run'),
    "the run's files",
  )
    .argument('<run>', 'its number', serial)
    .action((path: string, id: number, flags: OutputFlags) =>
      withProject(path, 'write', (project) => rerun(project, id, flags)),
    );
  addOutputFlags(
    subcommand('extract', "Write a run's inputs, design file, result and code to a folder"),
  )
    .argument('<run>', 'its number', serial)
    .requiredOption('--out <folder>', 'where to write')
    .option('--export <n>', 'write the very bytes of that export of the run', serial)
    .action((path: string, id: number, flags: Parameters<typeof extract>[2]) =>
      withProject(path, 'read', (project) => extract(project, id, flags)),
    );
}
