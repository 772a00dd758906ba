import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { limits } from '../../base/limits.ts';
import { Refusal } from './refusal.ts';

const MEBIBYTE = 2 ** 20;

/** The largest import as base64, and room for the rest of its command. */
export const MAX_CALL_BYTES = 4 * Math.ceil(limits.fileBytes / 3) + MEBIBYTE;

const callSchema = z.object({ name: z.string(), input: z.unknown().optional() });
type Call = z.infer<typeof callSchema>;

async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const tooLarge = new Refusal(
    413,
    `This is too large to send. A file may hold up to ${limits.fileBytes / MEBIBYTE} MiB.`,
  );
  const chunks: Buffer[] = [];
  let size = 0;
  // The excess is read and dropped: a browser that is cut off while sending shows no answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) chunks.length = 0;
    else chunks.push(chunk);
  }
  if (size > maxBytes) throw tooLarge;
  return Buffer.concat(chunks).toString();
}

/** The service checks the command's name and input. */
export function parseCall(text: string): Call {
  try {
    return callSchema.parse(JSON.parse(text));
  } catch {
    throw new Refusal(400, 'A command is a JSON object with a "name" and an "input".');
  }
}

export const readCall = async (request: IncomingMessage, maxBytes: number): Promise<Call> =>
  parseCall(await readBody(request, maxBytes));
