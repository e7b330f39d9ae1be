// A drive with a simulated machine behind it. It keeps its own time: whenever it is touched, it first executes every
// period that has passed, so a stall of its caller has the same effects as on a real machine.
import type { Clock } from '../../control/clock.ts';
import {
  OUTPUTS_OFF,
  type Drive,
  type DriveStatus,
  type Motor,
  type Outputs,
  type Switching,
} from '../../control/drive.ts';
import { trueToolLength, type SimulatedTable, type TouchPlate } from '../../control/probing/simulated-table.ts';
import {
  addPoses,
  poseOf,
  scalePose,
  subtractPoses,
  ZERO_POSE,
  type Pose,
  type PoseAxis,
} from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slideKinematicsOf, slidesOf } from '../../machine/slides.ts';
import { Timeline } from '../../planner/timeline.ts';
import type { VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import { defaultPowerUpPosition, defaultRacking, touchablesOf } from './defaults.ts';
import { Mechanics } from './mechanics.ts';
import { SpindleMotor } from './spindle-motor.ts';
import { Switchboard } from './switchboard.ts';

/** When power is cut the joints run on, uncounted, as far as this long at their last velocity. */
const COAST_SECONDS = 0.02;

export interface SimulatorOptions {
  /** The true joint positions at power-up. */
  readonly position?: Pose;
  /** Starts with the true position known, as if homed. Otherwise every joint reads zero, wherever it is. */
  readonly homed?: boolean;
  /** How far each second motor stands above its first while they have no power: at power-up, and after a cut. */
  readonly racking?: Pose;
  /** The slack that the joints really have, if not the profile's. */
  readonly backlash?: Pose;
  readonly touchPlate?: TouchPlate;
  readonly table?: SimulatedTable;
  /** Called with each period's commanded joint positions, and the laser's share of full power on the way there. */
  readonly onSetpoint?: (joints: Pose, laserPower: number) => void;
}

interface Latch {
  isArmed?: boolean;
  position?: number;
}

export class Simulator implements Drive {
  readonly simulated = true;
  private readonly profile: Profile;
  private readonly clock: Clock;
  private readonly poweredUpAt: number;
  private readonly mechanics: Mechanics;
  private readonly switchboard: Switchboard;
  private readonly spindle: SpindleMotor;
  private readonly onSetpoint: SimulatorOptions['onSetpoint'];
  private timeline: Timeline;
  /** The true position at which the drive reads zero. */
  private zero: Pose;
  /** How far above the first motor's setpoint the second's is. */
  private secondOffset: Pose;
  private readonly racking: Pose;
  private periods = 0;
  private outputs: Omit<Outputs, 'digital'> = OUTPUTS_OFF;
  private doorOpen = false;
  private spindleFault = false;
  private emergencyStop = false;
  private fault: string | undefined;
  private readonly latches: Record<Motor, Latch[]>;
  private probeLatch: { readonly awaitsClosed?: boolean; readonly position?: Pose } = {};
  private readonly held: (Motor | undefined)[] = [];
  private setpoint: Pose;

  constructor(profile: Profile, clock: Clock, options: SimulatorOptions = {}) {
    const position = options.position ?? defaultPowerUpPosition(profile);
    this.profile = profile;
    this.clock = clock;
    this.poweredUpAt = clock.now();
    this.racking = options.racking ?? defaultRacking(profile);
    this.secondOffset = options.homed ? ZERO_POSE : this.racking;
    this.latches = { first: profile.joints.map(() => ({})), second: profile.joints.map(() => ({})) };
    const touchables = touchablesOf(profile, options);
    const backlash = options.backlash ?? poseOf((joint) => profile.joints[joint]?.backlash ?? 0);
    this.mechanics = new Mechanics(profile, position, this.secondOffset, touchables, backlash);
    this.switchboard = new Switchboard(profile);
    this.spindle = new SpindleMotor(profile);
    this.onSetpoint = options.onSetpoint;
    this.zero = options.homed ? ZERO_POSE : position;
    this.setpoint = this.actual;
    this.timeline = new Timeline(this.setpoint);
  }

  /** Where the joints really are, which no real drive could tell. */
  get truePosition(): Pose {
    this.catchUp();
    return this.mechanics.position;
  }

  /** How far each second motor really is above its first. */
  get trueSkew(): Pose {
    this.catchUp();
    return this.mechanics.skew;
  }

  /** From now on the switch stays as given, as with a broken wire or a jammed lever. */
  jamHomeSwitch(slide: PoseAxis, motor: Motor, closed: boolean): void {
    this.catchUp();
    this.mechanics.jamHomeSwitch(slide, motor, closed);
  }

  setEmergencyStop(pressed: boolean): void {
    this.catchUp();
    this.emergencyStop = pressed;
    if (pressed) this.trip('The emergency stop was pressed');
  }

  /** The drive only reports this and the two below. What to do about them is the controller's to decide. */
  setDoorOpen(open: boolean): void {
    this.catchUp();
    this.doorOpen = open;
  }

  setSpindleFault(active: boolean): void {
    this.catchUp();
    this.spindleFault = active;
  }

  /** The spindle falls well short of its speed. */
  setSpindleStall(active: boolean): void {
    this.catchUp();
    this.spindle.isStalled = active;
  }

  /** Puts that tool in the spindle, with its `trueToolLength`. */
  setTool(tool: number): void {
    this.catchUp();
    this.mechanics.toolLength = trueToolLength(this.profile, tool);
  }

  /** Moves the joints without the drive's knowledge, as lost steps would. */
  slip(displacement: Pose): void {
    this.catchUp();
    this.displace(displacement);
  }

  read(): DriveStatus {
    this.catchUp();
    const { emergencyStop, doorOpen, spindleFault } = this;
    return {
      time: this.time,
      commanded: this.timeline.stateAt(this.time),
      actual: this.actual,
      inputs: {
        emergencyStop,
        doorOpen,
        spindleFault,
        simulatedStall: this.spindle.isStalled,
        ...this.mechanics.switches,
      },
      outputs: { ...this.outputs, digital: this.switchboard.digital },
      laserPower: this.laserPower,
      actualRpm: this.spindle.rpm,
      spindleAtSpeed: this.spindle.hasReached(this.outputs.spindle),
      latched: this.latches.first.map((latch) => latch.position),
      secondLatched: this.latches.second.map((latch) => latch.position),
      probeLatched: this.probeLatch.position,
      fault: this.fault,
    };
  }

  earliestChange(): number {
    this.catchUp();
    return this.time;
  }

  follow(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[] = []): boolean {
    if (start < this.earliestChange() || this.fault !== undefined) return false;
    this.splice(trajectory, start, switchings);
    return true;
  }

  followFromRest(trajectory: VerifiedTrajectory, restTime: number, switchings: readonly Switching[] = []): number {
    const start = Math.max(restTime, this.earliestChange());
    if (this.fault === undefined) this.splice(trajectory, start, switchings);
    return start;
  }

  setOutputs({ digital, ...others }: Partial<Outputs>): void {
    this.catchUp();
    if (this.fault !== undefined) return;
    this.outputs = { ...this.outputs, ...others };
    this.switchboard.digital = digital ?? this.switchboard.digital;
    if (!this.profile.spindle?.spinUpTime) this.spindle.runPeriod(this.outputs.spindle);
  }

  burn(laserPower: number, seconds: number): void {
    this.catchUp();
    if (this.fault === undefined) this.switchboard.burn(laserPower, this.time, this.time + seconds);
  }

  armLatch(slide: PoseAxis): void {
    this.catchUp();
    this.latches.first[slide] = { isArmed: true };
    this.latches.second[slide] = { isArmed: true };
  }

  armProbe(isClosed: boolean): void {
    this.catchUp();
    this.probeLatch = { awaitsClosed: isClosed };
  }

  holdMotor(joint: PoseAxis, motor: Motor | undefined): void {
    this.catchUp();
    const { name, secondMotor } = this.profile.joints[joint];
    if (!secondMotor) throw new Error(`${name} has only one motor`);
    if (this.timeline.stateAt(this.time).velocity[joint] !== 0) throw new Error(`${name} is still moving`);
    if (this.fault === undefined) this.held[joint] = motor;
  }

  shiftPosition(shift: Pose): void {
    this.catchUp();
    this.zero = subtractPoses(this.zero, shift);
    this.setpoint = addPoses(this.timeline.stateAt(this.time).position, shift);
    this.timeline = new Timeline(this.setpoint);
  }

  cut(reason: string): void {
    this.catchUp();
    this.trip(reason);
  }

  reset(): void {
    this.catchUp();
    if (!this.emergencyStop) this.fault = undefined;
  }

  private get time(): number {
    return this.periods * this.profile.period;
  }

  private get actual(): Pose {
    return subtractPoses(this.mechanics.motors, this.zero);
  }

  private get laserPower(): number {
    return this.outputs.laserEnabled ? this.switchboard.laserPower : 0;
  }

  private splice(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[]): void {
    this.timeline.splice(start, trajectory);
    this.switchboard.follow(trajectory, start, switchings);
  }

  private displace(displacement: Pose): void {
    this.mechanics.motors = addPoses(this.mechanics.motors, displacement);
    this.zero = addPoses(this.zero, displacement);
  }

  private trip(reason: string): void {
    if (this.fault !== undefined) return;
    this.fault = reason;
    this.outputs = OUTPUTS_OFF;
    this.switchboard.cut();
    this.displace(scalePose(this.timeline.stateAt(this.time).velocity, COAST_SECONDS));
    this.held.length = 0;
    this.mechanics.motorSkew = this.secondOffset = this.racking;
    this.setpoint = this.actual;
    this.timeline = new Timeline(this.setpoint);
  }

  private catchUp(): void {
    // The small extra keeps a clock that stands exactly on a period from rounding to the one before.
    const due = Math.floor((this.clock.now() - this.poweredUpAt) / this.profile.period + 1e-6);
    while (this.periods < due) this.runPeriod();
  }

  private runPeriod(): void {
    this.periods++;
    this.timeline.forgetBefore(this.time);
    const { position, velocity } = this.timeline.stateAt(this.time);
    this.switchboard.runPeriod(this.time, this.setpoint, position);
    this.onSetpoint?.(position, this.laserPower);
    if (this.held.some((motor) => motor !== undefined)) this.withhold(subtractPoses(position, this.setpoint));
    this.setpoint = position;
    this.mechanics.follow(addPoses(position, this.zero), this.secondOffset);
    this.spindle.runPeriod(this.outputs.spindle);
    this.watchProbe();
    const slideVelocity = slideKinematicsOf(this.profile).toTool(velocity);
    for (const slide of jointsOf(this.profile)) {
      this.watchLatch(slide, 'first');
      this.watchLatch(slide, 'second');
      // A slide may drive off a tripped switch, but not further on to it.
      if (this.mechanics.trippedLimit(slide) * slideVelocity[slide] > 0) {
        const end = slideVelocity[slide] > 0 ? 'upper' : 'lower';
        this.trip(`${slidesOf(this.profile)[slide].name} ran on to its ${end} limit switch`);
      }
    }
  }

  /** Takes a period's step back from each held motor. */
  private withhold(step: Pose): void {
    const lostBy = (motor: Motor): Pose => poseOf((joint) => (this.held[joint] === motor ? step[joint] : 0));
    this.zero = subtractPoses(this.zero, lostBy('first'));
    this.secondOffset = addPoses(this.secondOffset, subtractPoses(lostBy('first'), lostBy('second')));
  }

  private watchProbe(): void {
    const { awaitsClosed } = this.probeLatch;
    if (awaitsClosed === undefined || awaitsClosed !== this.mechanics.isProbeClosed) return;
    this.probeLatch = { position: this.actual };
  }

  private watchLatch(slide: PoseAxis, motor: Motor): void {
    if (!this.latches[motor][slide].isArmed || !this.mechanics.isHomeSwitchClosed(slide, motor)) return;
    this.latches[motor][slide] = { position: slideKinematicsOf(this.profile).toTool(this.actual)[slide] };
  }
}
