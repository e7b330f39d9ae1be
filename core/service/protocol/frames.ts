// Server messages as WebSocket frames. A binary frame is the length of a JSON header (uint32, little-endian), the
// header, and then each array's bytes in the header's order.
import type { ServerMessage } from './messages.ts';

const ARRAY_TYPES = { Float32Array, Float64Array, Uint32Array, Uint8Array };
type ArrayTypeName = keyof typeof ARRAY_TYPES;
const LENGTH_BYTES = 4;

interface Header {
  readonly type: 'path' | 'timing';
  readonly arrays: { name: string; arrayType: ArrayTypeName; byteLength: number }[];
}

export function encodeFrame(message: ServerMessage): string | Uint8Array {
  if (message.type !== 'path' && message.type !== 'timing') return JSON.stringify(message);
  const arrays: [string, ArrayBufferView][] = Object.entries(message.type === 'path' ? message.path : message.timing);
  const header: Header = {
    type: message.type,
    arrays: arrays.map(([name, array]) => ({
      name,
      arrayType: array.constructor.name as ArrayTypeName,
      byteLength: array.byteLength,
    })),
  };
  const headerBytes = new TextEncoder().encode(JSON.stringify(header));
  let offset = LENGTH_BYTES + headerBytes.length;
  const frame = new Uint8Array(arrays.reduce((size, [, array]) => size + array.byteLength, offset));
  new DataView(frame.buffer).setUint32(0, headerBytes.length, true);
  frame.set(headerBytes, LENGTH_BYTES);
  for (const [, array] of arrays) {
    frame.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    offset += array.byteLength;
  }
  return frame;
}

export function decodeFrame(frame: string | ArrayBuffer): ServerMessage {
  if (typeof frame === 'string') return JSON.parse(frame) as ServerMessage;
  let offset = LENGTH_BYTES + new DataView(frame).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(frame.slice(LENGTH_BYTES, offset))) as Header;
  const arrays: Record<string, ArrayBufferView> = {};
  for (const { name, arrayType, byteLength } of header.arrays) {
    arrays[name] = new ARRAY_TYPES[arrayType](frame.slice(offset, offset + byteLength));
    offset += byteLength;
  }
  return { type: header.type, [header.type]: arrays } as unknown as ServerMessage;
}
