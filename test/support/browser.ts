import { existsSync, readFileSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));
const archives = join(modules, '@sparticuz/chromium/bin');

const offlineFlags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-pings',
];

/** Inflates every archive of the package into `folder`. */
async function unpackInto(folder) {
  const { inflate } = await import('@sparticuz/chromium');
  const paths = (await readdir(archives)).map((name) => join(archives, name));
  // The package writes only to the temporary folder, which it looks up before it returns.
  const { TMPDIR } = process.env;
  process.env.TMPDIR = folder;
  const unpacking = paths.map((path) => inflate(path));
  if (TMPDIR === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = TMPDIR;
  await Promise.all(unpacking);
}

/** Test files run side by side, so the folder appears under its name only once it is complete. */
async function unpackedFolder() {
  const { size } = await stat(join(archives, 'chromium.br'));
  const folder = join(modules, '.cache', `chromium-${size}`);
  if (existsSync(folder)) return folder;
  await mkdir(join(modules, '.cache'), { recursive: true });
  const staging = await mkdtemp(`${folder}-`);
  try {
    await unpackInto(staging);
    await writeFile(
      join(staging, 'fonts.conf'),
      '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>',
    );
    await rename(staging, folder);
  } catch (error) {
    await rm(staging, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** For a Linux without a Chromium of its own. The package also carries the libraries and fonts it needs. */
async function bundledBrowser() {
  const folder = await unpackedFolder();
  const libraries = [join(folder, 'al2023/lib'), process.env.LD_LIBRARY_PATH];
  return {
    executablePath: join(folder, 'chromium'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: libraries.filter(Boolean).join(delimiter),
      ...(existsSync('/etc/fonts/fonts.conf') ? {} : { FONTCONFIG_PATH: folder }),
    },
  };
}

/** Ubuntu's Chromium is a snap, or a script that starts one. A snap cannot see the tests' temporary files. */
function isSnap(path) {
  if (path.startsWith('/snap/')) return true;
  return statSync(path).size < 2 ** 16 && readFileSync(path, 'utf8').includes('/snap/bin/');
}

function browserOnPath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return ['chromium', 'chromium-browser', 'google-chrome', 'chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path) && !isSnap(path));
}

async function chosenBrowser() {
  const executablePath = process.env.LOOPWRIGHT_BROWSER || browserOnPath();
  if (executablePath) return { executablePath };
  if (process.platform === 'linux' && process.arch === 'x64') return bundledBrowser();
  // Chrome is seldom on the PATH of Windows or macOS; Playwright knows where it is installed.
  return { channel: 'chrome' };
}

/** A headless Chromium with its web security intact. LOOPWRIGHT_BROWSER names another binary. */
export async function launchBrowser() {
  return chromium.launch({
    ...(await chosenBrowser()),
    args: [...offlineFlags, '--disable-gpu', '--font-render-hinting=none'],
  });
}
