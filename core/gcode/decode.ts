import { stripPadding } from './lines.ts';

type Utf16 = 'utf-16le' | 'utf-16be';

const SAMPLE_BYTES = 512;

/** Goes by the byte-order mark, then UTF-16's pattern of zero bytes, then strict UTF-8, then Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return stripPadding(new TextDecoder(utf16).decode(withoutOddPadding(bytes)));
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return stripPadding(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return stripPadding(new TextDecoder('windows-1252').decode(body));
  }
}

function detectUtf16(bytes: Uint8Array): Utf16 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  let pairs = 0;
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < Math.min(bytes.length, SAMPLE_BYTES); at += 2) {
    // Two zeros are padding, which says nothing about the encoding.
    if (bytes[at] === 0 && bytes[at + 1] === 0) continue;
    pairs++;
    if (bytes[at + 1] === 0) little++;
    if (bytes[at] === 0) big++;
  }
  if (little > pairs / 2) return 'utf-16le';
  return big > pairs / 2 ? 'utf-16be' : undefined;
}

/** Padding is added in bytes, so it can leave half a UTF-16 character. */
function withoutOddPadding(bytes: Uint8Array): Uint8Array {
  const last = bytes.at(-1);
  return bytes.length % 2 === 1 && (last === 0 || last === 0x1a) ? bytes.subarray(0, -1) : bytes;
}
