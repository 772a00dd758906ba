// Writes resources/design.schema.json. Run it after any change to the keys of a design file.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { editorSchema } from '../src/workflow/editor-schema/index.ts';

const filepath = fileURLToPath(new URL('../resources/design.schema.json', import.meta.url));
const style = await resolveConfig(filepath);
writeFileSync(filepath, await format(JSON.stringify(editorSchema()), { ...style, filepath }));
