// What can be wrong between a profile's fields, each of which is valid by itself.
import { ROTARY } from '../geometry/pose.ts';
import { AXES } from '../geometry/vector.ts';
import { problemsOfEthercat } from './connection/ethercat-checks.ts';
import { problemsOfKlipper } from './connection/klipper-checks.ts';
import { problemsOfPlaces } from './place-checks.ts';
import type { WrittenJoint, WrittenKinematics } from './profile-schema.ts';
import type { Profile } from './profile.ts';
import { hasUnhomedRotary, parkedJoints, parkedTool } from './slides.ts';
import { toolLimitsOf } from './travel.ts';

/** Fields that mean nothing with these kinematics. */
export function* problemsOfWriting({ type }: WrittenKinematics, joints: readonly WrittenJoint[]): Generator<string> {
  for (const [index, { homing, secondMotor }] of joints.entries()) {
    const isBeltMotor = type === 'hbot' && index < 2;
    if (homing && isBeltMotor) {
      yield `joints[${index}].homing: an H-bot's switches belong to X and Y; move this to kinematics.x and kinematics.y`;
    }
    if (secondMotor && (isBeltMotor || type === 'delta')) {
      yield `joints[${index}].secondMotor: only a joint that carries X, Y or Z by itself can have one`;
    }
  }
}

export function* problemsOfMachine(profile: Profile): Generator<string> {
  yield* problemsOfGantries(profile);
  yield* problemsOfHbot(profile);
  yield* problemsOfDelta(profile);
  yield* problemsOfPlaces(profile);
  if (profile.connection?.type === 'klipper') yield* problemsOfKlipper(profile, profile.connection);
  if (profile.connection?.type === 'ethercat') yield* problemsOfEthercat(profile, profile.connection);
  if (profile.connection?.type === 'grbl' && (profile.method ?? 'optimal') !== 'optimal') {
    yield 'method: a GRBL board plans for itself, so it cannot run one; leave this out';
  }
  if (hasUnhomedRotary(profile) && (profile.joints[ROTARY].min > 0 || profile.joints[ROTARY].max < 0)) {
    yield `joints[${ROTARY}]: without "homing" it counts from 0 at power-up, so its travel must include 0`;
  }
}

function* problemsOfGantries({ joints }: Profile): Generator<string> {
  const names = joints.map((joint) => joint.name);
  for (const [index, { min, max, homing, secondMotor }] of joints.entries()) {
    if (!homing || !secondMotor) continue;
    const field = `joints[${index}].secondMotor`;
    if (names.includes(secondMotor.name)) yield `${field}.name: is also the name of another motor`;
    names.push(secondMotor.name);
    // The first switch to close is overrun by this much while the other is looked for.
    const most = (max - min) / 10;
    if (Math.abs(secondMotor.switchPosition - homing.switchPosition) > most) {
      yield `${field}.switchPosition: must be within ${most} mm of the first motor's (${homing.switchPosition})`;
    }
  }
}

function* problemsOfHbot(profile: Profile): Generator<string> {
  const { kinematics, joints } = profile;
  if (kinematics.type !== 'hbot') return;
  const maxVelocity = Math.min(joints[0].maxVelocity, joints[1].maxVelocity);
  for (const axis of ['x', 'y'] as const) {
    const { seekSpeed = 0, latchSpeed = 0 } = kinematics[axis].homing ?? {};
    if (seekSpeed <= maxVelocity) continue;
    const field = latchSpeed === seekSpeed ? 'latchSpeed' : 'seekSpeed';
    yield `kinematics.${axis}.homing.${field}: must be at most the motors' maxVelocity (${maxVelocity})`;
  }
  const parked = parkedJoints(profile, 0);
  for (const [index, { name, min, max }] of joints.slice(0, 2).entries()) {
    if (parked[index] >= min && parked[index] <= max) continue;
    yield `kinematics: X and Y park with ${name} at ${parked[index]}, outside its travel (${min} to ${max}); change a parkPosition`;
  }
}

function* problemsOfDelta(profile: Profile): Generator<string> {
  const { kinematics, joints } = profile;
  if (kinematics.type !== 'delta') return;
  for (const tower of AXES) {
    const { towards, order } = joints[tower].homing ?? {};
    if (towards !== 'max') yield `joints[${tower}].homing.towards: must be "max", since a delta homes upward`;
    if (order !== joints[0].homing?.order) {
      yield `joints[${tower}].homing.order: must be that of joints[0], since a delta's carriages home together`;
    }
  }
  const tool = parkedTool(profile, 0);
  const isInside = toolLimitsOf(profile).every(({ min, max, positionOf }) => {
    return positionOf(tool) >= min && positionOf(tool) <= max;
  });
  // The arms hang down from the carriages, and a NaN fails this too.
  const hangs = AXES.every((tower) => tool[2] < parkedJoints(profile, 0)[tower]);
  if (!hangs || !isInside)
    yield "joints: the carriages' park positions put the tool outside its travel; change a parkPosition";
}
