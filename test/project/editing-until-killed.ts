// A service that edits a project without pause, and prints the number of each edit once it is acknowledged.
import { writeSync } from 'node:fs';
import { createService } from '../../dist/service/service.js';

const [home, path, first] = process.argv.slice(2);
const idleSolver = () => ({ send() {}, kill() {}, pid: undefined });
const service = createService({ dataFolder: home, projectsFolder: home, launchSolver: idleSolver });

async function call(name, input) {
  const reply = await service.call(name, input);
  if (!reply.ok) throw new Error(reply.message);
}

await call('openProject', { path });
for (let seed = Number(first); ; seed++) {
  // Long notes make an edit span many pages, so that a kill can fall between them.
  await call('editWorkspace', {
    changes: { seed, notes: `${seed} `.repeat(5000) },
    label: `Edit ${seed}`,
  });
  writeSync(1, `${seed}\n`);
}
