import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { limits } from '../../base/limits.ts';
import { Refusal } from './refusal.ts';

const MEBIBYTE = 2 ** 20;

/** The largest import as base64, and room for the rest of its command. */
export const MAX_CALL_BYTES = 4 * Math.ceil(limits.fileBytes / 3) + MEBIBYTE;

const callSchema = z.object({ name: z.string(), input: z.unknown().optional() });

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

/** The command in a request's body. The service checks its input. */
export async function readCall(
  request: IncomingMessage,
  maxBytes: number,
): Promise<z.infer<typeof callSchema>> {
  const body = await readBody(request, maxBytes);
  try {
    return callSchema.parse(JSON.parse(body));
  } catch {
    throw new Refusal(400, 'A command is a JSON object with a "name" and an "input".');
  }
}
