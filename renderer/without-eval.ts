// Imported first: zod tries `new Function` as a schema is built, which the content security policy forbids.
import { config } from 'zod';

config({ jitless: true });
