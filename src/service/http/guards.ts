// Any web page, and any other user of this computer, can send requests to a loopback port.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal.ts';

export const LOOPBACK = '127.0.0.1';

export const newToken = (): string => randomBytes(32).toString('base64url');

/** Host stops a foreign name that resolves to loopback; Origin stops a foreign page. */
export function requireOwnOrigin({ headers, socket }: IncomingMessage): void {
  // URL drops port 80, as browsers do.
  const own = [LOOPBACK, 'localhost']
    .map((name) => new URL(`http://${name}:${socket.localPort ?? 0}`))
    .find(({ host }) => host === headers.host);
  if (!own) throw new Refusal(403, 'Loopwright answers only at the address that it printed.');
  if (headers.origin !== undefined && headers.origin !== own.origin)
    throw new Refusal(403, 'Loopwright answers only its own page.');
}

/** Digests are of one length, so the comparison's time tells nothing about the token. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The token comes in a header. A cookie would also go to every other port of this computer. */
export function requireToken({ headers }: IncomingMessage, token: string): void {
  if (timingSafeEqual(digest(headers.authorization ?? ''), digest(`Bearer ${token}`))) return;
  throw new Refusal(
    401,
    'This page has no valid access token. Open the whole address that `loopwright serve` printed.',
  );
}
