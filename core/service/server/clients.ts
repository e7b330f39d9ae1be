import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import type { Clock } from '../../control/clock.ts';
import { messageOf } from '../../control/errors.ts';
import type { MachineStatus } from '../../control/status.ts';
import { JOG_IN_OTHER_WINDOW, mayWatcherSend, ONLY_WATCHING } from '../protocol/authority.ts';
import { encodeFrame } from '../protocol/frames.ts';
import type { Authority, Command, ServerMessage } from '../protocol/messages.ts';
import { decodeFilePiece } from '../protocol/pieces.ts';
import { refusalIn, type Response } from '../protocol/queries.ts';
import { isAtRest } from '../protocol/states.ts';
import type { Guest } from './guards.ts';
import { Helm } from './helm.ts';
import { readIncoming } from './incoming.ts';
import { CLOSE_CODES, limitIntake } from './intake.ts';
import { Outbox, supersede, type Frame, type Subject } from './outbox.ts';
import { framesOf, wireOf, type FrameFor } from './state-frames.ts';
import { Upload } from './upload.ts';

/** Counted in pings, not by the clock, so that a stall of the service is not blamed on its clients. */
const MAX_UNANSWERED_PINGS = 75;
const MAX_KEPT_PROBLEMS = 20;
const MAX_LOGGED_CHARACTERS = 1000;

const UNLOGGED_COMMANDS: ReadonlySet<Command['type']> = new Set(['jogRenew', 'listRuns', 'readThumbnail']);

/** Without the texts of programs, macros and profiles, which are long, and their owner's business. */
function forLog(command: Command): object {
  const left = ['base64', 'json', 'tools', 'past', ...(command.type === 'mdi' ? [] : ['text'])];
  const kept = Object.entries(command).filter(([field]) => !left.includes(field));
  // Left out whole: cutting it short could leave part of a token that the log would not know.
  const isLong = (value: unknown): boolean => JSON.stringify(value).length > MAX_LOGGED_CHARACTERS;
  return Object.fromEntries(kept.map(([field, value]) => [field, isLong(value) ? '[too long]' : value]));
}

export type StateMessage = Extract<ServerMessage, { type: Subject | 'programText' }>;

/** A command, with the file that was sent ahead of it. */
export type Request =
  | Exclude<Command, { type: 'openUpload' | 'takeCommand' }>
  | { readonly type: 'openUpload'; readonly name: string; readonly content: Buffer };

export interface Audience {
  publish(message: StateMessage): void;
  reportProblem(message: string): void;
}

export interface ClientHandlers {
  onCommand(command: Request): Promise<Response>;
  status(): MachineStatus | undefined;
  endJogs(): void;
  /** For the operator's log. */
  note(text: string): void;
}

interface Client extends Guest {
  readonly socket: WebSocket;
  readonly upload: Upload;
  readonly outbox: Outbox;
  readonly handlers: ClientHandlers;
  unansweredPings: number;
  /** What it was last told. */
  authority?: Authority;
}

const isMachineBusy = ({ handlers }: Client): boolean => !isAtRest(handlers.status()?.state ?? 'idle');

/** Everyone who is connected, and the latest state for whoever connects next. */
export class Clients implements Audience {
  readonly #clock: Clock;
  readonly #logger: Logger;
  readonly #helm: Helm;
  readonly #clients = new Set<Client>();
  readonly #latest = new Map<Subject, FrameFor>();
  #unseenProblems: Frame[] = [];
  #screenHeardAt: number;

  constructor(clock: Clock, logger: Logger) {
    this.#clock = clock;
    this.#logger = logger;
    this.#helm = new Helm(clock);
    this.#screenHeardAt = clock.now();
  }

  /** Since any screen last gave a sign of life. A socket that is open but dead gives none. */
  get secondsUnwatched(): number {
    return this.#clock.now() - this.#screenHeardAt;
  }

  get screenCount(): number {
    return this.#screens().length;
  }

