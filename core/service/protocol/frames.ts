// Server messages as WebSocket frames. A binary frame is the length of a JSON header (uint32, little-endian), the
// header, and then each array's bytes in the header's order.
import type { ServerMessage } from './messages.ts';

const ARRAY_TYPES = { Float32Array, Float64Array, Uint32Array, Uint8Array };
type ArrayTypeName = keyof typeof ARRAY_TYPES;
type TypedArray = InstanceType<(typeof ARRAY_TYPES)[ArrayTypeName]>;
const LENGTH_BYTES = 4;
/** With the header padded to this, and the widest arrays first, each can be read where it lies. */
const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;
const SPACE = 0x20;

interface Header {
  readonly type: 'path' | 'timing' | 'programText';
  /** Those that are not arrays. */
  readonly fields: Record<string, unknown>;
  readonly arrays: { name: string; arrayType: ArrayTypeName; byteLength: number }[];
}

function bulkOf(message: ServerMessage): [Header['type'], object] | undefined {
  if (message.type === 'path') return [message.type, message.path];
  if (message.type === 'timing') return [message.type, message.timing];
  return message.type === 'programText' ? [message.type, message.programText] : undefined;
}

/** A binary frame's header and then its arrays, which are the message's own memory. */
export type FrameParts = readonly Uint8Array[];

export function encodeFrame(message: ServerMessage): string | Uint8Array {
  const frame = encodeInParts(message);
  return typeof frame === 'string' ? frame : joinParts(frame);
}

export function lengthOfParts(parts: FrameParts): number {
  return parts.reduce((sum, { length }) => sum + length, 0);
}

export function joinParts(parts: FrameParts): Uint8Array {
  const frame = new Uint8Array(lengthOfParts(parts));
  let offset = 0;
  for (const part of parts) {
    frame.set(part, offset);
    offset += part.length;
  }
  return frame;
}

export function encodeInParts(message: ServerMessage): string | FrameParts {
  const bulk = bulkOf(message);
  if (!bulk) return JSON.stringify(message);
  const entries = Object.entries(bulk[1]);
  const arrays: [string, TypedArray][] = entries.filter(([, value]) => ArrayBuffer.isView(value));
  arrays.sort(([, a], [, b]) => b.BYTES_PER_ELEMENT - a.BYTES_PER_ELEMENT);
  const header: Header = {
    type: bulk[0],
    fields: Object.fromEntries(entries.filter(([, value]) => !ArrayBuffer.isView(value))),
    arrays: arrays.map(([name, array]) => ({
      name,
      arrayType: array[Symbol.toStringTag],
      byteLength: array.byteLength,
    })),
  };
  const headerBytes = new TextEncoder().encode(JSON.stringify(header));
  const head = new Uint8Array(ALIGNMENT * Math.ceil((LENGTH_BYTES + headerBytes.length) / ALIGNMENT));
  new DataView(head.buffer).setUint32(0, head.length - LENGTH_BYTES, true);
  head.fill(SPACE, LENGTH_BYTES).set(headerBytes, LENGTH_BYTES);
  return [head, ...arrays.map(([, array]) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength))];
}

/** The arrays are views of the frame. */
export function decodeFrame(frame: string | ArrayBuffer): ServerMessage {
  if (typeof frame === 'string') return JSON.parse(frame) as ServerMessage;
  let offset = LENGTH_BYTES + new DataView(frame).getUint32(0, true);
  const { type, fields, arrays } = JSON.parse(new TextDecoder().decode(frame.slice(LENGTH_BYTES, offset))) as Header;
  for (const { name, arrayType, byteLength } of arrays) {
    const Type = ARRAY_TYPES[arrayType];
    fields[name] = new Type(frame, offset, byteLength / Type.BYTES_PER_ELEMENT);
    offset += byteLength;
  }
  return { type, [type]: fields } as unknown as ServerMessage;
}
