// What the service and the EtherCAT bridge say to each other: one JSON value a line, on the bridge's stdin and stdout.
// resources/ethercat-bridge/src/protocol mirrors it. Times are seconds on the bus's clock, from its first cycle in OP.
// Positions are in the joints' units, from where they stood when the bridge started. A `device`, `servo`, `joint`,
// `input` or `output` is an index into that list of the configuration.
import type { BusTiming, RealTime, ServoState } from '../../control/bus-status.ts';
import type { Pose } from '../../geometry/pose.ts';

export const PROTOCOL_VERSION = 1;
/** With no message for this long, a bridge that has motion to come or an output on stops the machine. */
export const SILENCE_SECONDS = 0.3;
/** Not yet executed. One more is a fault. */
export const MAX_SPANS = 8192;
/** The same, for each output. */
export const MAX_LEVELS = 4096;
export const MAX_DEVICES = 32;
/** Inputs, and as many outputs. */
export const MAX_SIGNALS = 48;

export interface Identity {
  readonly vendor: number;
  readonly product: number;
}

export interface StartupWrite {
  readonly index: number;
  readonly subindex: number;
  readonly bytes: 1 | 2 | 4;
  /** Signed or not. */
  readonly value: number;
}

/** In the order of the bus. One that no servo names keeps its own PDOs, as its start-up writes leave them. */
export interface DeviceConfiguration extends Identity {
  /** Written in PRE-OP after the bridge's own, so they have the last word. */
  readonly startup: readonly StartupWrite[];
}

export interface ServoConfiguration {
  readonly device: number;
  readonly joint: number;
  /** Negative for a motor that turns the other way. */
  readonly countsPerUnit: number;
  readonly maxFollowingError: number;
  /** Optional objects that the drive lacks, of 0x603F, 0x60C2, 0x6065 and 0x60F4. */
  readonly without: readonly number[];
  /** Also maps 0x60B8, 0x60B9, 0x60BA and 0x60BB. */
  readonly hasTouchProbe: boolean;
  /** Also maps 0x60B1, in counts a second. */
  readonly hasVelocityFeedforward: boolean;
}

export interface JointLimits {
  readonly velocity: number;
  readonly acceleration: number;
  readonly jerk: number;
  /** Bounds |inertia a + damping v|. */
  readonly effort?: { readonly inertia: number; readonly damping: number; readonly limit: number };
}

/** On a servo `bit` is one of 0x60FD, which is then mapped. On another device it counts through its process inputs. */
export interface InputConfiguration {
  readonly device: number;
  readonly bit: number;
  readonly isInverted: boolean;
  /** Cuts motion and outputs whenever it is active. */
  readonly isEmergencyStop: boolean;
  /** A limit switch cuts them while it is active and the commanded velocity has a positive product with this. */
  readonly forbiddenWay?: Pose;
}

/** On a servo `bit` is one of 0x60FE:1, which is then mapped. Every output is off at 0, as after a watchdog. */
export interface OutputConfiguration {
  readonly device: number;
  readonly bit: number;
  /** A signed 16-bit word that starts at `bit`. Not on a servo. */
  readonly isAnalogue: boolean;
  /** Goes off as braking starts, and not only at rest. */
  readonly isBeam: boolean;
}

export interface Configuration {
  readonly version: number;
  readonly interface: string;
  readonly period: number;
  /** Each device's own, in seconds. */
  readonly watchdog: number;
  /** So many cycles in a row may go without a frame. */
  readonly maxMissedCycles: number;
  /** Whether the operator has asked for drives that are in Fault to be reset. */
  readonly resetsFaults: boolean;
  readonly devices: readonly DeviceConfiguration[];
  readonly joints: readonly JointLimits[];
  /** A joint's first servo gives its actual position. */
  readonly servos: readonly ServoConfiguration[];
  readonly inputs: readonly InputConfiguration[];
  readonly outputs: readonly OutputConfiguration[];
}

/**
 * The first is `scan` or `configure`. Between a `fault` and the next `ready`, all but `reset` are ignored. The end of stdin,
 * SIGTERM, SIGINT and SIGHUP bring the axes to rest, switch everything off and end the bridge.
 */