  accept(socket: WebSocket, guest: Guest, handlers: ClientHandlers): void {
    const { role } = guest;
    const outbox = new Outbox(wireOf(socket, guest.takesPieces));
    const client: Client = { ...guest, socket, handlers, outbox, upload: new Upload(), unansweredPings: 0 };
    // A client that hangs up and dials again must not have to watch its own old socket.
    for (const other of this.#screens()) if (other.socket.readyState !== socket.OPEN) this.#drop(other);
    this.#clients.add(client);
    this.#heard(client);
    this.#logger.info({ role }, 'client connected');

    limitIntake(socket, guest.stream, {
      isMachineBusy: () => isMachineBusy(client),
      onExcess: (code, reason) => this.#cutOff(client, code, reason),
    });
    socket.on('pong', () => this.#heard(client));
    socket.on('message', (frame: Buffer, isBinary) => {
      // Messages may still arrive on a socket that has been cut off.
      if (!this.#clients.has(client)) return;
      const isUnderstood = isBinary ? this.#takePiece(client, frame) : this.#takeText(client, frame);
      if (!isUnderstood) this.#cutOff(client, CLOSE_CODES.policyViolation, 'Malformed message.');
    });
    socket.on('error', (error) => this.#logger.warn({ role, reason: error.message }, 'socket failed'));
    socket.on('close', () => this.#drop(client));

    // After a change of machine, `hello` is no longer the oldest, but the version must still come first.
    const hello = this.#latest.get('hello');
    if (hello) this.#offer(client, 'hello', hello);
    this.#reviewCommand();
    for (const [subject, frame] of this.#latest) if (subject !== 'hello') this.#offer(client, subject, frame);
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

  /** Call five times a second. */
  makeRound(): void {
    this.#reviewCommand();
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

  #cutOff(client: Client, code: number, reason: string): void {
    if (!this.#clients.has(client)) return;
    this.#logger.warn({ role: client.role, reason }, 'client cut off');
    client.socket.close(code, reason);
    this.#drop(client);
  }

  #drop(client: Client): void {
    if (!this.#clients.delete(client)) return;
    this.#logger.info({ role: client.role }, 'client left');
    if (client.role === 'screen' && !this.#isWatcher(client)) client.handlers.endJogs();
    this.#reviewCommand();
  }

  #isWatcher({ role, window }: Client): boolean {
    return role === 'screen' && window !== this.#helm.holder;
  }

  /** Passes command on if its window has gone, and tells each screen where it stands. */
  #reviewCommand(): void {
    const screens = this.#screens();
    this.#helm.review(screens.map(({ window }) => window));
    for (const client of screens) {
      const authority = this.#helm.authorityOf(client.window);
      if (authority === client.authority) continue;
      if (authority === 'commanding' && client.authority !== undefined) {
        this.#logger.info('command changed hands');
        client.handlers.note('Command went to another window.');
      }
      client.authority = authority;
      // A client that names no window may be older than this message.
      if (typeof client.window === 'string')
        client.outbox.sendState('authority', encodeFrame({ type: 'authority', authority }));
    }
  }

  #takeOver(client: Client): Response {
    if (!this.#isWatcher(client)) return undefined;
    if (this.#helm.isJogHeld || client.handlers.status()?.state === 'jogging') return JOG_IN_OTHER_WINDOW;
    // A stepped jog may be on its way that no status shows yet.
    client.handlers.endJogs();
    this.#helm.take(client.window);
    this.#reviewCommand();
    return undefined;
  }

  #reply({ outbox }: Client, id: number, response: Response): void {
    const result = typeof response === 'object' ? response : { error: response };
    outbox.sendNote(encodeFrame({ type: 'reply', id, ...result }));
  }

  #takePiece(client: Client, frame: Buffer): boolean {
    const piece = decodeFilePiece(frame);
    if (client.role !== 'screen' || !piece || !client.upload.fits(piece)) return false;
    const refusal = this.#isWatcher(client) ? ONLY_WATCHING : undefined;
    if (refusal === undefined) client.upload.add(piece);
    this.#reply(client, piece.id, refusal);
    return true;
  }

  #takeText(client: Client, frame: Buffer): boolean {
    const incoming = readIncoming(frame, client.role, isMachineBusy(client));
    if (incoming === undefined) return false;
    this.#heard(client);
    if ('refusal' in incoming) this.#reply(client, incoming.id, incoming.refusal);
    else void this.#carryOut(client, incoming.command).then((response) => this.#reply(client, incoming.id, response));
    return true;
  }

  async #carryOut(client: Client, command: Command): Promise<Response> {
    const isWatcher = this.#isWatcher(client);
    if (isWatcher && !mayWatcherSend(command)) return ONLY_WATCHING;
    if (command.type === 'takeCommand') return this.#takeOver(client);
    this.#helm.noteCommand(command);
    const logged = { command: forLog(command), from: isWatcher ? 'watcher' : client.role };
    try {
      const response = await client.handlers.onCommand(
        command.type === 'openUpload' ? { ...command, content: client.upload.take(command.bytes) } : command,
      );
      const refusal = refusalIn(response);
      if (!UNLOGGED_COMMANDS.has(command.type)) this.#logger.info({ ...logged, refusal }, 'command');
      return response;
    } catch (error) {
      this.#logger.error({ ...logged, err: error }, 'command failed');
      return `That could not be done: ${messageOf(error)}`;
    }
  }
}
