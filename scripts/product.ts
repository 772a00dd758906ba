// What the packages say about the product. Its name and version come from package.json.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PROJECT_EXTENSION } from '../src/service/protocol.ts';

interface Manifest {
  readonly name: string;
  readonly productName: string;
  readonly author: string;
}

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const manifest = JSON.parse(readFileSync(inProject('package.json'), 'utf8')) as Manifest;

export const product = {
  name: manifest.productName,
  command: manifest.name,
  author: manifest.author,
  id: `app.${manifest.name}.desktop`,
  macCategory: 'public.app-category.developer-tools',
  /** Without an extension: each system takes its own. */
  icon: inProject('resources/icons/icon'),
  projectType: {
    extension: PROJECT_EXTENSION,
    description: `${manifest.productName} project`,
    mimeType: `application/x-${manifest.name}`,
  },
} as const;
