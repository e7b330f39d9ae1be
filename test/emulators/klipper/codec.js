// The board's side of the wire. It shares nothing with the drive's, so that a fault in one cannot hide in the other.

export const SYNC = 0x7e;

/** Thrown from anywhere, it abandons what the board was doing. */
export class Shutdown extends Error {}

export function checksum(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x8408 : 0);
  }
  return crc;
}

export function blockOf(sequence, payload) {
  const head = [payload.length + 5, 0x10 + sequence, ...payload];
  const crc = checksum(head);
  return [...head, crc >>> 8, crc & 0xff, SYNC];
}

export function integerBytes(value) {
  let rest = value | 0;
  const groups = [];
  for (;;) {
    const low = ((rest % 128) + 128) % 128;
    groups.unshift(groups.length > 0 ? low + 128 : low);
    if (rest >= -32 && rest < 96) return groups;
    rest = (rest - low) / 128;
  }
}

const NARROWED = {
  '%c': (value) => value & 0xff,
  '%hu': (value) => value & 0xffff,
  '%hi': (value) => (value << 16) >> 16,
  '%u': (value) => value >>> 0,
  '%i': (value) => value | 0,
};

/** Takes one argument from the front of `bytes`. A number too large for its type is cut, without a word. */
export function takeArgument(bytes, type) {
  const take = () => {
    if (bytes.length === 0) throw new Shutdown('Command parser error');
    return bytes.shift();
  };
  if (!NARROWED[type]) return Array.from({ length: take() }, take);
  let group = take();
  let value = group % 128 >= 96 ? (group % 128) - 128 : group % 128;
  while (group >= 128) {
    group = take();
    value = value * 128 + (group % 128);
  }
  return NARROWED[type](value);
}

export function parseFormat(format) {
  const [name, ...parameters] = format.split(' ');
  return { name, parameters: parameters.map((parameter) => parameter.split('=')) };
}
