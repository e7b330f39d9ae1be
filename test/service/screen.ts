import { once } from 'node:events';
import { expect, onTestFinished, vi } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import type { MachineState, MachineStatus } from '../../core/control/status.ts';
import { decodeFrame } from '../../core/service/protocol/frames.ts';
import type { Command, ServerMessage } from '../../core/service/protocol/messages.ts';

type Latest = { [Type in ServerMessage['type']]?: Extract<ServerMessage, { type: Type }> };

/** Takes a minute, so it ends only when a test ends it. */
export const SLOW_PROGRAM = 'G21 G90\nG1 X5 F5\nM2\n';
export const SHORT_PROGRAM = 'G21 G90\nG1 X2 F1200\nG1 Y2\nM2\n';

/** The timeout only ends a test that hangs. */
export function until<T>(probe: () => T): Promise<NonNullable<Exclude<T, false>>> {
  return vi.waitUntil(probe, { timeout: 60_000, interval: 5 }) as Promise<NonNullable<Exclude<T, false>>>;
}

export function socketUrl(screenUrl: string): string {
  const { host, hash } = new URL(screenUrl);
  return `ws://${host}/socket?${hash.slice(1)}`;
}

/** A client that behaves as the screen does. */
export class Screen {
  readonly latest: Latest = {};
  readonly states: MachineState[] = [];
  readonly socket: WebSocket;
  readonly #replies = new Map<number, (error: string | undefined) => void>();

  static async connect(url: string, options: ClientOptions = {}): Promise<Screen> {
    const screen = new Screen(new WebSocket(socketUrl(url), { origin: new URL(url).origin, ...options }));
    await once(screen.socket, 'open');
    await screen.nextStatus();
    return screen;
  }

  constructor(socket: WebSocket) {
    this.socket = socket;
    onTestFinished(() => socket.terminate());
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('message', ({ data }) => {
      const message = decodeFrame(data as string | ArrayBuffer);
      if (message.type === 'reply') this.#replies.get(message.id)?.(message.error);
      if (message.type === 'program') this.latest.analysis = this.latest.path = this.latest.timing = undefined;
      if (message.type === 'status' && message.status.state !== this.states.at(-1))
        this.states.push(message.status.state);
      Object.assign(this.latest, { [message.type]: message });
    });
  }

  get status(): MachineStatus {
    if (!this.latest.status) throw new Error('No status has arrived.');
    return this.latest.status.status;
  }

  /** Resolves to the refusal. */
  request(command: unknown): Promise<string | undefined> {
    const id = this.#replies.size + 1;
    this.socket.send(JSON.stringify({ id, command }));
    return new Promise((resolve) => this.#replies.set(id, resolve));
  }

  async send(command: Command): Promise<void> {
    expect(await this.request(command)).toBeUndefined();
  }

  async nextStatus(): Promise<MachineStatus> {
    const before = this.latest.status;
    await until(() => this.latest.status !== before);
    return this.status;
  }

  async reach(state: MachineState): Promise<MachineStatus> {
    await until(() => this.status.state === state);
    return this.status;
  }

  async home(): Promise<void> {
    await this.send({ type: 'home' });
    await until(() => this.status.state !== 'homing');
    expect(this.status.state, this.status.notice).toBe('idle');
  }

  async open(name: string, text: string): Promise<void> {
    await this.send({ type: 'openFile', name, base64: Buffer.from(text).toString('base64') });
  }

  async startSlowJob(): Promise<void> {
    await this.home();
    await this.open('slow.ngc', SLOW_PROGRAM);
    await this.send({ type: 'cycleStart' });
    await until(() => this.status.state === 'running' && this.status.speed > 0);
  }

  async close(): Promise<void> {
    this.socket.close();
    await once(this.socket, 'close');
  }
}
