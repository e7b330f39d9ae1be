import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import type { Clock } from '../../control/clock.ts';
import { messageOf } from '../../control/message-of.ts';
import { encodeFrame } from '../protocol/frames.ts';
import type { Command, ServerMessage } from '../protocol/messages.ts';
import { decodeFilePiece } from '../protocol/pieces.ts';
import { refusalIn, type Response } from '../protocol/queries.ts';
import type { Guest } from './guards.ts';
import { readIncoming } from './incoming.ts';
import { Outbox, supersede, type Frame, type Subject } from './outbox.ts';
import { framesOf, wireOf, type FrameFor } from './state-frames.ts';
import { Upload } from './upload.ts';

/** Counted in pings, not by the clock, so that a stall of the service is not blamed on its clients. */
export const MAX_UNANSWERED_PINGS = 75;
const MAX_KEPT_PROBLEMS = 20;
const POLICY_VIOLATION = 1008;

const UNLOGGED_COMMANDS: ReadonlySet<Command['type']> = new Set(['jogRenew', 'listRuns', 'readThumbnail']);

/** Without the texts of programs, macros and profiles, which are long, and their owner's business. */
function forLog(command: Command): object {
  const left = ['base64', 'json', 'tools', ...(command.type === 'mdi' ? [] : ['text'])];
  return Object.fromEntries(Object.entries(command).filter(([field]) => !left.includes(field)));
}

export type StateMessage = Extract<ServerMessage, { type: Subject | 'programText' }>;

/** A command, with the file that was sent ahead of it. */
export type Request =
  | Exclude<Command, { type: 'openUpload' }>
  | { readonly type: 'openUpload'; readonly name: string; readonly content: Buffer };

export interface Audience {
  publish(message: StateMessage): void;
  reportProblem(message: string): void;
}

export interface ClientHandlers {
  onCommand(command: Request): Promise<Response>;
  onScreenClosed(): void;
}

interface Client extends Guest {
  readonly socket: WebSocket;
  readonly upload: Upload;
  readonly outbox: Outbox;
  unansweredPings: number;
}

/** Everyone who is connected, and the latest state for whoever connects next. */
export class Clients implements Audience {
  readonly #clock: Clock;
  readonly #logger: Logger;
  readonly #clients = new Set<Client>();
  readonly #latest = new Map<Subject, FrameFor>();
  #unseenProblems: Frame[] = [];
  #screenHeardAt: number;

  constructor(clock: Clock, logger: Logger) {
    this.#clock = clock;
    this.#logger = logger;
    this.#screenHeardAt = clock.now();
  }

  /** Since any screen last gave a sign of life. A socket that is open but dead gives none. */
  get secondsUnwatched(): number {
    return this.#clock.now() - this.#screenHeardAt;
  }

  get screenCount(): number {
    return this.#screens().length;
  }

  accept(socket: WebSocket, { role, takesPieces }: Guest, handlers: ClientHandlers): void {
    const outbox = new Outbox(wireOf(socket, takesPieces));
    const client: Client = { socket, role, takesPieces, outbox, upload: new Upload(), unansweredPings: 0 };
    this.#clients.add(client);
    this.#heard(client);
    this.#logger.info({ role }, 'client connected');

    socket.on('pong', () => this.#heard(client));
    socket.on('message', (data: Buffer, isBinary) => {
      if (!isBinary || !this.#takePiece(client, data))
        void this.#receive(client, isBinary ? '' : data.toString(), handlers);
    });
    socket.on('error', (error) => this.#logger.warn({ role, reason: error.message }, 'socket failed'));
    socket.on('close', () => {
      this.#clients.delete(client);
      this.#logger.info({ role }, 'client left');
      if (role === 'screen') handlers.onScreenClosed();
    });

    // After a change of machine, `hello` is no longer the oldest, but the version must still come first.
    const greetingFirst = [...this.#latest].sort(([a], [b]) => Number(b === 'hello') - Number(a === 'hello'));
    for (const [subject, frame] of greetingFirst) this.#offer(client, subject, frame);
    if (role === 'screen') for (const frame of this.#unseenProblems.splice(0)) client.outbox.sendNote(frame);
  }

  publish(message: StateMessage): void {
    const subject = message.type === 'programText' ? 'program' : message.type;
    const frames = framesOf(message);
    supersede(this.#latest, subject, frames);
    for (const client of this.#clients) this.#offer(client, subject, frames);
  }

  /** Without a screen, the problem waits for the next one. */
  reportProblem(message: string): void {
    this.#logger.error(message);
    const frame = encodeFrame({ type: 'problem', message });
    const screens = this.#screens();
    for (const { outbox } of screens) outbox.sendNote(frame);
    if (screens.length === 0) this.#unseenProblems = [...this.#unseenProblems, frame].slice(-MAX_KEPT_PROBLEMS);
  }

  ping(): void {
    for (const client of this.#clients) {
      if (++client.unansweredPings > MAX_UNANSWERED_PINGS) client.socket.terminate();
      else client.socket.ping();
    }
  }

  #screens(): Client[] {
    return [...this.#clients].filter(({ role }) => role === 'screen');
  }

  #heard(client: Client): void {
    client.unansweredPings = 0;
    if (client.role === 'screen') this.#screenHeardAt = this.#clock.now();
  }

  #offer({ role, takesPieces, outbox }: Client, subject: Subject, frameFor: FrameFor): void {
    if (role === 'screen' || subject === 'hello' || subject === 'status')
      outbox.sendState(subject, frameFor(takesPieces));
  }

  #takePiece({ role, upload, outbox }: Client, frame: Buffer): boolean {
    const piece = decodeFilePiece(frame);
    if (role !== 'screen' || !piece || !upload.add(piece)) return false;
    outbox.sendNote(encodeFrame({ type: 'reply', id: piece.id }));
    return true;
  }

  async #receive(client: Client, text: string, handlers: ClientHandlers): Promise<void> {
    // Messages may still arrive on a socket that is being closed for a bad one.
    if (client.socket.readyState !== client.socket.OPEN) return;
    const incoming = readIncoming(text, client.role);
    if (incoming === undefined) {
      this.#logger.warn({ role: client.role }, 'malformed message');
      client.socket.close(POLICY_VIOLATION, 'Malformed message.');
      return;
    }
    this.#heard(client);
    const response =
      'refusal' in incoming ? incoming.refusal : await this.#carryOut(client, incoming.command, handlers);
    const result = typeof response === 'object' ? response : { error: response };
    client.outbox.sendNote(encodeFrame({ type: 'reply', id: incoming.id, ...result }));
  }

  async #carryOut({ upload }: Client, command: Command, handlers: ClientHandlers): Promise<Response> {
    const logged = forLog(command);
    try {
      const response = await handlers.onCommand(
        command.type === 'openUpload' ? { ...command, content: upload.take(command.bytes) } : command,
      );
      const refusal = refusalIn(response);
      if (!UNLOGGED_COMMANDS.has(command.type)) this.#logger.info({ command: logged, refusal }, 'command');
      return response;
    } catch (error) {
      this.#logger.error({ command: logged, err: error }, 'command failed');
      return `That could not be done: ${messageOf(error)}`;
    }
  }
}
