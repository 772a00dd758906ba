import { createRequire } from 'node:module';

export const { version: productVersion, description: productDescription } = createRequire(
  import.meta.url,
)('../../package.json') as { version: string; description: string };
