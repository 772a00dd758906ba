// The loopback server. The page's files are the same for everyone and need no token; commands and
// events do.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../base/errors.ts';
import { failureOf } from '../../workflow/failure.ts';
import type { Reply, Transport } from '../protocol.ts';
import { streamEvents } from './event-stream.ts';
import { LOOPBACK, newToken, requireOwnOrigin, requireToken } from './guards.ts';
import { readPageFile, rendererFolder, securityHeaders } from './page.ts';
import { MAX_CALL_BYTES, readCall } from './read-call.ts';
import { Refusal } from './refusal.ts';

export interface ServerOptions {
  /** Any free port, unless given. */
  readonly port?: number;
  readonly pageFolder?: string;
  readonly maxCallBytes?: number;
}

export interface LoopbackServer {
  /** The page's address, with the token. */
  readonly url: string;
  close(): Promise<void>;
}

function sendReply(response: ServerResponse, status: number, reply: Reply): void {
  const body = JSON.stringify(reply);
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(body);
}

function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) response.destroy();
  else if (error instanceof Refusal)
    sendReply(response, error.status, { ok: false, kind: 'bad-input', message: error.message });
  else sendReply(response, 500, { ok: false, kind: 'failure', message: failureOf(error).message });
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = code === 'EADDRINUSE' ? 'is in use' : 'is reserved by the system';
    throw new InputError(`Port ${port} ${cause}: choose another, or leave out --port.`);
  }
  return (server.address() as AddressInfo).port;
}

export async function startServer(
  service: Transport,
  { port = 0, pageFolder = rendererFolder, maxCallBytes = MAX_CALL_BYTES }: ServerOptions = {},
): Promise<LoopbackServer> {
  const token = newToken();

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(new Map(Object.entries(securityHeaders)));
    requireOwnOrigin(request);
    const [path] = (request.url ?? '').split('?');
    const { method } = request;
    if (path.startsWith('/api/')) requireToken(request, token);

    if (method === 'POST' && path === '/api/call') {
      const { name, input } = await readCall(request, maxCallBytes);
      sendReply(response, 200, await service.call(name, input));
    } else if (method === 'GET' && path === '/api/events') {
      await streamEvents(service, response);
    } else {
      const file =
        (method === 'GET' || method === 'HEAD') && (await readPageFile(pageFolder, path));
      if (!file) throw new Refusal(404, 'There is nothing at this address.');
      response.writeHead(200, { 'Content-Type': file.type }).end(file.bytes);
    }
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => sendError(response, error));
  });
  return {
    url: `http://${LOOPBACK}:${await listen(server, port)}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close');
      // Event streams never end by themselves.
      server.closeAllConnections();
      await closed;
    },
  };
}
