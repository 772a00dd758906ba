import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseJson } from '../formats/json.ts';
import { decodeText } from '../formats/text.ts';
import { recordingOf } from '../project/recordings.ts';
import { isUncertain, type UncertainDesign } from '../project/uncertain.ts';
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

export const readDesignIn = (bytes: Uint8Array, name: string): DesignFile =>
  parseDesignFile(parseJson(decodeText(bytes, name), name), name);

const readDesign = (name: string): DesignFile => readDesignIn(readExampleFile(name), name);

/** Every design file in resources/examples; its name gives the title. */
const bundled = (): { id: string; title: string; design: DesignFile }[] =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(SUFFIX))
    .map((name) => name.slice(0, -SUFFIX.length))
    .sort()
    .map((id) => ({
      id,
      title:
        id[0].toUpperCase() +
        id
          .slice(1)
          .replaceAll('-', ' ')
          .replace(/\blq\b/, 'LQ'),
      design: readDesign(id + SUFFIX),
    }));

export const examples = (): Example[] =>
  bundled().flatMap(({ id, title, design }) => {
    if (design.kind !== 'design') return [];
    const estimate = `${id}.estimate.json`;
    const recording = existsSync(join(FOLDER, estimate))
      ? recordingOf({ design: readDesign(estimate) })
      : undefined;
    return { id, title, design, recording };
  });

export const studyExamples = (): { id: string; title: string; design: UncertainDesign }[] =>
  bundled().flatMap(({ design, ...names }) => (isUncertain(design) ? { ...names, design } : []));
