import type { LogEntry } from '../protocol/messages.ts';

const MAX_LOG_ENTRIES = 200;
const MAX_CHARACTERS = 400;
/** However much happens, the screens get the list no more often than this. */
const GATHER_MS = 100;

/** The latest things that happened, for the operator. They are kept in memory only; `service.log` has the history. */
export class OperatorLog {
  readonly #publish: (entries: readonly LogEntry[]) => void;
  #entries: readonly LogEntry[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(publish: (entries: readonly LogEntry[]) => void) {
    this.#publish = publish;
  }

  /** Newest first. */
  get entries(): readonly LogEntry[] {
    return this.#entries;
  }

  /** The same thing twice in a row is listed once, at its later time. */
  add(level: LogEntry['level'], words: string): void {
    const text = words.length > MAX_CHARACTERS ? `${words.slice(0, MAX_CHARACTERS - 1)}…` : words;
    const earlier = this.#entries.slice(this.#entries[0]?.text === text ? 1 : 0);
    this.#entries = [{ time: new Date().toISOString(), level, text }, ...earlier].slice(0, MAX_LOG_ENTRIES);
    this.#timer ??= setTimeout(() => this.flush(), GATHER_MS).unref();
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#publish(this.#entries);
  }
}
