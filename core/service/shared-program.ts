import { stripPadding } from '../gcode/lines.ts';
import type { OpenProgram } from './protocol/messages.ts';

/** The open program as the service's threads have it. */
export interface SharedProgram extends Omit<OpenProgram, 'text'> {
  readonly text: Uint8Array;
}

/** Puts the text in memory that every thread reads and none writes, so that sending it copies nothing. */
export function shareText(text: string): Uint8Array {
  const bare = stripPadding(text);
  const bytes = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(bare)));
  new TextEncoder().encodeInto(bare, bytes);
  return bytes;
}

export function shareProgram({ id, name, text }: OpenProgram): SharedProgram {
  return { id, name, text: shareText(text) };
}
