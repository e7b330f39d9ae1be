// The profile as the bridge takes it.
import { poseOf, type Pose } from '../../geometry/pose.ts';
import {
  isSameBit,
  wiredInputsOf,
  wiredOutputsOf,
  wiredServosOf,
  type WiredInput,
  type WiredOutput,
  type WiredServo,
} from '../../machine/connection/ethercat-wiring.ts';
import type { EthercatConnection } from '../../machine/connection/ethercat.ts';
import type { Profile } from '../../machine/profile.ts';
import { slideKinematicsOf } from '../../machine/slides.ts';
import { PROTOCOL_VERSION, type Configuration } from './protocol.ts';

/** The bridge's indexes count through these lists. */
export interface Wiring {
  readonly profile: Profile;
  readonly connection: EthercatConnection;
  readonly servos: readonly WiredServo[];
  readonly inputs: readonly WiredInput[];
  readonly outputs: readonly WiredOutput[];
}

export function wiringOf(profile: Profile): Wiring {
  const { connection } = profile;
  if (connection?.type !== 'ethercat') throw new Error(`${profile.name} has no EtherCAT connection`);
  const servos = wiredServosOf(profile, connection);
  return {
    profile,
    connection,
    servos,
    inputs: wiredInputsOf(servos, connection),
    outputs: wiredOutputsOf(connection),
  };
}

/** -1 or 1 for a limit switch, and 0 for any other input. */
export function endOf({ role }: WiredInput): number {
  return role === 'minLimit' ? -1 : role === 'maxLimit' ? 1 : 0;
}

/** Homing must run on to such a limit switch, so the service watches it in the bridge's place. */
export function isAlsoHomeSwitch(limit: WiredInput, { inputs }: Wiring): boolean {
  return endOf(limit) !== 0 && inputs.some((other) => other.role === 'home' && isSameBit(other, limit));
}

export function configurationOf(wiring: Wiring, resetsFaults: boolean): Configuration {
  const { profile, connection, servos, inputs, outputs } = wiring;
  const indexOf = (device: string): number => connection.devices.findIndex(({ name }) => name === device);
  return {
    version: PROTOCOL_VERSION,
    interface: connection.interface,
    period: profile.period,
    watchdog: connection.watchdog,
    maxMissedCycles: connection.maxMissedCycles,
    resetsFaults,
    devices: connection.devices.map(({ vendor, product, startup = [] }) => ({ vendor, product, startup })),
    joints: profile.joints.map(({ maxVelocity, maxAcceleration, maxJerk, drive }) => ({
      velocity: maxVelocity,
      acceleration: maxAcceleration,
      jerk: maxJerk,
      effort: drive && { inertia: drive.inertia, damping: drive.damping, limit: drive.limit - drive.friction },
    })),
    servos: servos.map(({ device, joint, countsPerUnit, maxFollowingError, without = [], velocityFeedforward }) => ({
      device: indexOf(device),
      joint,
      countsPerUnit,
      maxFollowingError,
      without,
      hasTouchProbe: connection.probe?.latchedByDrives ?? false,
      hasVelocityFeedforward: velocityFeedforward,
    })),
    inputs: inputs.map((input) => ({
      device: indexOf(input.device),
      bit: input.bit,
      isInverted: input.inverted,
      isEmergencyStop: input.role === 'emergencyStop',
      forbiddenWay: forbiddenWayOf(input, wiring),
    })),
    outputs: outputs.map(({ device, bit, fullScale, role }) => ({
      device: indexOf(device),
      bit,
      isAnalogue: fullScale !== undefined,
      isBeam: role === 'laserEnable' || role === 'laserPower',
    })),
  };
}

/** Its product with the joints' velocity is the slide's speed towards the switch. */
function forbiddenWayOf(input: WiredInput, wiring: Wiring): Pose | undefined {
  const { servo } = input;
  if (!servo || endOf(input) === 0 || isAlsoHomeSwitch(input, wiring)) return undefined;
  const { toTool } = slideKinematicsOf(wiring.profile);
  return poseOf((joint) => endOf(input) * toTool(poseOf((other) => Number(other === joint)))[servo.joint]);
}
