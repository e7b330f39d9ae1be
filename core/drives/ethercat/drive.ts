// CiA 402 servo drives on an EtherCAT bus. The bridge, a process of its own, keeps the bus's beat and evaluates the spans.
//
// Three times matter. `read().time` is the latest setpoint that the bridge has reported, a few cycles behind the bus.
// `earliestChange` is a short lead ahead of the bus. The bridge holds motion for much longer, but that can be replaced.
import { ALL_ABILITIES, type Abilities } from '../../control/abilities.ts';
import type { Clock } from '../../control/clock.ts';
import type { Drive, DriveStatus, Motor, Outputs, SelfHoming, Switching } from '../../control/drive.ts';
import { addPoses, POSE_AXES, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import type { VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import type { OpenLine } from '../serial/line.ts';
import { SpindleModel } from '../simulator/spindle-model.ts';
import { wiringOf } from './configuration.ts';
import { Link, type LinkParts } from './link.ts';
import { OwnHoming } from './own-homing.ts';
import { Plan } from './plan.ts';
import type { Order } from './protocol.ts';
import { Switches } from './switches.ts';

/** mm, or degrees. */
const ROUNDING = 1e-9;

export class EthercatDrive implements Drive {
  readonly simulated = false;
  readonly selfHoming: SelfHoming;
  private readonly parts: LinkParts;
  private readonly abilities: Abilities;
  private readonly spindle: SpindleModel;
  private link: Link;

  constructor(profile: Profile, clock: Clock, openLine: OpenLine, bridgePath: string) {
    const wiring = wiringOf(profile);
    const { enable, speed, direction } = wiring.connection.spindle ?? {};
    const [plan, switches, ownHoming] = [new Plan(profile), new Switches(wiring), new OwnHoming()];
    this.abilities = { ...ALL_ABILITIES, spindleReverse: direction !== undefined || (enable ?? speed) === undefined };
    this.parts = { wiring, clock, openLine, bridgePath, plan, switches, ownHoming };
    this.spindle = new SpindleModel(profile, clock, 0);
    this.link = new Link(this.parts, false);
    this.selfHoming = {
      joints: POSE_AXES.filter((joint) => wiring.connection.motors[joint]?.homesItself),
      begin: (joint) => {
        if (!this.link.feeder) return;
        switches.beginHoming(joint);
        ownHoming.begin(joint);
      },
      end: () => this.send(ownHoming.end()),
    };
  }

  read(): DriveStatus {
    this.attend();
    const { plan, switches, ownHoming, wiring } = this.parts;
    const { time, outputs, switchboard } = plan;
    const { motor } = this.spindle;
    const hasSpeedInput = outputs.spindle.rpm > 0 && wiring.connection.spindle?.atSpeed !== undefined;
    return {
      time,
      commanded: plan.timeline.stateAt(time),
      actual: plan.actual,
      inputs: switches.inputs,
      outputs: { ...outputs, digital: switchboard.digital },
      laserPower: outputs.laserEnabled ? switchboard.laserPower : 0,
      actualRpm: motor.rpm,
      spindleAtSpeed: hasSpeedInput ? switches.isActive('spindleAtSpeed') : motor.hasReached(outputs.spindle),
      latched: [...switches.latched.first],
      secondLatched: [...switches.latched.second],
      probeLatched: switches.probeLatched,
      haltedAt: plan.haltedAt,
      isHomingItself: ownHoming.isUnderWay,
      ownHomes: [...ownHoming.homes],
      link: this.link.status,
      abilities: this.abilities,
      fault: this.link.fault,
    };
  }

  earliestChange(): number {
    this.attend();
    return this.link.feeder?.earliestChange ?? this.parts.plan.time;
  }

  follow(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[] = []): boolean {
    return start >= this.earliestChange() && this.splice(trajectory, start, switchings);
  }

  followFromRest(trajectory: VerifiedTrajectory, restTime: number, switchings: readonly Switching[] = []): number {
    const start = Math.max(restTime, this.earliestChange());
    this.splice(trajectory, start, switchings);
    return start;
  }

  setOutputs({ digital, ...others }: Partial<Outputs>): void {
    const { plan } = this.parts;
    this.attend();
    if (!this.link.feeder) return;
    if (others.spindle?.direction === 'anticlockwise' && !this.abilities.spindleReverse) {
      throw new Error('the spindle has no output that reverses it');
    }
    plan.outputs = { ...plan.outputs, ...others };
    plan.switchboard.digital = digital ?? plan.switchboard.digital;
    this.link.feeder.changeOutputs();
  }

  burn(laserPower: number, seconds: number): void {
    const start = this.earliestChange();
    if (!this.link.feeder) return;
    this.parts.plan.switchboard.burn(laserPower, start, start + seconds);
    this.link.feeder.replaceSwitching(start);
  }

  armLatch(slide: PoseAxis): void {
    this.send(this.parts.switches.armLatch(slide));
  }

  armProbe(isClosed: boolean): void {
    this.send(this.parts.switches.armProbe(isClosed));
  }

  disarm(): void {
    this.parts.switches.disarm();
    this.send(['disarm']);
  }

  holdMotor(joint: PoseAxis, motor: Motor | undefined): void {
    const { profile, servos } = this.parts.wiring;
    const { name, secondMotor } = profile.joints[joint];
    if (!secondMotor) throw new Error(`${name} has only one motor`);
    if (this.isToMove(joint)) throw new Error(`${name} is still moving`);
    const held = motor === undefined ? undefined : motor === 'second';
    this.send(
      servos.flatMap((wired, servo) =>
        wired.joint === joint ? { hold: { servo, isHeld: wired.isSecond === held } } : [],
      ),
    );
  }

  shiftPosition(shift: Pose): void {
    const { plan } = this.parts;
    if (POSE_AXES.some((joint) => this.isToMove(joint))) throw new Error('the motors are still moving');
    plan.standAt(addPoses(plan.position, shift));
    plan.actual = addPoses(plan.actual, shift);
    this.link.origin = addPoses(this.link.origin, shift);
  }

  cut(reason: string): void {
    this.link.cut(reason);
  }

  reset(): void {
    this.attend();
    if (this.link.isRunning) {
      if (!this.parts.switches.inputs.emergencyStop) this.link.reset();
    } else if (this.link.fault !== undefined) {
      this.link.close();
      this.link = new Link(this.parts, true);
    }
  }

  close(): void {
    this.link.close();
  }

  private splice(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[]): boolean {
    if (!this.link.feeder) return false;
    if (this.parts.ownHoming.isUnderWay) throw new Error('a drive is still homing itself');
    this.parts.plan.follow(trajectory, start, switchings);
    this.link.feeder.replaceMotion(start);
    return true;
  }

  private isToMove(joint: PoseAxis): boolean {
    const { timeline, time } = this.parts.plan;
    const { position, velocity } = timeline.stateAt(time);
    return velocity[joint] !== 0 || Math.abs(timeline.stateAt(Infinity).position[joint] - position[joint]) > ROUNDING;
  }

  private send(orders: readonly Order[]): void {
    this.link.feeder?.send(orders);
  }

  private attend(): void {
    this.spindle.catchUp(this.parts.plan.outputs.spindle);
    this.link.attend();
  }
}
