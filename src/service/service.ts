import { InputError } from '../base/errors.ts';
import { validated } from '../formats/json.ts';
import { failureOf } from '../workflow/failure.ts';
import type { Command } from './commands/command.ts';
import { commands } from './commands/index.ts';
import type { Reply, Transport } from './protocol.ts';
import { keepJobsCurrent } from './running.ts';
import { Workbench, type ServiceOptions } from './workbench.ts';

export interface Service extends Transport {
  /** Ends the solver and closes the project. */
  close(): Promise<void>;
}

const byName = new Map<string, Command>(Object.entries(commands));

/** All that the window can do, with no knowledge of how the two are connected. */
export function createService(options: ServiceOptions): Service {
  const workbench = new Workbench(options);

  async function call(name: string, input: unknown): Promise<Reply> {
    try {
      const command = byName.get(name);
      if (!command) throw new InputError(`There is no command "${name}".`);
      // Electron's IPC would carry an `undefined` field, which JSON leaves out.
      const plain: unknown = JSON.parse(JSON.stringify(input ?? {}));
      const value: unknown = await command.run(
        workbench,
        validated(command.input, plain, `The command ${name}`),
      );
      if (command.changesState) {
        keepJobsCurrent(workbench);
        workbench.publish();
      }
      return { ok: true, value: value ?? null };
    } catch (error) {
      const { status, message } = failureOf(error);
      return {
        ok: false,
        kind: status === 'bad-input' || status === 'not-found' ? status : 'failure',
        message,
      };
    }
  }

  return {
    call,
    subscribe(listener) {
      workbench.listeners.add(listener);
      return () => workbench.listeners.delete(listener);
    },
    close() {
      workbench.close();
      return Promise.resolve();
    },
  };
}
