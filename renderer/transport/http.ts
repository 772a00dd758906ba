import type { ServiceEvent } from '../../src/service/events.ts';
import type { Reply, Transport } from '../../src/service/protocol.ts';
import { readLines } from './lines.ts';

const RECONNECT_MILLISECONDS = 1000;

const lostConnection: Reply = {
  ok: false,
  kind: 'failure',
  message:
    'The connection to Loopwright is lost. Your earlier edits are saved. If `loopwright serve` has stopped, start it again and open the address that it prints.',
};

/** Events come through `fetch`, since an `EventSource` cannot send the token in a header. */
export function httpTransport(origin: string, token: string): Transport {
  const headers = { Authorization: `Bearer ${token}` };

  async function follow(
    listener: (event: ServiceEvent) => void,
    signal: AbortSignal,
  ): Promise<void> {
    const deliver = (line: string): void => {
      const event = JSON.parse(line) as ServiceEvent;
      // Called apart, so that a listener's own error is reported and not taken for a lost stream.
      queueMicrotask(() => {
        if (!signal.aborted) listener(event);
      });
    };
    while (!signal.aborted) {
      try {
        const response = await fetch(`${origin}/api/events`, { headers, signal });
        // Another launch has the port now, and will never take this token.
        if (response.status === 401) return;
        if (response.ok && response.body) await readLines(response.body, deliver);
      } catch {
        // The next stream begins with the state, which makes up for what is missed.
      }
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_MILLISECONDS));
    }
  }

  return {
    async call(name, input) {
      // A browser passes a large blob on by reference, and copies a large string.
      const body = new Blob([JSON.stringify({ name, input })]);
      try {
        const response = await fetch(`${origin}/api/call`, {
          method: 'POST',
          headers: { ...headers, 'Content-Type': 'application/json' },
          body,
        });
        return (await response.json()) as Reply;
      } catch {
        return lostConnection;
      }
    },
    subscribe(listener) {
      const subscription = new AbortController();
      void follow(listener, subscription.signal);
      return () => subscription.abort();
    },
  };
}
