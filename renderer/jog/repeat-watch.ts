// A key that is down repeats. If the repeats end and no key-up comes, something has swallowed it, and the key counts as
// released. Only the key pressed last repeats, and any other key's press or release may end that, so those end the watch.

/** With the command's way to the controller, this keeps within 150 ms. */
const SILENCE_MS = 130;
/** A keyboard that repeats more slowly than this cannot be told from a silent one. */
const SLOWEST_REPEAT_MS = 100;

type KeyDown = Pick<KeyboardEvent, 'code' | 'repeat' | 'timeStamp'>;

export class RepeatWatch {
  readonly #release: (code: string) => void;
  #lastRepeat: KeyDown | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(release: (code: string) => void) {
    this.#release = release;
  }

  keyDown(event: KeyDown): void {
    const last = this.#lastRepeat;
    const wasWatching = this.#timer !== undefined;
    this.forget();
    if (!event.repeat) return;
    this.#lastRepeat = event;
    if (last?.code === event.code && (wasWatching || event.timeStamp - last.timeStamp <= SLOWEST_REPEAT_MS)) {
      this.#timer = setTimeout(() => this.#release(event.code), SILENCE_MS);
    }
  }

  forget(): void {
    clearTimeout(this.#timer);
    this.#timer = this.#lastRepeat = undefined;
  }
}
