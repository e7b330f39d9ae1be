// What can be wrong between an EtherCAT bus's wiring and the rest of the profile.
import { AXES } from '../../geometry/vector.ts';
import type { Profile } from '../profile.ts';
import { signTowardsSwitch, slidesOf } from '../slides.ts';
import {
  isSameBit,
  wiredInputsOf,
  wiredOutputsOf,
  wiredServosOf,
  type WiredInput,
  type WiredOutput,
  type WiredServo,
} from './ethercat-wiring.ts';
import { BUS_PERIODS, MAX_SIGNALS, type EthercatConnection } from './ethercat.ts';
import { hexadecimal } from './hexadecimal.ts';
import { problemsOfMotorList } from './motor-list.ts';

/** A servo's process data and its commands. A start-up write to one would move it, or garble its setpoints. */
const RESERVED_OBJECTS = [0x1600, 0x1a00, 0x1c12, 0x1c13, 0x6040, 0x6060, 0x607a];
const SERVO_BITS = 32;
const WORD_BITS = 16;
const LARGEST_COUNT = 2 ** 31 - 1;

export function* problemsOfEthercat(profile: Profile, connection: EthercatConnection): Generator<string> {
  yield* problemsOfTiming(profile, connection);
  yield* problemsOfMotorList(profile, connection.motors, 'drive');
  if (connection.motors.length !== profile.joints.length) return;
  const servos = wiredServosOf(profile, connection);
  const [inputs, outputs] = [wiredInputsOf(servos, connection), wiredOutputsOf(connection)];
  yield* problemsOfDevices(connection, servos, [...inputs.filter(namesItsDevice), ...outputs]);
  for (const servo of servos) {
    yield* problemsOfCounts(servo, profile);
    yield* servo.homesItself ? problemsOfOwnHoming(servo, profile) : problemsOfHomeSwitch(servo, profile, connection);
  }
  yield* problemsOfBits([...inputs, ...outputs], servos);
  yield* problemsOfInputs(inputs, profile);
  yield* problemsOfOutputs(outputs, servos);
  yield* problemsOfTools(profile, connection);
}

const namesItsDevice = ({ servo, device }: WiredInput): boolean => device !== servo?.device;

function* problemsOfTiming({ period }: Profile, { watchdog, maxMissedCycles }: EthercatConnection): Generator<string> {
  if (!BUS_PERIODS.includes(period)) yield `period: is the bus's cycle, so it must be one of ${BUS_PERIODS.join(', ')}`;
  const least = Number(((maxMissedCycles + 2) * period).toPrecision(6));
  if (watchdog < least) {
    yield `connection.watchdog: must be at least ${least}, to outlast the ${maxMissedCycles} cycles of maxMissedCycles`;
  }
}

function* problemsOfDevices(
  { devices }: EthercatConnection,
  servos: readonly WiredServo[],
  signals: readonly (WiredInput | WiredOutput)[],
): Generator<string> {
  const names = devices.map(({ name }) => name);
  for (const [index, { name, startup = [] }] of devices.entries()) {
    const field = `connection.devices[${index}]`;
    if (names.indexOf(name) < index) yield `${field}.name: is also the name of devices[${names.indexOf(name)}]`;
    if (!servos.some(({ device }) => device === name)) continue;
    for (const [place, write] of startup.entries()) {
      if (!RESERVED_OBJECTS.includes(write.index)) continue;
      yield `${field}.startup[${place}].index: Fairpath sets a servo drive's ${hexadecimal(write.index)} itself; remove this`;
    }
  }
  for (const { field, device } of [...servos, ...signals]) {
    if (!names.includes(device))
      yield `${field}.device: no device in connection.devices is named ${JSON.stringify(device)}`;
  }
  for (const servo of servos) {
    const first = servos.find(({ device }) => device === servo.device);
    if (first !== servo) yield `${servo.field}.device: is already the drive of ${first?.name}`;
  }
}

function* problemsOfCounts(servo: WiredServo, { joints }: Profile): Generator<string> {
  const { field, joint, maxFollowingError, velocityFeedforward } = servo;
  const counts = Math.abs(servo.countsPerUnit);
  const errorCounts = maxFollowingError * counts;
  if (errorCounts < 2 || errorCounts > LARGEST_COUNT / 2) {
    yield `connection.motors[${joint}].maxFollowingError: is too ${errorCounts < 2 ? 'small' : 'large'} for ${servo.name}'s countsPerUnit`;
  }
  if (velocityFeedforward && joints[joint].maxVelocity * counts > LARGEST_COUNT) {
    yield `${field}.velocityFeedforward: the joint's maxVelocity, in counts a second, does not fit 32 bits`;
  }
}

