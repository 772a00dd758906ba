import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseJson } from '../formats/json.ts';
import { decodeText } from '../formats/text.ts';
import { recordingOf } from '../project/recordings.ts';
import type { Recording } from '../project/workspace.ts';
import { parseDesignFile, type DesignFile, type DesignFileOf } from '../workflow/design-file.ts';
import { readBytes } from '../workflow/disk.ts';

const FOLDER = fileURLToPath(new URL('../../resources/examples', import.meta.url));
const SUFFIX = '.design.json';

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly design: DesignFileOf<'design'>;
  /** From `ID.estimate.json`: the records that the design's response was estimated from. */
  readonly recording?: Recording;
}

export const readExampleFile = (name: string): Uint8Array => readBytes(join(FOLDER, name));

const readDesign = (name: string): DesignFile =>
  parseDesignFile(parseJson(decodeText(readExampleFile(name), name), name), name);

/** Every design file in resources/examples; its name gives the title. */
export function examples(): Example[] {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith(SUFFIX))
    .sort()
    .flatMap((name) => {
      const [design, id] = [readDesign(name), name.slice(0, -SUFFIX.length)];
      if (design.kind !== 'design') return [];
      const estimate = `${id}.estimate.json`;
      const recording = existsSync(join(FOLDER, estimate))
        ? recordingOf({ design: readDesign(estimate) })
        : undefined;
      return {
        id,
        title: id[0].toUpperCase() + id.slice(1).replaceAll('-', ' '),
        design,
        recording,
      };
    });
}
