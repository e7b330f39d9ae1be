// Editing the MDI line without a mouse: by the screen's keys, and by stepping through the history.

export interface Line {
  readonly text: string;
  /** The selection; both the same for a caret. */
  readonly start: number;
  readonly end: number;
}

/** A letter begins a word, so after a number it brings its own space. An empty key deletes. */
export function withKey({ text, start, end }: Line, key: string): Line {
  const before = text.slice(0, key === '' && start === end ? Math.max(0, start - 1) : start);
  const typed = /^[A-Z]$/.test(key) && /[\d.\]]$/.test(before) ? ` ${key}` : key;
  const caret = before.length + typed.length;
  return { text: before + typed + text.slice(end), start: caret, end: caret };
}

/** Steps through the history as a shell does, and comes back to what was being typed. */
export class Recall {
  #index = -1;
  #typed = '';

  /** `history` is newest first, and `steps` is 1 for an older line and -1 for a newer. */
  step(history: readonly string[], shown: string, steps: 1 | -1): string {
    if (history[this.#index] !== shown) [this.#index, this.#typed] = [-1, shown];
    this.#index = Math.max(-1, Math.min(history.length - 1, this.#index + steps));
    return history[this.#index] ?? this.#typed;
  }
}
