// Whether Electron can run here. Its package is not imported for this, since that starts a download.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const electronPackage = dirname(createRequire(import.meta.url).resolve('electron'));

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The path of Electron's binary, if it has been downloaded. */
export function installedElectron(): string | undefined {
  const record = join(electronPackage, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(electronPackage, 'dist');
  const binary = join(folder, name);
  return existsSync(binary) ? binary : undefined;
}
