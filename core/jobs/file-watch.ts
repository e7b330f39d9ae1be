// Whether a program's file holds something other than what was opened. The service and the screen both look this way,
// by name and from time to time, which also works where an editor replaces the file, and on a network drive.

export interface WatchedFile<Content> {
  /** Differs after any write, as the size and the time do. Undefined while the file is missing or empty. */
  stamp(): Promise<string | undefined>;
  read(): Promise<Content>;
  /** Differs if the content does, as a hash does. */
  identify(content: Content): Promise<string>;
}

export const LOOK_PERIOD_MS = 500;
/** A file counts as written once it has stayed the same for this many more looks. */
export const STEADY_LOOKS = 2;

/** In hex. It is worked out off the calling thread. */
export async function digestOf(bytes: ArrayBuffer | Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export class FileWatch<Content> {
  readonly #file: WatchedFile<Content>;
  readonly #openedIdentity: string;
  #stamp: string | undefined;
  #steadyLooks = 0;
  /** Undefined until the file, as it has this stamp, has been compared. */
  #differs: boolean | undefined;
  #isLooking = false;

  constructor(file: WatchedFile<Content>, openedIdentity: string) {
    this.#file = file;
    this.#openedIdentity = openedIdentity;
  }

  /** False while the file is being written, and after a save that changed nothing. */
  get hasChanged(): boolean {
    return this.#differs === true;
  }

  /** To be called once a period. */
  async look(): Promise<void> {
    if (this.#isLooking) return;
    this.#isLooking = true;
    try {
      if (!(await this.#isAsBefore()) || this.#stamp === undefined) return;
      if (++this.#steadyLooks < STEADY_LOOKS || this.#differs !== undefined) return;
      const identity = await this.#whileUnwritten(async () => this.#file.identify(await this.#file.read()));
      if (identity !== undefined) this.#differs = identity !== this.#openedIdentity;
    } finally {
      this.#isLooking = false;
    }
  }

  /** The changed file; undefined if it has been written to again, or cannot be read. */
  async readChange(): Promise<Content | undefined> {
    return this.hasChanged ? this.#whileUnwritten(() => this.#file.read()) : undefined;
  }

  async #whileUnwritten<Result>(read: () => Promise<Result>): Promise<Result | undefined> {
    const stamp = this.#stamp;
    // A writer may hold the file locked. The next look tries again.
    const result = await read().catch(() => undefined);
    return (await this.#isAsBefore()) && stamp === this.#stamp ? result : undefined;
  }

  async #isAsBefore(): Promise<boolean> {
    const stamp = await this.#file.stamp().catch(() => undefined);
    if (stamp === this.#stamp) return true;
    this.#stamp = stamp;
    this.#steadyLooks = 0;
    this.#differs = undefined;
    return false;
  }
}

export const STILL_CHANGING = 'The file is being written, or cannot be read. Reload is offered again once it is whole.';
