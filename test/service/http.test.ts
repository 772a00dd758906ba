import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readLines } from '../../renderer/transport/lines.ts';
import { InputError } from '../../src/base/errors.ts';
import { limits } from '../../src/base/limits.ts';
import { MAX_CALL_BYTES } from '../../src/service/http/read-call.ts';
import { startServer } from '../../src/service/http/server.ts';
import { temporaryFolder } from '../support/command-line.ts';
import { transportTo } from '../support/serve.ts';

const patiently = { timeout: 30_000 };

/** A server on a service that echoes, with a secret file just outside its page. */
async function setUp(options = {}) {
  const folder = temporaryFolder();
  const pageFolder = join(folder, 'page');
  mkdirSync(join(pageFolder, 'assets'), { recursive: true });
  writeFileSync(join(pageFolder, 'index.html'), 'page');
  writeFileSync(join(pageFolder, 'assets/index-a_1.js'), 'script');
  writeFileSync(join(folder, 'secret.js'), 'secret');

  const listeners = new Set();
  const service = {
    state: 'first',
    call: vi.fn(async (name, input) => ({
      ok: true,
      value: name === 'getState' ? service.state : input,
    })),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
  const server = await startServer(service, { pageFolder, ...options });
  onTestFinished(() => server.close());
  const { hostname, port, searchParams } = new URL(server.url);
  const token = searchParams.get('token');

  // Unlike fetch, this leaves the path and the Host header as they are given.
  const ask = (path, { body, ...rest } = {}) =>
    new Promise((resolve, reject) => {
      request({ hostname, port, path, ...rest }, async (response) =>
        resolve({
          status: response.statusCode,
          headers: response.headers,
          body: await text(response),
        }),
      )
        .on('error', reject)
        .end(body);
    });
  const post = (headers = {}, body = '{"name":"echo","input":1}') =>
    ask('/api/call', {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, ...headers },
      body,
    });
  const emit = (event) => listeners.forEach((listener) => listener(event));
  return { server, service, listeners, emit, port, token, ask, post };
}