export type Order =
  /** Answers `found`, or a `fault`, and ends. It enables nothing. */
  | { readonly scan: { readonly version: number; readonly interface: string } }
  | { readonly configure: Configuration }
  | 'alive'
  /**
   * Replaces all motion from `start` on, which must not have passed. It must join the motion at that instant, and hold the
   * limits. `joints` is a trajectory's span without its duration: position, velocity, acceleration and jerk of four joints.
   */
  | { readonly span: { readonly start: number; readonly duration: number; readonly joints: readonly number[] } }
  /** Replaces the output's levels from `time` on; a time that has passed means now. A digital level is 0 or 1. */
  | { readonly level: { readonly output: number; readonly time: number; readonly value: number } }
  /**
   * Answers `latched` once, as soon as the input is in that state; it replaces the input's earlier `arm`. `byDrives` takes
   * the positions that the drives' own touch probe 1 stored at the edge, in place of those of that cycle.
   */
  | {
      readonly arm: {
        readonly input: number;
        readonly isActive: boolean;
        readonly byDrives: boolean;
        readonly ticket: number;
      };
    }
  | 'disarm'
  /** A held servo stands still while its joint goes on. A fault ends every hold. */
  | { readonly hold: { readonly servo: number; readonly isHeld: boolean } }
  /** At rest, with no motion to come: the joint's servos run their own homing mode. Several joints may at once. */
  | { readonly home: { readonly joint: number } }
  /** Halts every such homing. Each joint still answers `homed`. */
  | 'endHoming'
  /** Quick stop, and every output off. There is no answer. */
  | 'cut'
  /** After a fault or a cut: resets the drives and enables them. Answers `ready` or a `fault`, with this `turn`. */
  | { readonly reset: { readonly turn: number } };

/** After these the bridge stops what it can reach, and ends. */
export type FatalCause =
  | 'version'
  /** `detail` says what could not be read. */
  | 'badMessage'
  | 'noInterface'
  | 'noPermission'
  /** Another bridge has the interface. */
  | 'interfaceBusy'
  /** Nothing answered the first frame. */
  | 'noDevices'
  /** `found` has come before these two. */
  | 'deviceCount'
  | 'identity'
  /** `detail` says what the bridge was doing and what went wrong, in the operator's words, without the device's name. */
  | 'setup'
  /** `code` is how many in a row. */
  | 'framesLost'
  | 'lateCycles'
  | 'staleReply'
  /** `device` is the first that no longer answers or takes its data, if that can be found. */
  | 'workingCounter'
  /** The device is no longer in OP. `code` is its AL status code. */
  | 'leftOp';

/** These end in a quick stop, with the outputs off at once. */
export type CuttingCause =
  /** These two have an `input`. */
  | 'emergencyStop'
  | 'limitSwitch'
  /** `code` is 0x603F, where that is mapped. */
  | 'driveFault'
  /** It has left Operation enabled, or its mode, or no longer follows the target. `code` is its statusword, here and next. */
  | 'driveDisabled'
  | 'cannotEnable'
  | 'followingError'
  | 'homingFailed'
  /** The probe's input has changed, but this device's touch probe has stored nothing. */
  | 'probeNotLatched';

/** For these the bridge brakes within the limits, and then switches the outputs and the drives off. */
export type BrakingCause =
  | 'silence'
  /** The spans ended in motion. */
  | 'underrun'
  | 'lateSpan'
  /** These two have a `joint`; `detail` names the limit. */
  | 'spanJump'
  | 'spanLimit'
  | 'overflow'
  /** `detail` says why, such as a `home` while the axes move. */
  | 'badOrder';

export interface Fault {
  readonly cause: FatalCause | CuttingCause | BrakingCause;
  readonly isFatal: boolean;
  /** Of the latest `reset` taken; 0 before any. */
  readonly turn: number;
  readonly device?: number;
  readonly joint?: number;
  readonly input?: number;
  readonly code?: number;
  readonly detail?: string;
}

export interface ServoReport {
  readonly state: ServoState;
  /** In the joint's units. */
  readonly followingError: number;
  readonly faultCode: number;
}

/** Every 2 ms, or every cycle if that is longer. Skipped while the service is behind with reading. */
export interface Report {
  /** Of the latest setpoint. */
  readonly time: number;
  /** That setpoint. It follows `actual` while the drives are off or home themselves. */
  readonly commanded: Pose;
  readonly actual: Pose;
  /** Bit n is set while input n is active. There are more than 32. */
  readonly inputs: number;
  readonly outputs: readonly number[];
  readonly servos: readonly ServoReport[];
}

/** Twice a second, since the first cycle in OP. */
export interface Statistics extends BusTiming {
  /** Of memory, within the cycles. */
  readonly allocations: number;
}

export type Notice =
  /** Always the first line. */
  | { readonly hello: { readonly version: number; readonly bridge: string } }
  | { readonly found: readonly (Identity & { readonly name: string; readonly revision: number })[] }
  | { readonly realTime: RealTime }
  /** Every drive is enabled, with its joint at rest at exactly this position. */
  | { readonly ready: { readonly turn: number; readonly time: number; readonly position: Pose } }
  /** Only the first of a turn is told, unless a fatal one follows. */
  | { readonly fault: Fault }
  | { readonly latched: { readonly input: number; readonly ticket: number; readonly position: Pose } }
  /**
   * The joint now rests at exactly `position`, and takes spans again once no other is homing. `home` is the position of the
   * drive's own zero; it is missing if the homing was ended early. With two servos, `skew` is how much further
   * above its own zero the second stands than the first.
   */
  | {
      readonly homed: {
        readonly joint: number;
        readonly position: number;
        readonly home?: number;
        readonly skew?: number;
      };
    }
  | { readonly report: Report }
  | { readonly statistics: Statistics };
