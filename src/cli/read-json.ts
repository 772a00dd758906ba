import { readBytes } from '../workflow/disk.ts';
import { jsonIn } from '../workflow/json-in.ts';

export const readJson = (file: string): unknown => jsonIn(file, readBytes(file));
