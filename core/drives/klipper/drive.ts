// A stepper board with stock Klipper firmware, which plans nothing and steps at the ticks that it is given.
//
// Three times matter. `read().time` is what the board has confirmed as executed, a little behind its clock. The board's
// clock is now. `earliestChange` is the end of what has been sent, up to a lead ahead.
import type { Clock } from '../../control/clock.ts';
import type { Drive, DriveStatus, Motor, Outputs, Stepping, Switching } from '../../control/drive.ts';
import { ALL_ABILITIES, type Abilities } from '../../control/abilities.ts';
import { addPoses, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { LEAD_SECONDS, StepBudget } from '../../machine/connection/klipper-limits.ts';
import type { Profile } from '../../machine/profile.ts';
import type { VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import type { OpenLine } from '../serial/line.ts';
import { SpindleModel } from '../simulator/spindle-model.ts';
import { Link, type LinkParts } from './link.ts';
import { Plan } from './plan.ts';
import { Switches } from './switches.ts';

export class KlipperDrive implements Drive {
  readonly simulated = false;
  readonly stepping: Stepping;
  private readonly parts: LinkParts;
  private readonly abilities: Abilities;
  private readonly spindle: SpindleModel;
  private link: Link;

  constructor(profile: Profile, clock: Clock, openLine: OpenLine) {
    const { connection } = profile;
    if (connection?.type !== 'klipper') throw new Error(`${profile.name} has no Klipper connection`);
    const budget = new StepBudget(profile, connection);
    const { enable, pwm, direction } = connection.spindle ?? {};
    const [plan, switches] = [new Plan(profile), new Switches(profile, connection)];
    const stepSizes = connection.motors.map(({ stepsPerMm }) => 1 / stepsPerMm);
    this.stepping = { stepSizes, topSpeeds: budget.topSpeeds(), haltSpeeds: budget.haltSpeeds() };
    this.abilities = { ...ALL_ABILITIES, spindleReverse: direction !== undefined || (enable ?? pwm) === undefined };
    this.parts = { profile, connection, clock, openLine, plan, switches };
    this.spindle = new SpindleModel(profile, clock, enable === undefined ? LEAD_SECONDS : 0);
    this.link = new Link(this.parts);
  }

  read(): DriveStatus {
    this.attend();
    const { plan, switches, connection } = this.parts;
    const { time, outputs } = plan;
    const { motor } = this.spindle;
    const commanded = plan.timeline.stateAt(time);
    const atSpeedPin = outputs.spindle.rpm > 0 ? connection.spindle?.atSpeed : undefined;
    return {
      time,
      commanded,
      actual: commanded.position,
      inputs: switches.inputs,
      outputs: { ...outputs, digital: plan.switchboard.digital },
      laserPower: outputs.laserEnabled || connection.laser?.enable === undefined ? plan.laserChanges[0].power : 0,
      actualRpm: motor.rpm,
      spindleAtSpeed: atSpeedPin === undefined ? motor.hasReached(outputs.spindle) : switches.isActive(atSpeedPin),
      latched: switches.latches.first.map((latch) => latch.position),
      secondLatched: switches.latches.second.map((latch) => latch.position),
      probeLatched: switches.probeLatch.position,
      haltedAt: plan.haltedAt,
      link: this.link.status,
      abilities: this.abilities,
      fault: this.link.fault,
    };
  }

  earliestChange(): number {
    this.attend();
    return this.sentUntil;
  }

  shortenLead(seconds: number): number {
    this.attend();
    return this.link.running?.feeder.shortenLead(seconds, this.stepping.haltSpeeds) ?? this.parts.plan.time;
  }

  /** The time that went into working the motion out comes off the lead, so it is hardly ever too late. */
  follow(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[] = []): boolean {
    if (!this.link.running || start < this.sentUntil) return false;
    this.parts.plan.timeline.splice(start, trajectory);
    this.parts.plan.switchboard.follow(trajectory, start, switchings);
    return true;
  }

  followFromRest(trajectory: VerifiedTrajectory, restTime: number, switchings?: readonly Switching[]): number {
    const start = Math.max(restTime, this.earliestChange());
    this.follow(trajectory, start, switchings);
    return start;
  }

  setOutputs({ digital, ...others }: Partial<Outputs>): void {
    const { plan } = this.parts;
    this.attend();
    if (!this.link.running) return;
    if (others.spindle?.direction === 'anticlockwise' && !this.abilities.spindleReverse) {
      throw new Error('the board cannot reverse the spindle');
    }
    plan.outputs = { ...plan.outputs, ...others };
    plan.switchboard.digital = digital ?? plan.switchboard.digital;
    this.attend();
  }

  burn(laserPower: number, seconds: number): void {
    const start = this.earliestChange();
    if (this.link.running) this.parts.plan.switchboard.burn(laserPower, start, start + seconds);
  }

  armLatch(slide: PoseAxis): void {
    this.parts.switches.armLatch(slide);
  }

  armProbe(isClosed: boolean): void {
    this.parts.switches.probeLatch = { awaited: isClosed };
  }

  disarm(): void {
    this.parts.switches.disarm();
  }

  holdMotor(joint: PoseAxis, motor: Motor | undefined): void {
    const { profile, plan } = this.parts;
    const { name, secondMotor } = profile.joints[joint];
    if (!secondMotor) throw new Error(`${name} has only one motor`);
    const isMovingAt = (time: number): boolean => plan.timeline.stateAt(time).velocity[joint] !== 0;
    if (isMovingAt(plan.time) || isMovingAt(this.sentUntil)) throw new Error(`${name} is still moving`);
    this.link.running?.board.motors.hold(joint, motor);
  }

  shiftPosition(shift: Pose): void {
    const { plan } = this.parts;
    plan.timeline.visitSpans(plan.time + 1e-9, this.sentUntil, () => {
      throw new Error('the motors are still moving');
    });
    plan.standAt(addPoses(plan.position, shift));
    this.link.running?.board.motors.shift(shift);
  }

  cut(reason: string): void {
    this.link.cut(reason);
  }

  reset(): void {
    this.attend();
    const { switches, connection } = this.parts;
    if (this.link.isLost) this.link = new Link(this.parts);
    else if (!switches.isActive(connection.emergencyStop)) this.link.fault = undefined;
  }

  close(): void {
    this.link.lose('The connection was closed');
  }

  private get sentUntil(): number {
    return this.link.running?.feeder.sentUntil ?? this.parts.plan.time;
  }

  private attend(): void {
    this.spindle.catchUp(this.parts.plan.outputs.spindle);
    this.link.attend();
  }
}
