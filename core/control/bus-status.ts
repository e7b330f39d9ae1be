// What an EtherCAT bus reports of itself. It rides in every status, so it is small, and its figures change twice a second.

/** Of CiA 402. */
export type ServoState =
  'notReady' | 'switchOnDisabled' | 'ready' | 'switchedOn' | 'enabled' | 'quickStop' | 'faultReaction' | 'fault';

export interface ServoStatus {
  /** The motor's, as the joints name it. */
  readonly name: string;
  /** Its drive's, in `connection.devices`. */
  readonly device: string;
  /** One that counts in degrees, in place of mm. */
  readonly isRotary: boolean;
  /** Undefined while nothing is heard from it. */
  readonly state: ServoState | undefined;
  /** The largest of the last half second, without its sign. */
  readonly followingError: number;
  /** 0x603F; 0 for none. */
  readonly faultCode: number;
  /** That code with its meaning, such as "0x2310, continuous overcurrent". */
  readonly fault: string | undefined;
}

/** Since the connection was made. */
export interface BusTiming {
  readonly cycles: number;
  readonly missedCycles: number;
  /** How late the bridge woke: counts under 1 µs, under 2, under 4 and so on. The last has all the rest. */
  readonly lateness: readonly number[];
  /** Seconds. */
  readonly worstLateness: number;
}

/** What the system has granted the bridge. */
export interface RealTime {
  readonly hasPriority: boolean;
  readonly hasLockedMemory: boolean;
  readonly hasRealTimeKernel: boolean;
  /** An emulator paces the bridge. It then asks for nothing, and its lateness means nothing. */
  readonly isLockStep: boolean;
}

export interface BusStatus {
  /** With a joint's second right after its first. */
  readonly servos: readonly ServoStatus[];
  /** Both are undefined until the bridge has told, and stay as they were when the link is lost. */
  readonly timing: BusTiming | undefined;
  readonly realTime: RealTime | undefined;
}