describe('the loopback server', () => {
  it('gives each launch its own token, and takes no other', async () => {
    const [first, second] = [await setUp(), await setUp()];
    expect(first.server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{43}$/);
    for (const wrong of ['', second.token, first.token.slice(0, -1), `${first.token}x`])
      expect((await first.post({ authorization: `Bearer ${wrong}` })).status).toBe(401);
    expect((await first.ask('/api/events')).status).toBe(401);
    expect((await first.ask(`/api/events?token=${first.token}`)).status).toBe(401);
    expect(first.service.call).not.toHaveBeenCalled();
    expect((await first.post()).status).toBe(200);
  });

  it('refuses a foreign Host or Origin, even with the token', async () => {
    const { post, ask, port, service } = await setUp();
    for (const headers of [
      { host: `foreign.test:${port}` },
      { host: `127.0.0.1.foreign.test:${port}` },
      { host: '127.0.0.1:1' },
      { origin: 'https://foreign.test' },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ]) {
      expect((await post(headers)).status).toBe(403);
      expect((await ask('/', { headers })).status).toBe(403);
    }
    expect(service.call).not.toHaveBeenCalled();
    for (const host of [`127.0.0.1:${port}`, `localhost:${port}`])
      expect((await post({ host, origin: `http://${host}` })).status).toBe(200);
  });

  it('serves the page under a strict policy, and sets no cookie', async () => {
    const { ask, token } = await setUp();
    const { body, headers } = await ask(`/?token=${token}`);
    expect(body).toBe('page');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none';/);
    expect(headers['content-security-policy']).toContain("frame-ancestors 'none'");
    expect(headers['content-security-policy']).not.toMatch(/'unsafe-|data:|\*/);
    expect(headers['referrer-policy']).toBe('no-referrer');
    expect(headers).not.toHaveProperty('set-cookie');
    expect(await ask('/assets/index-a_1.js')).toMatchObject({
      body: 'script',
      headers: { 'content-type': 'text/javascript; charset=utf-8' },
    });
  });

  it.each([
    '/../secret.js',
    '/assets/../../secret.js',
    '/%2e%2e/secret.js',
    '/..%2fsecret.js',
    '/..\\secret.js',
    '//secret.js',
    '/index.html%00.js',
    '/%',
    '/assets',
    '/missing.js',
  ])('has nothing at %s', async (path) => {
    expect((await (await setUp()).ask(path)).status).toBe(404);
  });

  it.each(['', '{', 'null', '{"name":3}'])('refuses the command %j', async (body) => {
    const { status, body: reply } = await (await setUp()).post({}, body);
    expect([status, JSON.parse(reply).kind]).toEqual([400, 'bad-input']);
  });

  it('refuses too large a command with a reply, and carries on', async () => {
    const { server, service } = await setUp({ maxCallBytes: 1000 });
    const { call } = transportTo(server.url);
    expect(await call('echo', 'x'.repeat(5e6))).toMatchObject({
      kind: 'bad-input',
      message: expect.stringContaining('360 MiB'),
    });
    expect(service.call).not.toHaveBeenCalled();
    expect(await call('echo', 'γ')).toEqual({ ok: true, value: 'γ' });
    expect(MAX_CALL_BYTES).toBeGreaterThan((limits.fileBytes * 4) / 3);
  });

  it('names a port that is in use', async () => {
    const { service, port } = await setUp();
    const second = startServer(service, { port: Number(port) });
    await expect(second).rejects.toThrow(InputError);
    await expect(second).rejects.toThrow(`Port ${port} is in use`);
  });
});

describe('the HTTP transport', () => {
  it('streams the state and then each event, until it is stopped', async () => {
    const { server, emit, listeners } = await setUp();
    const events = [];
    const stop = transportTo(server.url).subscribe((event) => events.push(event));
    await expect.poll(() => events, patiently).toEqual([{ kind: 'state', state: 'first' }]);
    const large = { kind: 'progress', stage: 'γ\n'.repeat(200_000) };
    emit(large);
    emit({ kind: 'progress' });
    await expect.poll(() => events.length, patiently).toBe(3);
    expect(events.slice(1)).toEqual([large, { kind: 'progress' }]);
    stop();
    await expect.poll(() => listeners.size, patiently).toBe(0);
  });

  it('reconnects with the present state after the server has cut off a backlog', async () => {
    const { server, service, emit } = await setUp();
    const states = [];
    onTestFinished(transportTo(server.url).subscribe(({ state }) => state && states.push(state)));
    await expect.poll(() => states, patiently).toEqual(['first']);
    service.state = 'second';
    const stage = 'x'.repeat(2 ** 20);
    for (let count = 0; count < 80; count++) emit({ kind: 'progress', stage });
    await expect.poll(() => states, patiently).toEqual(['first', 'second']);
  });

  it('turns a fault, a wrong token and a lost connection into replies', async () => {
    const { server, service } = await setUp();
    const { call } = transportTo(server.url);
    service.call.mockRejectedValueOnce(new Error('broken'));
    expect(await call('echo')).toMatchObject({
      kind: 'failure',
      message: expect.stringContaining('broken'),
    });
    expect((await transportTo(`${server.url}x`).call('echo')).message).toMatch(/access token/);
    await server.close();
    expect((await call('echo')).message).toMatch(/connection to Loopwright is lost/);
  });

  it('joins lines and characters that are split between chunks', async () => {
    const bytes = [...Buffer.from('γ = 2\n\nH∞\ncut')].map((byte) => Uint8Array.of(byte));
    const lines = [];
    await readLines(ReadableStream.from(bytes), (line) => lines.push(line));
    expect(lines).toEqual(['γ = 2', '', 'H∞']);
  });
});