function* problemsOfHomeSwitch(servo: WiredServo, profile: Profile, { motors }: EthercatConnection): Generator<string> {
  const { field, joint, home, isSecond } = servo;
  const slide = slidesOf(profile)[joint];
  if (slide.homing === undefined || profile.homeSwitches === false) return;
  if (profile.kinematics.type === 'delta' && joint < AXES.length && AXES.some((tower) => motors[tower].homesItself)) {
    yield `${field}.homesItself: must be the same for all three carriages, since they home together`;
  } else if (home === undefined) {
    const owner = (isSecond ? slide.secondMotor : slide)?.name;
    yield `${field}.home: is missing; give the input of ${owner}'s home switch, or set "homesItself" to true, or "homeSwitches" to false`;
  }
}

function* problemsOfOwnHoming({ field, joint, isSecond }: WiredServo, profile: Profile): Generator<string> {
  if (isSecond) return;
  const { homing, secondMotor } = profile.joints[joint];
  if (profile.kinematics.type === 'hbot' && joint < 2) {
    yield `${field}.homesItself: an H-bot's X and Y each need both motors, so neither drive can home alone`;
  } else if (profile.homeSwitches === false) {
    yield `${field}.homesItself: with "homeSwitches" false the machine is homed by hand; remove one of them`;
  } else if (homing === undefined) {
    yield `${field}.homesItself: needs joints[${joint}].homing, whose switchPosition is where the drive has its zero`;
  } else if (secondMotor && secondMotor.switchPosition !== homing.switchPosition) {
    yield `joints[${joint}].secondMotor.switchPosition: drives that home themselves square the gantry by their own home offsets (0x607C); remove this`;
  }
}

function* problemsOfBits(
  signals: readonly (WiredInput | WiredOutput)[],
  servos: readonly WiredServo[],
): Generator<string> {
  for (const { field, device, bit } of signals) {
    if (bit < SERVO_BITS || !servos.some((servo) => servo.device === device)) continue;
    yield `${field}.bit: must be at most ${SERVO_BITS - 1} on a servo drive, not ${bit}`;
  }
}

/** Only a home switch can serve twice: as the limit switch at its own end. */
function* problemsOfInputs(inputs: readonly WiredInput[], profile: Profile): Generator<string> {
  if (inputs.length > MAX_SIGNALS) yield `connection: has ${inputs.length} inputs, and may have ${MAX_SIGNALS}`;
  for (const input of inputs) {
    const { field, role, servo, inverted } = input;
    const first = inputs.find((other) => isSameBit(other, input)) ?? input;
    if (first === input) continue;
    const slide = servo && first.servo === servo && first.role === 'home' ? slidesOf(profile)[servo.joint] : undefined;
    if (!slide?.homing || role !== `${slide.homing.towards}Limit`) {
      yield `${field}: bit ${input.bit} of ${input.device} is already the input of ${first.field}`;
      continue;
    }
    const { homing } = slide;
    const { switchPosition } = (servo?.isSecond ? slide.secondMotor : homing) ?? homing;
    if (inverted !== first.inverted) yield `${field}.inverted: must be as in ${first.field}, which is the same input`;
    if (signTowardsSwitch(homing) * (switchPosition - slide[homing.towards]) <= 0) {
      yield `${field}: is also the home switch, so its switchPosition must lie beyond the travel`;
    }
  }
}

function* problemsOfOutputs(outputs: readonly WiredOutput[], servos: readonly WiredServo[]): Generator<string> {
  if (outputs.length > MAX_SIGNALS) yield `connection: has ${outputs.length} outputs, and may have ${MAX_SIGNALS}`;
  const endOf = ({ bit, fullScale }: WiredOutput): number => bit + (fullScale === undefined ? 1 : WORD_BITS);
  for (const output of outputs) {
    const { field, device, bit, fullScale } = output;
    const first = outputs.find((other) => other.device === device && other.bit < endOf(output) && bit < endOf(other));
    if (first !== output) yield `${field}: shares a bit of ${device} with ${first?.field}`;
    if (fullScale === undefined) continue;
    if (servos.some((servo) => servo.device === device)) yield `${field}.device: a servo drive has no analogue output`;
    else if (bit % 8 !== 0) yield `${field}.bit: an analogue output starts at a whole byte, such as bit 0 or 16`;
  }
}

function* problemsOfTools(profile: Profile, { spindle, laser, probe }: EthercatConnection): Generator<string> {
  if (spindle?.speed && !profile.spindle) {
    yield 'connection.spindle.speed: needs "spindle" in the profile, whose maxRpm is the speed at fullScale';
  }
  if (spindle?.direction && !spindle.enable && !spindle.speed) {
    yield 'connection.spindle: has a direction but nothing that starts it; give "enable" or "speed"';
  }
  if (profile.laser && !laser) yield 'connection.laser: is missing; give the analogue output that sets it as "power"';
  if (laser && !profile.laser) yield 'connection.laser: needs "laser" in the profile, with its fullPowerS';
  if (profile.toolSetter && !probe) yield 'connection.probe: is missing; the tool setter is on that input';
}
