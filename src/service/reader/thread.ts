import { parentPort } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import { prepareReaders } from '../../formats/read-data-file.ts';
import { failureOf, type Failure } from '../../workflow/failure.ts';
import { tasks, type HeldFile, type TaskName } from './tasks.ts';

export interface ToReader {
  readonly task: TaskName;
  readonly input: unknown;
  /** With the bytes of those that it does not hold yet. */
  readonly files: readonly { name: string; digest: string; bytes?: Uint8Array }[];
}

export type FromReader =
  | { readonly kind: 'progress'; readonly stage: string }
  | { readonly kind: 'done'; readonly value: unknown }
  | { readonly kind: 'failed'; readonly failure: Failure };

const byDigest = new Map<string, HeldFile>();
const send = (message: FromReader): void => parentPort?.postMessage(message);

async function perform({ task, input, files }: ToReader): Promise<unknown> {
  for (const { digest, bytes } of files) if (bytes) byDigest.set(digest, { bytes });
  for (const { bytes } of files) if (bytes) await prepareReaders(bytes);
  return tasks[task](input as never, {
    onProgress: ({ stage }) => send({ kind: 'progress', stage }),
    held(name) {
      const file = byDigest.get(files.find((other) => other.name === name)?.digest ?? '');
      if (!file) throw new InputError(`The reader was not given the file ${name}.`);
      return file;
    },
  });
}

parentPort?.on('message', (message: ToReader) => {
  perform(message).then(
    (value) => send({ kind: 'done', value }),
    (error: unknown) => send({ kind: 'failed', failure: failureOf(error) }),
  );
});
