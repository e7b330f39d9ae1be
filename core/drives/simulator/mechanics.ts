// The iron of the simulated machine: where its motors truly are, and the switches that its slides touch.
import { slideFrame } from '../../control/jogging/axis-frames.ts';
import type { Motor } from '../../control/drive.ts';
import type { Inputs } from '../../control/status.ts';
import { addPoses, poseOf, subtractPoses, ZERO_POSE, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { kinematicsOf, type Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile, Range, Slide } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { isEndless, signTowardsSwitch, slideKinematicsOf, slidesOf, switchSpreadOf } from '../../machine/slides.ts';
import { brake, type AxisLimits } from '../../planner/s-curve.ts';
import { touches, type Touchables } from './contacts.ts';

/** The time constant with which a joint follows its setpoints. */
const SERVO_LAG_SECONDS = 0.004;
/** A limit switch lies beyond the home switch by the braking distance and this long at the seeking speed. */
const HOMING_OVERRUN_SECONDS = 0.25;
/** An endless axis's switch is closed for this much of each turn. */
const SWITCH_ARC_DEGREES = 6;

/** A slide with no home switch, or no ends, has none. */
function limitSwitchPositions(slide: Slide, limits: AxisLimits): Range {
  if (!slide.homing || isEndless(slide)) return { min: -Infinity, max: Infinity };
  const { seekSpeed, switchPosition } = slide.homing;
  const braking = brake({ position: 0, velocity: seekSpeed, acceleration: 0 }, limits).end.position;
  const overrun = braking + HOMING_OVERRUN_SECONDS * seekSpeed + 2 * switchSpreadOf(slide);
  return { min: Math.min(slide.min, switchPosition) - overrun, max: Math.max(slide.max, switchPosition) + overrun };
}

export class Mechanics {
  /** The motors' true positions, on the scale that homing should find. With two motors, the first's. */
  motors: Pose;
  /** How far each second motor is above its first. */
  motorSkew: Pose;
  /** How far the tip is below the position. */
  toolLength = 0;
  readonly limitSwitches: readonly Range[];
  private readonly profile: Profile;
  private readonly kinematics: Kinematics;
  private readonly slides: readonly Slide[];
  private readonly touchables: Touchables;
  private readonly backlash: Pose;
  /** How far each slide is above its motor: within half the backlash either way, and 0 at power-up. */
  private readonly play: Record<Motor, Pose> = { first: ZERO_POSE, second: ZERO_POSE };
  private readonly jammed: Record<Motor, (boolean | undefined)[]> = { first: [], second: [] };

  constructor(profile: Profile, position: Pose, skew: Pose, touchables: Touchables, backlash: Pose) {
    this.profile = profile;
    this.kinematics = kinematicsOf(profile);
    this.slides = slidesOf(profile);
    this.motors = position;
    this.motorSkew = skew;
    this.backlash = backlash;
    this.touchables = touchables;
    const frame = slideFrame(profile);
    this.limitSwitches = jointsOf(profile).map((axis) =>
      limitSwitchPositions(this.slides[axis], frame.limitsOf(axis, ZERO_POSE)),
    );
  }

  /** The joints as the slides have them. */
  get position(): Pose {
    return addPoses(this.motors, this.play.first);
  }

  get skew(): Pose {
    return addPoses(this.motorSkew, subtractPoses(this.play.second, this.play.first));
  }

  /** One period of following `setpoint`, with each second motor's `secondOffset` above it. */
  follow(setpoint: Pose, secondOffset: Pose): void {
    const lagLeft = Math.exp(-this.profile.period / SERVO_LAG_SECONDS);
    const { motors, motorSkew } = this;
    this.motors = poseOf((joint) => setpoint[joint] + lagLeft * (motors[joint] - setpoint[joint]));
    this.motorSkew = poseOf((joint) => secondOffset[joint] + lagLeft * (motorSkew[joint] - secondOffset[joint]));
    if (!this.backlash.some(Boolean)) return;
    const step = subtractPoses(this.motors, motors);
    this.cross('first', step);
    this.cross('second', addPoses(step, subtractPoses(this.motorSkew, motorSkew)));
  }

  jamHomeSwitch(axis: PoseAxis, motor: Motor, closed: boolean): void {
    this.jammed[motor][axis] = closed;
  }

  isHomeSwitchClosed(axis: PoseAxis, motor: Motor): boolean {
    if (this.profile.homeSwitches === false) return false;
    const slide = this.slides[axis];
    const { homing, secondMotor } = slide;
    const switchPosition = (motor === 'first' ? homing : secondMotor)?.switchPosition;
    if (homing === undefined || switchPosition === undefined) return false;
    const beyond = signTowardsSwitch(homing) * (this.placeOf(axis, motor) - switchPosition);
    const isPressed = isEndless(slide) ? beyond - 360 * Math.floor(beyond / 360) <= SWITCH_ARC_DEGREES : beyond >= 0;
    return this.jammed[motor][axis] ?? isPressed;
  }

  trippedLimit(axis: PoseAxis): number {
    if (this.profile.homeSwitches === false) return 0;
    const { min, max } = this.limitSwitches[axis];
    const [first, second] = [this.placeOf(axis, 'first'), this.placeOf(axis, 'second')];
    return Number(Math.max(first, second) >= max) - Number(Math.min(first, second) <= min);
  }

  get isProbeClosed(): boolean {
    const [x, y, z] = this.kinematics.toTool(this.position);
    return touches(this.touchables, [x, y, z - this.toolLength]);
  }

  get switches(): Omit<Inputs, 'emergencyStop' | 'doorOpen' | 'spindleFault'> {
    const axes = jointsOf(this.profile);
    return {
      probe: this.isProbeClosed,
      homeSwitches: axes.map((axis) => this.isHomeSwitchClosed(axis, 'first')),
      secondHomeSwitches: axes.map((axis) => this.isHomeSwitchClosed(axis, 'second')),
      limitSwitches: axes.map((axis) => this.trippedLimit(axis)),
    };
  }

  /** A slide stays where it is until its motor has crossed the slack. */
  private cross(motor: Motor, step: Pose): void {
    const play = this.play[motor];
    this.play[motor] = poseOf((joint) => {
      const half = this.backlash[joint] / 2;
      return Math.max(-half, Math.min(half, play[joint] - step[joint]));
    });
  }

  private placeOf(axis: PoseAxis, motor: Motor): number {
    return slideKinematicsOf(this.profile).toTool(this.position)[axis] + (motor === 'second' ? this.skew[axis] : 0);
  }
}
