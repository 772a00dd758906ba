export interface LatestOnly<Input> {
  send(input: Input): void;
  /** Forgets the input that waits. */
  drop(): void;
}

/** Keeps one piece of work in flight, and then takes only the latest of the inputs that came meanwhile. */
export function latestOnly<Input>(work: (input: Input) => Promise<void>): LatestOnly<Input> {
  let waiting: Input[] = [];
  let isBusy = false;
  function next(): void {
    const input = waiting.pop();
    isBusy = input !== undefined;
    if (input !== undefined) void work(input).finally(next);
  }
  return {
    send(input) {
      waiting = [input];
      if (!isBusy) next();
    },
    drop() {
      waiting = [];
    },
  };
}
