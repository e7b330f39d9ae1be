// One run of the bridge: configures it, hears it, keeps it fed, and resets it after a fault.
//
// The bridge counts time from its first cycle, and positions from where it found the joints. The drive's time and
// positions go on from one run to the next, so all that crosses here is moved by `epoch` and `origin`.
import type { Clock } from '../../control/clock.ts';
import { messageOf } from '../../control/errors.ts';
import type { LinkStatus } from '../../control/status.ts';
import { addPoses, POSE_AXES, type Pose } from '../../geometry/pose.ts';
import type { OpenLine } from '../serial/line.ts';
import { BusClock } from './bus-clock.ts';
import { Channel, type Heard } from './channel.ts';
import { configurationOf, type Wiring } from './configuration.ts';
import { describeFault, describeLimit, remarksOn, type FoundDevice } from './fault-words.ts';
import { Feeder } from './feeder.ts';
import { Monitor } from './monitor.ts';
import type { OwnHoming } from './own-homing.ts';
import type { Plan } from './plan.ts';
import type { Fault, Report } from './protocol.ts';
import type { Switches } from './switches.ts';

/** Of silence: once the bridge reports, and while it sets the bus up. */
const HUNG_SECONDS = 0.5;
const SETUP_SECONDS = 120;
/** mm, or degrees. The bridge's setpoint is the plan's, but for rounding. */
const MAX_DISAGREEMENT = 1e-4;

export interface LinkParts {
  readonly wiring: Wiring;
  readonly clock: Clock;
  readonly openLine: OpenLine;
  /** For the commands that a message asks the operator to type. */
  readonly bridgePath: string;
  readonly plan: Plan;
  readonly switches: Switches;
  readonly ownHoming: OwnHoming;
}

export class Link {
  fault: string | undefined;
  isLost = false;
  /** Only while the machine can move. */
  feeder: Feeder | undefined;
  /** The joints' positions at which the bridge counts zero. */
  origin: Pose;
  private readonly parts: LinkParts;
  private readonly channel: Channel;
  private readonly monitor: Monitor;
  private readonly busClock = new BusClock();
  /** The drive's time at which the bus's clock was zero. */
  private readonly epoch: number;
  private turn = 0;
  private hasReported = false;
  private found: readonly FoundDevice[] = [];
  private remarks: readonly string[] = [];

  constructor(parts: LinkParts, resetsFaults: boolean) {
    this.parts = parts;
    this.epoch = parts.plan.time;
    this.origin = parts.plan.position;
    this.monitor = new Monitor(parts.wiring);
    this.channel = new Channel(parts.openLine, parts.clock, { configure: configurationOf(parts.wiring, resetsFaults) });
  }

  get status(): LinkStatus {
    const { version } = this.channel;
    const isConnected = this.feeder !== undefined || (this.fault !== undefined && this.hasReported);
    return {
      state: this.isLost ? 'lost' : isConnected ? 'connected' : 'connecting',
      firmware: version && `EtherCAT bridge ${version}`,
      remarks: this.remarks,
      bus: this.monitor.status,
    };
  }

  /** Hears the bridge, and sends it what is due. */
  attend(): void {
    const { channel } = this;
    if (channel.failure !== undefined) return;
    try {
      for (const heard of channel.poll()) this.hear(heard);
      if (channel.silentSeconds > (this.hasReported ? HUNG_SECONDS : SETUP_SECONDS)) {
        channel.close(
          'The EtherCAT bridge has hung, which leaves the drives to their watchdogs. Check that the machine is at rest',
        );
      }
      if (channel.failure === undefined) this.feed();
    } catch (error) {
      channel.close(`The control stopped the machine: ${messageOf(error)}`);
    }
    if (channel.failure !== undefined) this.lose(channel.failure);
  }

  cut(reason: string): void {
    if (this.fault !== undefined) return;
    if (this.hasReported || this.feeder) this.channel.send(['cut']);
    this.stop(reason);
  }

