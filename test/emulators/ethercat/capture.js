const MAGIC_NANOSECONDS = 0xa1b23c4d;
const ETHERNET = 1;

function words(...values) {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, place) => bytes.writeUInt32LE(value, 4 * place));
  return bytes;
}

/** A bus's `capture` as a pcap file. */
export function pcapOf(capture) {
  const version = 2 | (4 << 16);
  const records = capture.flatMap(({ time, bytes }) => [
    words(Math.floor(time), Math.floor(1e9 * (time % 1)), bytes.length, bytes.length),
    bytes,
  ]);
  return Buffer.concat([words(MAGIC_NANOSECONDS, version, 0, 0, 65_535, ETHERNET), ...records]);
}
