// A serial line as a drive sees it. It is polled, so a drive acts only when it is touched, and runs on a virtual clock too.

export type LineState =
  | { readonly name: 'opening' | 'open' }
  /** `reason` is in the operator's words, with what to do and no full stop. A line never opens again. */
  | { readonly name: 'closed'; readonly reason: string };

export interface Arrival {
  /** On the host's clock. It may be later than the bytes truly came, but is never earlier. */
  readonly time: number;
  readonly bytes: Uint8Array;
}

export interface SerialLine {
  readonly state: LineState;
  /** Never waits. Unless the line is open, the bytes are lost. */
  write(bytes: Uint8Array): void;
  /** What has come since the last call, oldest first. */
  take(): Arrival[];
  /** After what was written has gone out. */
  close(): void;
}

/** A drive calls it for each attempt to connect. */
export type OpenLine = () => SerialLine;
