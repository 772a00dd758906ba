import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import type { Transport } from '../../service/protocol.ts';
import { wholeNumber } from '../parsers.ts';
import { printJson, printLines } from '../terminal.ts';

interface ServeFlags {
  readonly port?: number;
  readonly open?: boolean;
  readonly json?: boolean;
}

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The handlers stay: under npm one Ctrl-C arrives twice, and must not cut the closing short. */
const stopSignal = (): Promise<unknown> =>
  new Promise((stop) => {
    for (const signal of stopSignals) process.on(signal, stop);
  });

async function openProject(service: Transport, file: string): Promise<void> {
  const reply = await service.call('openProject', { path: resolve(file) });
  if (!reply.ok) throw new InputError(reply.message);
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import('open');
  await open(url).catch(() => {
    console.error('loopwright: No browser could be started. Open the address yourself.');
  });
}

async function serve(file: string | undefined, { port, open, json }: ServeFlags): Promise<void> {
  // Imported here, so that the other commands start without them.
  const { requireProjectRuntime } = await import('../../project/sqlite.ts');
  requireProjectRuntime();
  const { defaultFolders } = await import('../../service/folders.ts');
  const { startServer } = await import('../../service/http/server.ts');
  const { createService } = await import('../../service/service.ts');

  const stopped = stopSignal();
  const service = createService(defaultFolders());
  let server;
  try {
    server = await startServer(service, { port });
    if (file !== undefined) await openProject(service, file);
    const { url } = server;
    if (json) printJson({ status: 'ok', url });
    else printLines([`Loopwright is running at ${url}`, 'Press Ctrl-C to stop it.']);
    if (open) void openBrowser(url);
    await stopped;
  } finally {
    await server?.close();
    await service.close();
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('Run the app for a browser on this computer')
    .argument('[project]', 'a project file to open')
    .option('--port <n>', 'the port to listen on (default: any free one)', wholeNumber(0, 65535))
    .option('--open', 'open the address in the default browser')
    .option('--json', 'print the address as one JSON document')
    .action(serve);
}