  /** Only on a bridge that runs. */
  reset(): void {
    if (this.fault === undefined) return;
    this.fault = undefined;
    this.channel.send([{ reset: { turn: ++this.turn } }]);
  }

  close(): void {
    this.cut('The connection was closed');
    this.channel.close();
    this.lose('The connection was closed');
  }

  get isRunning(): boolean {
    return this.hasReported && !this.isLost;
  }

  private feed(): void {
    const { plan, ownHoming } = this.parts;
    if (ownHoming.isUnderWay && plan.time >= plan.restTime) this.feeder?.send(ownHoming.takeOrders());
    this.feeder?.feed();
  }

  /** The first cause is the one that matters: an emergency stop may well take the bus's power too. */
  private stop(reason: string): void {
    const { plan, switches, ownHoming } = this.parts;
    this.fault ??= reason;
    this.feeder = undefined;
    plan.cut();
    switches.disarm();
    ownHoming.cut();
  }

  private lose(reason: string): void {
    this.stop(reason);
    this.isLost = true;
    this.parts.switches.hear(0);
    this.monitor.lose();
  }

  private hear({ time, notice }: Heard): void {
    const { switches, ownHoming, bridgePath } = this.parts;
    if ('report' in notice) {
      this.busClock.hear(notice.report.time, time);
      this.hearReport(notice.report);
    } else if ('statistics' in notice) this.monitor.hearStatistics(notice.statistics);
    else if ('found' in notice) this.found = notice.found;
    else if ('fault' in notice) this.hearFault(notice.fault);
    else if ('realTime' in notice) {
      this.monitor.hearRealTime(notice.realTime);
      this.remarks = remarksOn(notice.realTime, bridgePath);
    } else if ('ready' in notice) {
      this.busClock.hear(notice.ready.time, time);
      if (notice.ready.turn === this.turn) this.begin(notice.ready.time, notice.ready.position);
    } else if ('latched' in notice) {
      const { input, ticket, position } = notice.latched;
      switches.latch(input, ticket, addPoses(position, this.origin));
    } else if ('homed' in notice) {
      const { joint, home, skew = 0 } = notice.homed;
      ownHoming.hearAnswer(joint, home === undefined ? undefined : { position: home + this.origin[joint], skew });
    }
  }

  private hearFault(fault: Fault): void {
    const reason = describeFault(fault, { ...this.parts, found: this.found });
    if (fault.isFatal) this.lose(reason);
    else if (fault.turn === this.turn) this.stop(reason);
  }

  private begin(time: number, position: Pose): void {
    const { plan } = this.parts;
    const { busClock, channel, epoch } = this;
    // The cut came while the bus was being set up.
    if (this.fault !== undefined) return channel.send(['cut']);
    plan.advanceTo(epoch + time);
    plan.standAt(addPoses(position, this.origin));
    this.feeder = new Feeder({ ...this.parts, busClock, channel, epoch, origin: () => this.origin });
  }

  private hearReport(report: Report): void {
    const { plan, switches, ownHoming, wiring } = this.parts;
    const commanded = addPoses(report.commanded, this.origin);
    this.hasReported = true;
    plan.actual = addPoses(report.actual, this.origin);
    if (!this.isLost) {
      switches.hear(report.inputs);
      this.monitor.hearReport(report);
    }
    if (!this.feeder) return plan.standAt(commanded);
    plan.advanceTo(this.epoch + report.time);
    if (ownHoming.hasTheJoints) {
      plan.standAt(commanded);
      plan.haltedAt = plan.time;
      return ownHoming.hearReport();
    }
    const { position, velocity } = plan.timeline.stateAt(plan.time);
    const limit = switches.overrunLimit(velocity);
    if (limit >= 0) this.cut(describeLimit(wiring, limit));
    else if (!POSE_AXES.every((joint) => Math.abs(commanded[joint] - position[joint]) <= MAX_DISAGREEMENT)) {
      this.cut("Fairpath sent the motion too late, or the bridge's setpoints are not those that it was sent");
    }
  }
}
