import type { Clock } from '../../control/clock.ts';
import { JOG_LEASE_SECONDS } from '../../control/command-limits.ts';
import type { Authority, Command } from '../protocol/messages.ts';

/** Outlasts the reload of a page on a slow computer. Whoever cannot wait takes command. */
export const RELOAD_SECONDS = 15;

/** A page names itself, to be known again after a reload. A client that does not is a symbol, and is known no more. */
export type WindowId = string | symbol;

/**
 * Which window is in command. Invariant: at most one is, and command leaves a window that is there only by `take`.
 */
export class Helm {
  readonly #clock: Clock;
  #holder: WindowId | undefined;
  #awaySince: number | undefined;
  #jogHeldUntil = -Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get holder(): WindowId | undefined {
    return this.#holder;
  }

  /** The status misses a jog that has only just been pressed, and one that is held against the end of the travel. */
  get isJogHeld(): boolean {
    return this.#clock.now() < this.#jogHeldUntil;
  }

  authorityOf(window: WindowId): Authority {
    if (window === this.#holder) return 'commanding';
    return this.#awaySince === undefined ? 'watching' : 'awaiting';
  }

  /** Of the window in command. */
  noteCommand({ type }: Command): void {
    if (type === 'jogStart' || type === 'jogRenew') this.#jogHeldUntil = this.#clock.now() + 2 * JOG_LEASE_SECONDS;
    if (type === 'jogEnd') this.#jogHeldUntil = -Infinity;
  }

  take(window: WindowId | undefined): void {
    this.#holder = window;
    this.#awaySince = undefined;
    this.#jogHeldUntil = -Infinity;
  }

  /** Given the windows that are connected, oldest first. With none there is nobody to keep command from. */
  review(present: readonly WindowId[]): void {
    if (this.#holder !== undefined && present.includes(this.#holder)) {
      this.#awaySince = undefined;
      return;
    }
    const now = this.#clock.now();
    this.#awaySince ??= now;
    const mayReturn = typeof this.#holder === 'string' && now - this.#awaySince < RELOAD_SECONDS;
    if (!mayReturn || present.length === 0) this.take(present[0]);
  }
}
