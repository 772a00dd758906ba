// A helper thread: it does the jobs of each batch offered, as far as no other thread has taken them.
import { workerData, type MessagePort } from 'node:worker_threads';
import { performDescribed, type DescribedJobs } from '../../synthesize/tuner/jobs.ts';
import { claimJob, REPLIES, STOP, type Offer, type Reply } from './board.ts';
import { packed, unpacked } from './parcel.ts';

const port = workerData as MessagePort;

port.on('message', ({ batch, board, parcel }: Offer) => {
  const shouldStop = (): boolean => Atomics.load(board, STOP) !== 0;
  let jobs: DescribedJobs | undefined;
  while (!shouldStop()) {
    const index = claimJob(board);
    if (index === undefined) return;
    let reply: Reply;
    try {
      jobs ??= unpacked(parcel) as DescribedJobs;
      reply = { batch, index, parcel: packed(performDescribed(jobs, index, { shouldStop })) };
    } catch {
      reply = { batch, index };
    }
    port.postMessage(reply);
    Atomics.add(board, REPLIES, 1);
    Atomics.notify(board, REPLIES);
  }
});
