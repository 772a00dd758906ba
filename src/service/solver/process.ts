// The solver process. It computes in a worker thread, so that this one can still hear "stop".
import { Worker } from 'node:worker_threads';
import { solverModule } from './launcher.ts';
import type { FromSolver, ToSolver } from './messages.ts';

/** What an Electron utility process has in place of Node's channel. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void;
  postMessage(message: FromSolver): void;
}

const stopFlag = new Int32Array(new SharedArrayBuffer(4));
const worker = new Worker(solverModule('worker'), { workerData: stopFlag });

function receive(message: ToSolver): void {
  if (message.kind !== 'part') Atomics.store(stopFlag, 0, Number(message.kind === 'stop'));
  if (message.kind !== 'stop') worker.postMessage(message);
}

const { parentPort } = process as { parentPort?: ParentPort };
if (parentPort) parentPort.on('message', ({ data }) => receive(data));
else process.on('message', receive).on('disconnect', () => process.exit(0));

worker.on('message', (message: FromSolver) => {
  if (parentPort) parentPort.postMessage(message);
  else if (process.connected) process.send?.(message);
});
worker.on('exit', () => process.exit(1));
