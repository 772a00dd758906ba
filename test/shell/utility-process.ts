import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';

/** Gives the child Electron's `parentPort`, and takes Node's own `send` away. */
const prelude = `
  if (process.send) {
    const postMessage = process.send.bind(process);
    delete process.send;
    process.parentPort = {
      postMessage,
      on: (name, listener) => process.on(name, (data) => listener({ data })),
    };
  }`;

/** A stand-in for `utilityProcess.fork` on a Node process. As there, the id comes only with `spawn`. */
export function forkUtility(entry) {
  const child = fork(entry, {
    execArgv: ['--import', `data:text/javascript,${encodeURIComponent(prelude)}`],
  });
  const utility = Object.assign(new EventEmitter(), {
    pid: undefined,
    postMessage: (message) => child.send(message),
    kill: () => utility.pid !== undefined && child.kill(),
  });
  child.on('spawn', () => (utility.pid = child.pid));
  for (const name of ['spawn', 'message', 'exit'])
    child.on(name, (value) => utility.emit(name, value));
  return utility;
}
