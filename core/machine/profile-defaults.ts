// Fills in what a profile leaves out about homing and travel.
import { ROTARY } from '../geometry/pose.ts';
import { hbot } from './kinematics/hbot.ts';
import type { WrittenJoint, WrittenKinematics, WrittenSlide } from './profile-schema.ts';
import type { Homing, Joint, KinematicsSettings, Profile, Slide } from './profile.ts';
import { isEndless } from './slides.ts';

/** mm, or degrees. */
const PARK_CLEARANCE = 5;
const SEEK_SHARE_OF_MAX_VELOCITY = 0.25;
const LATCH_SHARE_OF_SEEK = 0.1;
const DEFAULT_MAX_SKEW_MM = 2;
/** The tool lifts clear before it crosses, and the part turns last. */
const DEFAULT_ORDERS = [2, 2, 1, 3];

interface WrittenMechanics {
  readonly kinematics: WrittenKinematics;
  readonly joints: readonly WrittenJoint[];
  readonly homeSwitches?: boolean;
}

export function completeMechanics(written: WrittenMechanics): Pick<Profile, 'kinematics' | 'joints'> {
  return {
    kinematics: completeKinematics(written),
    joints: written.joints.map((joint, index) => completeJoint(joint, index, written)),
  };
}

/**
 * Without switches the operator finds the park position by eye, so it is the very end of the travel: the top for Z,
 * and for X and Y the end nearer to machine zero unless `towards` names one.
 */
function completeHoming(slide: WrittenSlide, axis: number, maxVelocity: number, machine: WrittenMechanics): Homing {
  const { min, max, homing = {} } = slide;
  const { homeSwitches = true, kinematics } = machine;
  const isCarriage = kinematics.type === 'delta' && axis !== ROTARY;
  const parksAtMin = !homeSwitches && axis < 2 && !isCarriage && Math.abs(min) < Math.abs(max);
  const towards = homing.towards ?? (parksAtMin ? 'min' : 'max');
  const switchPosition = homing.switchPosition ?? (isEndless(slide) ? 0 : slide[towards]);
  const clearance = Math.min(PARK_CLEARANCE, (max - min) / 10);
  const offSwitch =
    towards === 'max' ? Math.min(switchPosition, max) - clearance : Math.max(switchPosition, min) + clearance;
  const park = homeSwitches ? offSwitch : slide[axis === 2 || isCarriage ? 'max' : towards];
  const seekSpeed = homing.seekSpeed ?? Math.max(maxVelocity * SEEK_SHARE_OF_MAX_VELOCITY, homing.latchSpeed ?? 0);
  return {
    // A delta's carriages rise together, since one alone would swing the tool.
    order: homing.order ?? (isCarriage ? 1 : DEFAULT_ORDERS[axis]),
    towards,
    switchPosition,
    parkPosition: homing.parkPosition ?? (isEndless(slide) ? 0 : park),
    seekSpeed,
    latchSpeed: homing.latchSpeed ?? seekSpeed * LATCH_SHARE_OF_SEEK,
  };
}

function completeJoint(written: WrittenJoint, index: number, machine: WrittenMechanics): Joint {
  const { homing: writtenHoming, secondMotor, ...joint } = written;
  if (index === ROTARY ? writtenHoming === undefined : machine.kinematics.type === 'hbot' && index < 2) return joint;
  const homing = completeHoming(written, index, joint.maxVelocity, machine);
  if (secondMotor === undefined) return { ...joint, homing };
  const { name, switchPosition = homing.switchPosition, maxSkew = DEFAULT_MAX_SKEW_MM } = secondMotor;
  return { ...joint, homing, secondMotor: { name, switchPosition, maxSkew } };
}

/**
 * An H-bot axis that is not described is limited by the motors alone. Its switch is taken to be at the edge of the
 * largest square that they reach, so that homing keeps within their travel.
 */
function completeKinematics(machine: WrittenMechanics): KinematicsSettings {
  const written = machine.kinematics;
  const [a, b] = machine.joints;
  if (written.type !== 'hbot') return written;
  const centre = hbot.toTool([(a.min + a.max) / 2, (b.min + b.max) / 2, 0, 0]);
  const reach = (a.max - a.min + b.max - b.min) / 4;
  const halfSide = Math.min(a.max - a.min, b.max - b.min) / 4;
  const slideOf = (name: string, axis: 0 | 1, given: WrittenSlide | undefined): Slide => {
    const { min, max } = given ?? { min: centre[axis] - reach, max: centre[axis] + reach };
    const homed = given ?? { min: centre[axis] - halfSide, max: centre[axis] + halfSide };
    return {
      name,
      min,
      max,
      homing: completeHoming(homed, axis, Math.min(a.maxVelocity, b.maxVelocity), machine),
    };
  };
  return { type: 'hbot', x: slideOf('X', 0, written.x), y: slideOf('Y', 1, written.y) };
}
