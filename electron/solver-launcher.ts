import { utilityProcess } from 'electron';
import { solverEntry, type SolverLauncher } from '../src/service/solver/launcher.ts';

/** `child_process.fork` needs Electron to run as plain Node, which a fuse forbids. */
export const launchSolver: SolverLauncher = (handlers) => {
  const child = utilityProcess.fork(solverEntry, [], { serviceName: 'Loopwright solver' });
  child.on('message', (message: unknown) => handlers.onMessage(message));
  child.once('exit', () => handlers.onExit());
  // An exit always follows. With no listener, this event would throw in the main process.
  child.on('error', (type, location) => console.error(`The solver failed: ${type} ${location}`));
  return {
    send: (message) => child.postMessage(message),
    kill() {
      // A process that has not spawned yet cannot be killed.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
    get pid() {
      return child.pid;
    },
  };
};
