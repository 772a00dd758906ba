import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface SolverHandlers {
  readonly onMessage: (message: unknown) => void;
  readonly onExit: () => void;
}

export interface SolverHandle {
  send(message: object): void;
  kill(): void;
  readonly pid: number | undefined;
}

/** Starts `solverEntry` in a process of its own. Electron has another way to do that than Node. */
export type SolverLauncher = (handlers: SolverHandlers) => SolverHandle;

/** A module of this folder, whether it runs from the source or compiled. */
export const solverModule = (name: string): string =>
  fileURLToPath(new URL(`./${name}${extname(import.meta.url)}`, import.meta.url));

export const solverEntry = solverModule('process');

export const forkSolver: SolverLauncher = ({ onMessage, onExit }) => {
  const child = fork(solverEntry, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  child.on('message', onMessage).on('exit', onExit).on('error', onExit);
  return {
    send: (message) => void child.send(message),
    kill: () => void child.kill('SIGKILL'),
    pid: child.pid,
  };
};
