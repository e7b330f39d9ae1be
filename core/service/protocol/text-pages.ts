// A program's text in pages of whole lines, so that a screen decodes only those that it shows.
import { countLines, splitLines } from '../../gcode/lines.ts';
import { findInterval } from '../../geometry/polyline.ts';

const PAGE_BYTES = 16_384;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const KEPT_PAGES = 8;

export interface PagedText {
  /** UTF-8. */
  readonly text: Uint8Array;
  /** How many bytes and lines come before each page, and last how many there are in all. */
  readonly pageBytes: Uint32Array;
  readonly pageLines: Uint32Array;
}

export function paginate(text: Uint8Array): PagedText {
  const [pageBytes, pageLines] = [[0], [0]];
  for (let start = 0, lines = 0; start < text.length;) {
    let last = start + PAGE_BYTES;
    while (last < text.length && text[last] !== LINE_FEED && text[last] !== CARRIAGE_RETURN) last++;
    if (text[last] === CARRIAGE_RETURN && text[last + 1] === LINE_FEED) last++;
    const page = text.subarray(start, last + 1);
    pageBytes.push((start += page.length));
    pageLines.push((lines += countLines(page)));
  }
  return { text, pageBytes: Uint32Array.from(pageBytes), pageLines: Uint32Array.from(pageLines) };
}

/** Reads like an array of the lines. */
export class PagedLines {
  readonly length: number;
  readonly #paged: PagedText;
  readonly #decoded = new Map<number, string[]>();

  constructor(paged: PagedText) {
    this.#paged = paged;
    this.length = paged.pageLines[paged.pageLines.length - 1];
  }

  slice(first: number, end: number): string[] {
    const { pageLines } = this.#paged;
    const parts: string[][] = [];
    for (let page = findInterval(pageLines, first); pageLines[page] < Math.min(end, this.length); page++) {
      parts.push(this.#linesOf(page).slice(Math.max(0, first - pageLines[page]), end - pageLines[page]));
    }
    return parts.flat();
  }

  #linesOf(page: number): string[] {
    const { text, pageBytes } = this.#paged;
    const lines = this.#decoded.get(page) ?? splitLines(text.subarray(pageBytes[page], pageBytes[page + 1]));
    if (this.#decoded.size >= KEPT_PAGES) this.#decoded.clear();
    this.#decoded.set(page, lines);
    return lines;
  }
}
