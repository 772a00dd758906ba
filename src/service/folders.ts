import { homedir } from 'node:os';
import { join } from 'node:path';

export interface Folders {
  /** Holds the list of recent projects. */
  readonly dataFolder: string;
  /** Where new projects go. */
  readonly projectsFolder: string;
}

/** The platform's usual places, or both under `LOOPWRIGHT_HOME` where that is set. */
export function defaultFolders(): Folders {
  const { LOOPWRIGHT_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (LOOPWRIGHT_HOME)
    return {
      dataFolder: join(LOOPWRIGHT_HOME, 'settings'),
      projectsFolder: join(LOOPWRIGHT_HOME, 'projects'),
    };
  const home = homedir();
  const settings =
    process.platform === 'darwin'
      ? join(home, 'Library', 'Application Support')
      : ((process.platform === 'win32' ? APPDATA : XDG_CONFIG_HOME) ?? join(home, '.config'));
  return {
    dataFolder: join(settings, 'Loopwright'),
    projectsFolder: join(home, 'Documents', 'Loopwright'),
  };
}
