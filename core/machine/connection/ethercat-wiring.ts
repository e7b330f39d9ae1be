// An EtherCAT connection's servos, inputs and outputs as flat lists. The bridge counts them in these orders.
import type { PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../profile.ts';
import { jointsOf } from '../rotary.ts';
import type { BusInput, BusOutput, EthercatConnection, ServoWiring } from './ethercat.ts';

export interface WiredServo extends ServoWiring {
  readonly name: string;
  /** Where the profile has it. */
  readonly field: string;
  readonly joint: PoseAxis;
  readonly isSecond: boolean;
  readonly maxFollowingError: number;
  readonly homesItself: boolean;
}

export type WiredInput = BusInput & { readonly field: string } & (
    | { readonly role: 'home' | 'minLimit' | 'maxLimit'; readonly servo: WiredServo }
    | {
        readonly role: 'probe' | 'emergencyStop' | 'door' | 'spindleAtSpeed' | 'spindleFault';
        readonly servo?: undefined;
      }
  );

export type OutputRole =
  | 'spindleEnable'
  | 'spindleDirection'
  | 'spindleSpeed'
  | 'laserEnable'
  | 'laserPower'
  | 'mist'
  | 'flood'
  /** The number of M62's P. */
  | number;

export interface WiredOutput extends BusOutput {
  readonly field: string;
  readonly role: OutputRole;
  /** Only on an analogue one. */
  readonly fullScale?: number;
}

/** With a joint's second right after its first. */
export function wiredServosOf(profile: Profile, { motors }: EthercatConnection): WiredServo[] {
  return jointsOf(profile).flatMap((joint) => {
    const { secondMotor, maxFollowingError, homesItself, ...wiring } = motors[joint];
    const { name, secondMotor: second } = profile.joints[joint];
    const field = `connection.motors[${joint}]`;
    const shared = { joint, maxFollowingError, homesItself };
    const first = { ...wiring, ...shared, name, field, isSecond: false };
    if (!secondMotor || !second) return [first];
    return [first, { ...secondMotor, ...shared, name: second.name, field: `${field}.secondMotor`, isSecond: true }];
  });
}

export function wiredInputsOf(servos: readonly WiredServo[], connection: EthercatConnection): WiredInput[] {
  const { probe, emergencyStop, door, spindle } = connection;
  const switches = servos.flatMap((servo) =>
    (['home', 'minLimit', 'maxLimit'] as const).flatMap((role) => {
      const input = servo[role];
      return input
        ? { ...input, device: input.device ?? servo.device, field: `${servo.field}.${role}`, role, servo }
        : [];
    }),
  );
  const others = [
    ['probe', 'probe', probe],
    ['emergencyStop', 'emergencyStop', emergencyStop],
    ['door', 'door', door],
    ['spindleAtSpeed', 'spindle.atSpeed', spindle?.atSpeed],
    ['spindleFault', 'spindle.fault', spindle?.fault],
  ] as const;
  return [
    ...switches,
    ...others.flatMap(([role, field, input]) => (input ? { ...input, field: `connection.${field}`, role } : [])),
  ];
}

export function wiredOutputsOf({
  spindle,
  laser,
  mist,
  flood,
  digitalOutputs = [],
}: EthercatConnection): WiredOutput[] {
  const outputs = [
    ['spindleDirection', 'spindle.direction', spindle?.direction],
    ['spindleSpeed', 'spindle.speed', spindle?.speed],
    ['spindleEnable', 'spindle.enable', spindle?.enable],
    ['laserEnable', 'laser.enable', laser?.enable],
    ['laserPower', 'laser.power', laser?.power],
    ['mist', 'mist', mist],
    ['flood', 'flood', flood],
    ...digitalOutputs.map((output, index) => [index, `digitalOutputs[${index}]`, output] as const),
  ] as const;
  return outputs.flatMap(([role, field, output]) => (output ? { ...output, field: `connection.${field}`, role } : []));
}

export function isSameBit(one: BusOutput, other: BusOutput): boolean {
  return one.device === other.device && one.bit === other.bit;
}
