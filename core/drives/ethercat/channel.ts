// The bridge's pipes as orders and notices: one JSON value a line, after a greeting with the right version.
import type { Clock } from '../../control/clock.ts';
import type { OpenLine, SerialLine } from '../serial/line.ts';
import { PROTOCOL_VERSION, type Notice, type Order } from './protocol.ts';

const GREETING_SECONDS = 10;
/** A longer gap between two polls is the service's own stall, and says nothing of the bridge. */
const LONGEST_GAP_SECONDS = 0.05;
const LONGEST_LINE = 65_536;
const REINSTALL = 'Reinstall Fairpath, or build its bridge again';

export interface Heard {
  /** On the host's clock. */
  readonly time: number;
  readonly notice: Notice;
}

export class Channel {
  /** In the operator's words, once nothing more can come. The line is then closed. */
  failure: string | undefined;
  /** The bridge's own, once it has greeted. */
  version: string | undefined;
  /** For how long it has been listened to in vain. */
  silentSeconds = 0;
  private readonly line: SerialLine;
  private readonly clock: Clock;
  private readonly decoder = new TextDecoder();
  private readonly encoder = new TextEncoder();
  /** Until the line has opened. It carries the version, so it need not wait for the greeting. */
  private firstOrder: Order | undefined;
  private polledAt: number;
  private unfinished = '';

  constructor(openLine: OpenLine, clock: Clock, firstOrder: Order) {
    this.line = openLine();
    this.clock = clock;
    this.firstOrder = firstOrder;
    this.polledAt = clock.now();
  }

  send(orders: readonly Order[]): void {
    if (orders.length === 0) return;
    this.line.write(this.encoder.encode(orders.map((order) => `${JSON.stringify(order)}\n`).join('')));
  }

  /** What has come since the last call. It came before any `failure` that this call sets. */
  poll(): Heard[] {
    if (this.failure !== undefined) return [];
    const now = this.clock.now();
    if (this.line.state.name === 'open') {
      if (this.firstOrder) this.send([this.firstOrder]);
      this.firstOrder = undefined;
      this.silentSeconds += Math.min(now - this.polledAt, LONGEST_GAP_SECONDS);
    }
    this.polledAt = now;
    const heard: Heard[] = [];
    for (const { time, bytes } of this.line.take()) {
      const lines = (this.unfinished + this.decoder.decode(bytes, { stream: true })).split('\n');
      this.unfinished = lines.pop() ?? '';
      if (this.unfinished.length > LONGEST_LINE) lines.push(this.unfinished);
      for (const text of lines) {
        const notice = this.read(text);
        if (this.failure !== undefined) return heard;
        if (notice) heard.push({ time, notice });
      }
    }
    const { state } = this.line;
    if (state.name === 'closed') this.close(state.reason);
    else if (this.version === undefined && this.silentSeconds > GREETING_SECONDS) {
      this.close(`The EtherCAT bridge has started, but does not answer. ${REINSTALL}`);
    }
    return heard;
  }

  /** The bridge then brings the axes to rest, and switches everything off. */
  close(reason = 'The connection was closed'): void {
    this.failure ??= reason;
    this.line.close();
  }

  private read(text: string): Notice | undefined {
    this.silentSeconds = 0;
    const notice = parseNotice(text);
    if (notice !== undefined && this.version !== undefined) return notice;
    if (notice === undefined || !('hello' in notice)) {
      this.close(
        `The EtherCAT bridge has said something unreadable, ${JSON.stringify(text.slice(0, 60))}. ${REINSTALL}`,
      );
    } else if (notice.hello?.version !== PROTOCOL_VERSION) {
      this.close(
        `The EtherCAT bridge speaks version ${notice.hello?.version} of its protocol, and Fairpath version ${PROTOCOL_VERSION}. ${REINSTALL}`,
      );
    } else this.version = String(notice.hello.bridge);
    return undefined;
  }
}

function parseNotice(text: string): Notice | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as Notice) : undefined;
  } catch {
    return undefined;
  }
}
