const BYTE_ORDER_MARK = '\uFEFF';
const NUL = '\0';
const CTRL_Z = '\x1a';
const TRAILING = new Set([NUL, CTRL_Z, ' ', '\t', '\r', '\n']);

/** Drops a byte-order mark, and the Ctrl-Z or NULs with which DOS and serial transfers end a file. */
export function stripPadding(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && TRAILING.has(text[at]); at--) {
    if (text[at] === NUL || text[at] === CTRL_Z) end = at;
  }
  return text.slice(text.startsWith(BYTE_ORDER_MARK) ? 1 : 0, end);
}

/** As a string, or as the UTF-8 of what `stripPadding` leaves of one. */
export type ProgramText = string | Uint8Array;

/** Bytes are decoded about this many at a time, so that no thread needs its own copy of a long text. */
const CHUNK_BYTES = 32_768;
const LINE_FEED = 0x0a;
const DECODER = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The one definition of line numbering: LF, CRLF and CR each end a line. It holds no list, as there may be millions. */
export class LineReader {
  /** That of the last line read, counted from 1. */
  line = 0;
  #undecoded: Uint8Array;
  /** Whole lines. */
  #text: string;
  #at = 0;
  #nextFeed = -1;
  #nextReturn = -1;

  constructor(text: ProgramText) {
    this.#text = typeof text === 'string' ? stripPadding(text) : '';
    this.#undecoded = typeof text === 'string' ? new Uint8Array() : text;
  }

  get isAtEnd(): boolean {
    return this.#at >= this.#text.length && this.#undecoded.length === 0;
  }

  read(): string {
    this.#refill();
    const start = this.#at;
    return this.#text.slice(start, this.skip());
  }

  /** Passes a line, and returns where its text ends. */
  skip(): number {
    this.#refill();
    if (this.#nextFeed < this.#at) this.#nextFeed = this.#find('\n');
    if (this.#nextReturn < this.#at) this.#nextReturn = this.#find('\r');
    const end = Math.min(this.#nextFeed, this.#nextReturn);
    this.#at = this.#nextFeed === end + 1 ? end + 2 : end + 1;
    this.line++;
    return end;
  }

  #refill(): void {
    if (this.#at < this.#text.length) return;
    const end = this.#undecoded.indexOf(LINE_FEED, CHUNK_BYTES) + 1 || this.#undecoded.length;
    this.#text = DECODER.decode(this.#undecoded.subarray(0, end));
    this.#undecoded = this.#undecoded.subarray(end);
    this.#at = 0;
    this.#nextFeed = this.#nextReturn = -1;
  }

  #find(character: string): number {
    const at = this.#text.indexOf(character, this.#at);
    return at < 0 ? this.#text.length : at;
  }
}

export function countLines(text: ProgramText): number {
  const reader = new LineReader(text);
  while (!reader.isAtEnd) reader.skip();
  return reader.line;
}

export function isBlank(text: ProgramText): boolean {
  for (const reader = new LineReader(text); !reader.isAtEnd;) if (reader.read().trim() !== '') return false;
  return true;
}

/** Line n is element n - 1. */
export function splitLines(text: ProgramText): string[] {
  const lines: string[] = [];
  for (const reader = new LineReader(text); !reader.isAtEnd;) lines.push(reader.read());
  return lines;
}
