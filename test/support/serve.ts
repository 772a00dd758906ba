import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { httpTransport } from '../../renderer/transport/http.ts';
import { projectPath } from './command-line.ts';

/** The window's own transport, for the server that printed `url`. */
export function transportTo(url) {
  const { origin, searchParams } = new URL(url);
  return httpTransport(origin, searchParams.get('token'));
}

/** Starts the built `loopwright serve`, which keeps its recent list and new projects in `home`. */
export async function startServe(home, words = [], entry = projectPath('dist/cli/main.js')) {
  const child = spawn(process.execPath, [entry, 'serve', '--json', ...words], {
    env: { ...process.env, LOOPWRIGHT_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const printed = JSON.parse((await lines.next()).value ?? '{}');
  if (printed.status !== 'ok') throw new Error(`serve did not start: ${printed.message}`);
  return {
    ...transportTo(printed.url),
    printed,
    url: printed.url,
    /** Gives the exit status. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
