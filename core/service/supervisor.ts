import type { WebSocket } from 'ws';
import { MAX_UNWATCHED_SECONDS } from './motion/messages.ts';
import type { Response } from './protocol/queries.ts';
import type { Clients, Request } from './server/clients.ts';
import type { Guest } from './server/guards.ts';
import type { Session } from './session.ts';
import { isAdvancing, isUnderWay } from './protocol/states.ts';

const ROUND_MS = 200;
/** Outlasts the reload of a page. */
const UNUSED_SECONDS = 2;
const NO_SCREEN = `Feed hold: no screen was connected for ${MAX_UNWATCHED_SECONDS} seconds. Press Cycle start to resume.`;

/** Stands between the clients and the machine, and sees to it that nothing keeps moving while nobody can stop it. */
export class Supervisor {
  readonly #session: Session;
  readonly #clients: Clients;
  readonly #onUnused: () => void;
  readonly #timer: NodeJS.Timeout;
  #endWhenUnused = false;

  constructor(session: Session, clients: Clients, onUnused: () => void) {
    this.#session = session;
    this.#clients = clients;
    this.#onUnused = onUnused;
    this.#timer = setInterval(() => this.#makeRound(), ROUND_MS);
  }

  admit(socket: WebSocket, guest: Guest): void {
    this.#endWhenUnused = false;
    this.#clients.accept(socket, guest, {
      onCommand: (command) => this.#command(command),
      status: () => this.#session.machine.status,
      endJogs: () => void this.#session.command({ type: 'jogEnd' }),
      note: (text) => this.#session.note(text),
    });
  }

  close(): void {
    clearInterval(this.#timer);
  }

  async #command(command: Request): Promise<Response> {
    if (command.type !== 'endWhenUnused') return this.#session.command(command);
    this.#endWhenUnused = true;
    return undefined;
  }

  #makeRound(): void {
    const { motion, status } = this.#session.machine;
    const { secondsUnwatched, screenCount } = this.#clients;
    motion.heartbeat();
    this.#clients.makeRound();
    if (status && isAdvancing(status.state) && secondsUnwatched >= MAX_UNWATCHED_SECONDS) motion.hold(NO_SCREEN);
    const isNeeded = screenCount > 0 || secondsUnwatched < UNUSED_SECONDS || (status && isUnderWay(status));
    if (this.#endWhenUnused && !isNeeded) this.#onUnused();
  }
}
