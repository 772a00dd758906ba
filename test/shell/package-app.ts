import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { api, utils } from '@electron-forge/core';
import { zipSync } from 'fflate';
import config from '../../forge.config.ts';
import { projectPath } from '../support/command-line.ts';

const { version } = createRequire(import.meta.url)('electron/package.json');

/** All that the packager needs of Electron: the marker of its fuses, then nine that are on. */
const standIn = {
  electron: Buffer.from('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09111111111'),
  'resources/default_app.asar': new Uint8Array(),
};

/** Runs Forge's real packaging for Linux into `folder`, around a stand-in for Electron's binary. */
export async function packageApp(folder) {
  const electronZipDir = join(folder, 'zips');
  mkdirSync(electronZipDir);
  writeFileSync(join(electronZipDir, `electron-v${version}-linux-x64.zip`), zipSync(standIn));
  config.packagerConfig = { ...config.packagerConfig, electronZipDir, tmpdir: join(folder, 'tmp') };
  utils.registerForgeConfigForDirectory(projectPath(''), config);
  const [{ packagedPath }] = await api.package({
    dir: projectPath(''),
    outDir: join(folder, 'out'),
    platform: 'linux',
    arch: 'x64',
  });
  return packagedPath;
}
