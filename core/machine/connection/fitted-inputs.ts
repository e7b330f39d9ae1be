// Which inputs a machine's drive can report. One that is not there must never be shown as safe.
import type { Profile } from '../profile.ts';

/** `perhaps` where the board reports an input only while it is active, and may have none. */
export type Fitting = boolean | 'perhaps';

export interface FittedInputs {
  readonly emergencyStop: Fitting;
  readonly door: Fitting;
  readonly probe: boolean;
  readonly spindleAtSpeed: boolean;
  readonly spindleFault: boolean;
  /** For each slide. `shared` where one input serves for homing and for both ends. */
  readonly limits: readonly (boolean | 'shared')[];
}

export function fittedInputsOf({ connection, joints }: Profile): FittedInputs {
  const all = { emergencyStop: true, door: true, probe: true, spindleAtSpeed: true, spindleFault: true };
  switch (connection?.type) {
    case undefined:
      return { ...all, limits: joints.map(() => true) };
    case 'grbl':
      return {
        emergencyStop: 'perhaps',
        door: 'perhaps',
        probe: true,
        spindleAtSpeed: false,
        spindleFault: false,
        limits: joints.map(() => 'shared'),
      };
    case 'klipper':
    case 'ethercat':
      return {
        emergencyStop: connection.emergencyStop !== undefined,
        door: connection.door !== undefined,
        probe: connection.probe !== undefined,
        spindleAtSpeed: connection.spindle?.atSpeed !== undefined,
        spindleFault: connection.spindle?.fault !== undefined,
        limits: connection.motors.map((first) =>
          [first, first.secondMotor].some((motor) => (motor?.minLimit ?? motor?.maxLimit) !== undefined),
        ),
      };
  }
}
