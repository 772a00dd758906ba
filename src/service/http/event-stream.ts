import type { ServerResponse } from 'node:http';
import type { Transport } from '../protocol.ts';

/** A page that has stopped reading is cut off beyond this. It reconnects when it wakes. */
const MAX_UNSENT_BYTES = 64 * 2 ** 20;

/** One JSON event a line. The state comes first, so a page that reconnects has missed nothing. */
export async function streamEvents(service: Transport, response: ServerResponse): Promise<void> {
  const send = (event: object): void => {
    if (response.writableLength > MAX_UNSENT_BYTES) response.destroy();
    else response.write(`${JSON.stringify(event)}\n`);
  };
  response.writeHead(200, { 'Content-Type': 'application/x-ndjson' }).flushHeaders();
  response.once('close', service.subscribe(send));
  const reply = await service.call('getState', undefined);
  if (reply.ok) send({ kind: 'state', state: reply.value });
}
