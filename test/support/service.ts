import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createService } from '../../src/service/service.ts';
import { temporaryFolder } from './command-line.ts';

/** The real service, solver process and database, in a folder of their own. */
export function startService(home = temporaryFolder()) {
  const service = createService({
    dataFolder: join(home, 'settings'),
    projectsFolder: join(home, 'projects'),
  });
  onTestFinished(() => service.close());
  const events = [];
  service.subscribe((event) => events.push(event));

  async function call(name, input = {}) {
    const reply = await service.call(name, input);
    if (!reply.ok) throw new Error(reply.message);
    return reply.value;
  }

  /** The first event, past or future, that passes the test. */
  const event = (isWanted) =>
    events.find(isWanted) ??
    new Promise((resolve) => {
      service.subscribe((next) => isWanted(next) && resolve(next));
    });

  const project = async () => (await call('getState')).project;
  const finished = (jobId) => event((next) => next.kind === 'finished' && next.jobId === jobId);

  async function idle() {
    for (let jobs; (jobs = (await call('getState')).jobs).length > 0;)
      await finished(jobs.at(-1).id);
    return project();
  }

  return {
    ...{ home, service, events, call, event, project, finished, idle },
    edit: (changes, gesture) => call('editWorkspace', { changes, label: 'Edit', gesture }),
    importFile: (path) =>
      call('importFile', { name: basename(path), base64: readFileSync(path).toString('base64') }),
    solve: async (input) => finished(await call('solve', input)),
  };
}
