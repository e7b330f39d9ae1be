/** Browsers cap an element's height at a few times this, which a long program's lines would pass. */
const MAX_CONTENT_PX = 8_000_000;

/** Maps a scroll bar's travel onto the rows of a list, of which only those in view are drawn. */
export class ScrollWindow {
  readonly visibleRows: number;
  readonly contentPx: number;
  readonly #lastFirstRow: number;
  readonly #travelPx: number;

  constructor(rowCount: number, rowPx: number, viewPx: number) {
    this.visibleRows = Math.max(1, Math.floor(viewPx / rowPx));
    this.#lastFirstRow = Math.max(0, rowCount - this.visibleRows);
    this.#travelPx = Math.min(this.#lastFirstRow * rowPx, MAX_CONTENT_PX);
    this.contentPx = viewPx + this.#travelPx;
  }

  firstRowAt(scrollTopPx: number): number {
    if (this.#travelPx === 0) return 0;
    return this.#clamp(Math.round((scrollTopPx / this.#travelPx) * this.#lastFirstRow));
  }

  /** Puts the row a third of the way down, which leaves more room for what comes next. */
  scrollTopFor(row: number): number {
    if (this.#travelPx === 0) return 0;
    return (this.#clamp(row - Math.floor(this.visibleRows / 3)) / this.#lastFirstRow) * this.#travelPx;
  }

  #clamp(firstRow: number): number {
    return Math.min(this.#lastFirstRow, Math.max(0, firstRow));
  }
}
