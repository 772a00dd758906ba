import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const casePath = (name) => fileURLToPath(new URL(`../cases/${name}`, import.meta.url));

export const caseJson = (name) => JSON.parse(readFileSync(casePath(name), 'utf8'));
