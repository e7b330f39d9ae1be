// What passes between a line and the process that holds its port. Each direction keeps its order.

export interface PortSettings {
  readonly port: string;
  readonly baud: number;
}

export type ToPort =
  /** `lastWords` go out if the line's owner dies without closing it. */
  | ({ readonly type: 'open'; readonly lastWords: readonly number[] } & PortSettings)
  | Uint8Array
  | { readonly type: 'close' };

export type FromPort =
  | { readonly type: 'opened' }
  | Uint8Array
  /** `cause` is in the system's words. The process then ends. */
  | { readonly type: 'failed'; readonly cause: string };
