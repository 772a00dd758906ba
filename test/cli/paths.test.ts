import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { loopwright, projectPath } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

it('takes paths with spaces and accents, composed or not, everywhere', async () => {
  const app = startService();
  const folder = join(app.home, 'mes données');
  const [file, out, copy, extracted] = ['axe é.CSV', 'sortie é', 'é 1.loopwright', 'tiré 2'].map(
    (name) => join(folder, name.normalize('NFD')),
  );
  mkdirSync(folder);
  copyFileSync(projectPath('resources/examples/linear-axis.csv'), file);
  const { value } = loopwright('fit --json', [file], '--out', [out]).json;
  expect(value).toBeGreaterThan(0);

  await app.call('newProject', { name: 'réglage 1' });
  await app.importFile(file);
  await app.edit({ plants: [{ file: basename(file), confirmed: true }] });
  const { fitRun } = (await app.idle()).plants[0];
  await app.call('saveCopy', { path: copy });
  await app.service.close();
  rmSync(file);

  loopwright('project extract', [copy], `${fitRun} --out`, [extracted]);
  for (const each of [out, extracted])
    expect(loopwright('run --json', [join(each, 'design.json')]).json.value).toBe(value);
});
