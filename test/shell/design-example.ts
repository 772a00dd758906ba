import { expect } from 'vitest';

/** Fits and tunes a bundled example, which takes the service, SQLite, the solver and the kernels. */
export async function designExample(call) {
  const state = async () => (await call('getState')).value;
  const idle = () => expect.poll(async () => (await state()).jobs, { timeout: 90_000 }).toEqual([]);
  expect(await call('openExample', { id: 'linear-axis' })).toMatchObject({ ok: true });
  await idle();
  expect(await call('solve', { search: 'global' })).toMatchObject({ ok: true });
  await idle();
  return (await state()).project;
}
