// Answers that never change while a project is open, such as runs and files, fetched once.
import { useEffect, useState } from 'react';
import { messageOf } from '../ui/message-of.ts';

const KEPT_ANSWERS = 16;

interface Entry<Value> {
  readonly promise: Promise<Value>;
  value?: Value;
}

export interface Resource<Input, Value> {
  get(input: Input): Promise<Value>;
  peek(input: Input): Value | undefined;
}

const caches: Map<string, unknown>[] = [];

export function forgetResources(): void {
  for (const cache of caches) cache.clear();
}

/** The input must be JSON. */
export function resource<Input, Value>(
  load: (input: Input) => Promise<Value>,
): Resource<Input, Value> {
  const cache = new Map<string, Entry<Value>>();
  caches.push(cache);

  function begin(key: string, input: Input): Entry<Value> {
    const entry: Entry<Value> = { promise: load(input) };
    entry.promise.then(
      (value) => (entry.value = value),
      () => cache.delete(key),
    );
    return entry;
  }

  return {
    peek: (input) => cache.get(JSON.stringify(input))?.value,
    get(input) {
      const key = JSON.stringify(input);
      const entry = cache.get(key) ?? begin(key, input);
      cache.delete(key);
      cache.set(key, entry);
      for (const oldest of [...cache.keys()].slice(0, -KEPT_ANSWERS)) cache.delete(oldest);
      return entry.promise;
    },
  };
}

export interface Loaded<Value> {
  /** While loading, this is still the answer to the input before. */
  readonly value?: Value;
  readonly error?: string;
  readonly isLoading: boolean;
}

export function useResource<Input, Value>(
  source: Resource<Input, Value>,
  input: Input | null,
): Loaded<Value> {
  const key = JSON.stringify(input);
  const [last, setLast] = useState<{ key: string; value?: Value; error?: string }>();
  useEffect(() => {
    const wanted = JSON.parse(key) as Input | null;
    let isWanted = true;
    if (wanted !== null) {
      source.get(wanted).then(
        (value) => isWanted && setLast({ key, value }),
        (error: unknown) => isWanted && setLast({ key, error: messageOf(error) }),
      );
    }
    return () => {
      isWanted = false;
    };
  }, [source, key]);

  if (input === null) return { isLoading: false };
  if (last?.key === key) return { ...last, isLoading: false };
  const known = source.peek(input);
  return { value: known ?? last?.value, isLoading: known === undefined };
}
