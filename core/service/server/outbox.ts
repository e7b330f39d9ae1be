import type { FrameParts } from '../protocol/frames.ts';
import type { ServerMessage } from '../protocol/messages.ts';

export type Frame = string | Uint8Array | FrameParts;

/** The messages whose latest replaces all earlier ones. */
export type Subject = Exclude<ServerMessage['type'], 'reply' | 'problem' | 'programText'>;

export interface Wire {
  /** Bytes that the other end has not taken yet. */
  readonly bufferedAmount: number;
  send(frame: Frame, onSent: () => void): void;
  terminate(): void;
}

const MAX_BUFFERED_BYTES = 64 * 1024;
export const MAX_UNSENT_NOTES = 1000;

const OUTDATED_BY: Partial<Record<Subject, readonly Subject[]>> = {
  hello: ['status', 'analysis', 'path', 'timing'],
  program: ['analysis', 'path', 'timing'],
};

/** Adds a frame to the latest state, in an order that a screen can replay. */
export function supersede<Value>(latest: Map<Subject, Value>, subject: Subject, frame: Value): void {
  for (const key of [subject, ...(OUTDATED_BY[subject] ?? [])]) latest.delete(key);
  latest.set(subject, frame);
}

/** Back-pressure for one client. A slow one skips to the latest state, so it costs bounded memory and is never far behind. */
export class Outbox {
  readonly #wire: Wire;
  readonly #waiting = new Map<Subject, Frame>();
  #unsentNotes = 0;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  sendState(subject: Subject, frame: Frame): void {
    supersede(this.#waiting, subject, frame);
    this.#flush();
  }

  /** A reply or a problem. None may be skipped, so a client that lets them pile up is cut off. */
  sendNote(frame: Frame): void {
    if (++this.#unsentNotes > MAX_UNSENT_NOTES) return this.#wire.terminate();
    this.#wire.send(frame, () => {
      this.#unsentNotes--;
      this.#flush();
    });
  }

  #flush(): void {
    for (const [subject, frame] of this.#waiting) {
      if (this.#wire.bufferedAmount > MAX_BUFFERED_BYTES) return;
      this.#waiting.delete(subject);
      this.#wire.send(frame, () => this.#flush());
    }
  }
}
