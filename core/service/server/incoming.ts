import { z } from 'zod';
import { clientMessageSchema, type Command, type Role } from '../protocol/messages.ts';

const LAUNCHER_COMMANDS: ReadonlySet<Command['type']> = new Set(['openFile', 'feedHold', 'stop', 'endWhenUnused']);

const envelopeSchema = z.object({ id: z.int() });

/** Five times what a full tool table has. Parsing and checking millions of values would take seconds. */
const MAX_VALUES_WHILE_BUSY = 50_000;
/** A resume carries the result of each probe, and the tool table as it was at each tool change. */
const MAX_VALUES_AT_REST = 1_000_000;
const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

function isTooIntricate(json: Buffer, maxValues: number): boolean {
  let values = 0;
  for (let at = 0; at < json.length && values <= maxValues; at++) {
    const byte = json[at];
    if (byte === COMMA || byte === BRACKET || byte === BRACE) values++;
    else if (byte === QUOTE) at = endOfString(json, at);
  }
  return values > maxValues;
}

function endOfString(json: Buffer, start: number): number {
  // A file in base64 has no escapes, and is passed over at once.
  const quote = json.indexOf(QUOTE, start + 1);
  if (quote < 0) return json.length;
  if (json[quote - 1] !== BACKSLASH) return quote;
  let at = start + 1;
  while (at < json.length && json[at] !== QUOTE) at += json[at] === BACKSLASH ? 2 : 1;
  return at;
}

export type Incoming =
  { readonly id: number; readonly command: Command } | { readonly id: number; readonly refusal: string };

/** Undefined for something that cannot even be answered. */
export function readIncoming(frame: Buffer, role: Role, isMachineBusy: boolean): Incoming | undefined {
  if (isTooIntricate(frame, isMachineBusy ? MAX_VALUES_WHILE_BUSY : MAX_VALUES_AT_REST)) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(frame.toString());
  } catch {
    return undefined;
  }
  const id = envelopeSchema.safeParse(json).data?.id;
  if (id === undefined) return undefined;

  const { data, error } = clientMessageSchema.safeParse(json);
  if (error) {
    const [{ path, message }] = error.issues;
    return {
      id,
      refusal: `The command is not valid (${path.join('.').slice(0, 200) || 'message'}: ${message.slice(0, 200)}).`,
    };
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
