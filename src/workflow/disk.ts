// Reading and writing the user's files, with failures put in plain words.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve, toNamespacedPath } from 'node:path';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';

const causes: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder: check the path',
  ENOTDIR: 'a part of the path is a file, not a folder: check the path',
  EEXIST: 'a file is in the way of that folder: choose another name',
  EISDIR: 'it is a folder: name a file',
  EACCES: 'permission is denied: check its rights, or choose another place',
  EPERM: 'permission is denied: check its rights, or choose another place',
  EROFS: 'the disk is read-only: choose another place',
  ENOSPC: 'the disk is full: free some space, or choose another place',
  EDQUOT: 'your share of the disk is full: free some space, or choose another place',
  EFBIG: 'a file would be larger than the system allows there: choose another place',
  ENAMETOOLONG: 'the name is too long: shorten it',
};

export function onDisk<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    throw new InputError(
      `Cannot ${verb} ${path}: ${causes[String(error.code)] ?? error.message}.`,
      { cause: error },
    );
  }
}

export const isSameFile = (a: string, b: string): boolean =>
  existsSync(a) && existsSync(b) && realpathSync(a) === realpathSync(b);

/** Replaces the characters that some file system refuses in a name. */
export const portableName = (name: string): string => name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_');

export function readBytes(path: string): Uint8Array {
  return onDisk('read', path, () => {
    const stats = statSync(path);
    // A device has no end to read to.
    if (stats.isCharacterDevice() || stats.isBlockDevice())
      throw new InputError(`${path} is a device: name a file.`);
    if (stats.size > limits.fileBytes) {
      throw new InputError(
        `${path} is larger than ${limits.fileBytes / 2 ** 20} MiB, the most that is read: export fewer lines or channels.`,
      );
    }
    return readFileSync(path);
  });
}

/** Fails now, before a long search, if the folder could not be written later. */
export function requireWritableFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory())
    throw new InputError(
      `Cannot write to ${folder}: ${existing} is a file, not a folder: choose another name.`,
    );
  onDisk('write to', folder, () => accessSync(existing, constants.W_OK));
}

function moveIn(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const staging = mkdtempSync(join(folder, '.loopwright-'));
  const paths = [...files.keys()].map((name) => join(folder, name));
  try {
    [...files.values()].forEach((contents, k) => writeFileSync(join(staging, String(k)), contents));
    for (const path of paths) mkdirSync(dirname(path), { recursive: true });
    paths.forEach((path, k) => renameSync(join(staging, String(k)), path));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** From `folder` up to its ancestor `last`. */
function removeEmptyFolders(folder: string, last: string): void {
  if (readdirSync(folder).length > 0) return;
  rmdirSync(folder);
  if (toNamespacedPath(folder) !== toNamespacedPath(last))
    removeEmptyFolders(dirname(folder), last);
}

/** Writes all the files aside and then moves them into the folder, so that a failure leaves none half written. */
export function writeTogether(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
): void {
  const inTheWay = [...files.keys()]
    .map((name) => join(folder, name))
    .find((path) => existsSync(path) && !statSync(path).isFile());
  if (inTheWay)
    throw new InputError(
      `Cannot write ${inTheWay}: something other than a file has that name: move it, or choose another place.`,
    );
  onDisk('write to', folder, () => {
    const firstMade = mkdirSync(resolve(folder), { recursive: true });
    try {
      moveIn(folder, files);
    } catch (error) {
      if (firstMade !== undefined) removeEmptyFolders(resolve(folder), firstMade);
      throw error;
    }
  });
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
