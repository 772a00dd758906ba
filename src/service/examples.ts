import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseJson } from '../formats/json.ts';
import { decodeText } from '../formats/text.ts';
import { parseDesignFile, type DesignFileOf } from '../workflow/design-file.ts';
import { readBytes } from '../workflow/disk.ts';

const FOLDER = fileURLToPath(new URL('../../resources/examples', import.meta.url));
const SUFFIX = '.design.json';

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly design: DesignFileOf<'design'>;
}

export const readExampleFile = (name: string): Uint8Array => readBytes(join(FOLDER, name));

/** Every design file in resources/examples; its name gives the title. */
export function examples(): Example[] {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith(SUFFIX))
    .sort()
    .flatMap((name) => {
      const design = parseDesignFile(
        parseJson(decodeText(readExampleFile(name), name), name),
        name,
      );
      const id = name.slice(0, -SUFFIX.length);
      return design.kind === 'design'
        ? { id, title: id[0].toUpperCase() + id.slice(1).replaceAll('-', ' '), design }
        : [];
    });
}
