import { decodeFrame } from '../../core/service/protocol/frames.ts';
import type { ClientMessage, Command, ServerMessage } from '../../core/service/protocol/messages.ts';
import { encodeFilePiece, FrameJoiner } from '../../core/service/protocol/pieces.ts';
import { LARGE_PROGRAM_BYTES } from '../../core/service/protocol/states.ts';
import type { Response } from '../../core/service/protocol/queries.ts';

export const NOT_CONNECTED = 'There is no connection to the controller, so nothing was sent.';
const NO_ANSWER = 'The connection was lost before the controller answered. Check the state of the machine.';

// Silence is counted in timer ticks, not by the clock, so that a stall of this page is not blamed on the service.
const TICK_MS = 250;
const TICKS_UNTIL_LOST = 4;
/** The service is silent while it stores a large program, which it does only with the machine at rest. */
const TICKS_IN_STORING = 16;
/** It gets that long for each part of this size. */
const STORED_BYTES = 64 * 2 ** 20;
/** Long enough for a very large program to arrive, during which nothing else does. */
const TICKS_UNTIL_REDIAL = 60;
const RETRY_MS = 1000;

export interface LinkOwner {
  openSocket(): WebSocket;
  receive(message: Exclude<ServerMessage, { type: 'reply' }>): void;
  /** The socket closed or fell silent. The next status ends the loss. */
  lost(): void;
}

/** Keeps one socket to the service open. Commands are never queued or repeated: a late one could surprise. */
export class Link {
  readonly #owner: LinkOwner;
  readonly #awaited = new Map<number, (response: Response) => void>();
  #socket: WebSocket | undefined;
  #nextId = 1;
  #silentTicks = 0;
  #storingTicks = 0;

  constructor(owner: LinkOwner) {
    this.#owner = owner;
    this.#dial();
    setInterval(() => this.#tick(), TICK_MS);
  }

  request(command: Command): Promise<Response> {
    const reply = this.#send((id) => JSON.stringify({ id, command } satisfies ClientMessage));
    if (command.type !== 'openUpload' || command.bytes < LARGE_PROGRAM_BYTES) return reply;
    this.#storingTicks = TICKS_IN_STORING * Math.ceil(command.bytes / STORED_BYTES);
    return reply.finally(() => {
      this.#storingTicks = 0;
      this.#silentTicks = 0;
    });
  }

  sendFilePiece(offset: number, bytes: Uint8Array): Promise<Response> {
    return this.#send((id) => encodeFilePiece({ id, offset, bytes }));
  }

  #send(frameOf: (id: number) => string | Uint8Array<ArrayBuffer>): Promise<Response> {
    if (this.#socket?.readyState !== WebSocket.OPEN) return Promise.resolve(NOT_CONNECTED);
    const id = this.#nextId++;
    this.#socket.send(frameOf(id));
    return new Promise((resolve) => this.#awaited.set(id, resolve));
  }

  #dial(): void {
    const socket = this.#owner.openSocket();
    socket.binaryType = 'arraybuffer';
    const joiner = new FrameJoiner();
    socket.onmessage = (event: MessageEvent<string | ArrayBuffer>) => {
      const frame = joiner.add(event.data);
      if (frame !== undefined) this.#receive(decodeFrame(frame));
    };
    socket.onclose = () => this.#hangUp();
    this.#socket = socket;
    this.#silentTicks = 0;
  }

  #receive(message: ServerMessage): void {
    if (message.type === 'status') this.#silentTicks = 0;
    if (message.type !== 'reply') return this.#owner.receive(message);
    const { error, answer } = message;
    this.#awaited.get(message.id)?.(answer === undefined ? error : { answer });
    this.#awaited.delete(message.id);
  }

  #tick(): void {
    this.#silentTicks++;
    if (this.#silentTicks === TICKS_UNTIL_LOST + this.#storingTicks) this.#owner.lost();
    if (this.#silentTicks === TICKS_UNTIL_REDIAL + this.#storingTicks) this.#hangUp();
  }

  #hangUp(): void {
    if (!this.#socket) return;
    this.#socket.onmessage = null;
    this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
    for (const resolve of this.#awaited.values()) resolve(NO_ANSWER);
    this.#awaited.clear();
    this.#owner.lost();
    setTimeout(() => this.#dial(), RETRY_MS);
  }
}
