import type { CommandInput, CommandName, CommandOutput } from '../../src/service/commands/index.ts';
import { connect } from '../transport/index.ts';

/** Sends a command. A refusal is thrown as an error whose message is for the user. */
export async function call<Name extends CommandName>(
  name: Name,
  input: CommandInput<Name>,
): Promise<CommandOutput<Name>> {
  const reply = await connect().call(name, input);
  if (!reply.ok) throw new Error(reply.message);
  return reply.value as CommandOutput<Name>;
}
