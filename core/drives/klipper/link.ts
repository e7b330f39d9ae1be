// One connection to a board: configures it, keeps it fed, and shuts it down.
//
// A board that is shut down reads no inputs. So after a fault the shutdown is cleared at once, with every output
// off and the motors without power, and it waits like that for the operator's reset.
import type { Clock } from '../../control/clock.ts';
import { messageOf } from '../../control/errors.ts';
import type { LinkStatus } from '../../control/status.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';
import type { Profile } from '../../machine/profile.ts';
import type { OpenLine } from '../serial/line.ts';
import { Board, bringToRest } from './board.ts';
import { Feeder } from './feeder.ts';
import type { Plan } from './plan.ts';
import { ProtocolError } from './protocol/errors.ts';
import { Mcu } from './protocol/mcu.ts';
import { until, type Sequence } from './sequence.ts';
import { describeShutdown, describeStall, isLateness } from './shutdown-words.ts';
import { EMERGENCY_STOP, type Switches } from './switches.ts';

/** A gap between touches that is this long gets the blame for a late command within the second after it. */
const STALL_SECONDS = 0.12;
const BLAME_SECONDS = 1;

export interface LinkParts {
  readonly profile: Profile;
  readonly connection: KlipperConnection;
  readonly clock: Clock;
  readonly openLine: OpenLine;
  readonly plan: Plan;
  readonly switches: Switches;
}

export class Link {
  fault: string | undefined;
  /** Both only while the machine can move. */
  running: { readonly board: Board; readonly feeder: Feeder } | undefined;
  private readonly parts: LinkParts;
  private readonly mcu: Mcu;
  private starting: Sequence | undefined;
  /** From when its configuration is sent. A shutdown before that is an old one. */
  private board: Board | undefined;
  private shutdown: string | undefined;
  private firmware: string | undefined;
  private remarks: readonly string[] = [];
  private touchedAt: number;
  private stall = { seconds: 0, endedAt: -Infinity };

  constructor(parts: LinkParts) {
    this.parts = parts;
    this.mcu = new Mcu(parts.openLine, parts.clock);
    this.touchedAt = parts.clock.now();
    this.starting = this.start();
    for (const name of ['shutdown', 'is_shutdown'] as const) {
      this.mcu.on(name, ({ static_string_id }) => (this.shutdown ??= this.board && static_string_id));
    }
    this.mcu.on('buttons_state', (fields) => this.board?.inputs.hear(fields));
    this.mcu.on('trsync_state', (fields) => this.board?.trigger.hear(fields));
  }

  get status(): LinkStatus {
    const isConnected = this.running !== undefined || (this.fault !== undefined && this.firmware !== undefined);
    const state = this.mcu.state.name === 'lost' ? 'lost' : isConnected ? 'connected' : 'connecting';
    return { state, firmware: this.firmware, remarks: this.remarks };
  }

  get isLost(): boolean {
    return this.mcu.state.name === 'lost';
  }

  /** Hears the board, and sends it what is due. */
  attend(): void {
    if (this.isLost) return;
    const { mcu } = this;
    const now = this.parts.clock.now();
    const secondsAway = now - this.touchedAt;
    this.touchedAt = now;
    if (secondsAway > STALL_SECONDS) this.stall = { seconds: secondsAway, endedAt: now };
    mcu.poll();
    if (mcu.state.name === 'lost') return this.lose(mcu.state.reason);
    try {
      this.work(secondsAway, now);
    } catch (error) {
      const reason = messageOf(error);
      if (this.running)
        this.cut(error instanceof ProtocolError ? reason : `The control stopped the machine: ${reason}`);
      else this.lose(reason);
    }
    mcu.flush();
  }

  cut(reason: string): void {
    if (this.fault !== undefined) return;
    this.fault = reason;
    this.stopAll();
    if (this.running === undefined) return;
    this.running = this.board = this.shutdown = undefined;
    this.starting = this.start();
  }

  /** Ends the connection, with the board shut down if it can still hear. */
  lose(reason: string): void {
    this.fault = reason;
    this.stopAll();
    this.mcu.emergencyStop();
    this.mcu.close();
    this.running = this.starting = this.board = this.parts.switches.pins = undefined;
  }

  private stopAll(): void {
    if (this.running) this.mcu.emergencyStop();
    this.parts.plan.cut();
    this.parts.switches.disarm();
  }

  private work(secondsAway: number, now: number): void {
    const { switches, connection } = this.parts;
    const feeder = this.running?.feeder;
    feeder?.confirm();
    if (this.shutdown !== undefined) {
      const isStall = isLateness(this.shutdown) && now - this.stall.endedAt < BLAME_SECONDS;
      throw new ProtocolError(isStall ? describeStall(this.stall.seconds) : describeShutdown(this.shutdown));
    }
    if (feeder && switches.isActive(connection.emergencyStop)) throw new ProtocolError(EMERGENCY_STOP);
    feeder?.checkSupply(secondsAway);
    feeder?.feed();
    if (this.starting?.next().done) this.starting = undefined;
  }

  private *start(): Sequence {
    const { mcu } = this;
    const { profile, connection, plan, switches } = this.parts;
    let board: Board;
    for (let hasRestarted = false; ; hasRestarted = true) {
      yield* until(() => mcu.state.name === 'ready');
      this.firmware = `Klipper ${mcu.dictionary.version} on ${mcu.dictionary.optionalConstant('MCU') ?? 'a board'}`;
      const config = yield* bringToRest(mcu);
      board = new Board(mcu, profile, connection, switches, plan.time);
      if (!board.needsRestart(config)) {
        this.board = board;
        yield* board.configure(config);
        break;
      }
      if (hasRestarted) throw new ProtocolError('The board stays shut down after a restart. Switch it off and on');
      mcu.restart();
    }
    switches.pins = board.inputs;
    this.remarks = board.remarks;
    // An emergency stop may well take the power from the motors' drivers, so they are set up after it.
    for (; ; yield) {
      if (switches.isActive(connection.emergencyStop)) this.cut(EMERGENCY_STOP);
      if (this.fault !== undefined) continue;
      yield* board.setUpDrivers();
      if (this.fault === undefined) break;
    }
    this.running = { board, feeder: new Feeder(board, plan, switches) };
  }
}
