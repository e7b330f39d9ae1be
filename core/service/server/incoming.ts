import { z } from 'zod';
import { clientMessageSchema, type Command, type Role } from '../protocol/messages.ts';

const LAUNCHER_COMMANDS: ReadonlySet<Command['type']> = new Set(['openFile', 'feedHold', 'stop', 'endWhenUnused']);

const envelopeSchema = z.object({ id: z.int() });

export type Incoming =
  { readonly id: number; readonly command: Command } | { readonly id: number; readonly refusal: string };

/** Undefined for something that cannot even be answered. */
export function readIncoming(text: string, role: Role): Incoming | undefined {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return undefined;
  }
  const id = envelopeSchema.safeParse(json).data?.id;
  if (id === undefined) return undefined;

  const { data, error } = clientMessageSchema.safeParse(json);
  if (error) {
    const [{ path, message }] = error.issues;
    return { id, refusal: `The command is not valid (${path.join('.') || 'message'}: ${message.slice(0, 200)}).` };
  }
  if (role === 'launcher' && !LAUNCHER_COMMANDS.has(data.command.type)) {
    return { id, refusal: 'Only a screen can send this command.' };
  }
  // A page must not be able to make the service read this computer's files.
  if (role !== 'launcher' && data.command.type === 'openFile' && data.command.path !== undefined) {
    return { id, refusal: 'Only the command line can name a path.' };
  }
  return data;
}
