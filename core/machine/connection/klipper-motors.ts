import type { PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../profile.ts';
import { jointsOf } from '../rotary.ts';
import type { KlipperConnection, MotorWiring } from './klipper.ts';

export interface WiredMotor extends MotorWiring {
  readonly name: string;
  /** Where the profile has it. */
  readonly field: string;
  readonly joint: PoseAxis;
  readonly isSecond: boolean;
  readonly stepsPerMm: number;
  readonly microsteps: number;
}

/** Every motor of the board, with a joint's second right after its first. */
export function wiredMotorsOf(profile: Profile, { motors }: KlipperConnection): WiredMotor[] {
  return jointsOf(profile).flatMap((joint) => {
    const { secondMotor, stepsPerMm, microsteps, ...wiring } = motors[joint];
    const { name, secondMotor: second } = profile.joints[joint];
    const field = `connection.motors[${joint}]`;
    const shared = { joint, stepsPerMm, microsteps };
    const first = { ...wiring, ...shared, name, field, isSecond: false };
    if (!secondMotor || !second) return [first];
    return [first, { ...secondMotor, ...shared, name: second.name, field: `${field}.secondMotor`, isSecond: true }];
  });
}
