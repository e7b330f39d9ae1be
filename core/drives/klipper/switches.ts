// What the machine's inputs mean: which of them stop the motors just now, and what follows when one has.
import type { Motor } from '../../control/drive.ts';
import type { Inputs } from '../../control/status.ts';
import type { Pose, PoseAxis } from '../../geometry/pose.ts';
import { wiredMotorsOf, type WiredMotor } from '../../machine/connection/klipper-motors.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slideKinematicsOf, slidesOf } from '../../machine/slides.ts';
import type { InputPins } from './input-pins.ts';
import type { Sampling, Sensor } from './trigger.ts';

export const EMERGENCY_STOP = 'The emergency stop was pressed';

const EXACT: Sampling = { restSeconds: 250e-6, sampleSeconds: 15e-6 };
/** These are armed while a spindle makes noise. */
const FILTERED: Sampling = { restSeconds: 1e-3, sampleSeconds: 100e-6 };
/** A limit switch that is being driven off may bounce. */
const REARM_SECONDS = 0.25;
/** mm. Less than this towards a switch is rounding. */
const STILL = 1e-7;

/** Either it is a `fault`, or it latches the joints' position. */
export type Switch = Sensor & ({ readonly fault: string } | { latch(joints: Pose, wholeSteps: Pose): void });

interface Limit {
  readonly pin: string;
  readonly slide: PoseAxis;
  readonly end: number;
  readonly fault: string;
  readonly isHomeSwitch: boolean;
}

interface Latch<Position> {
  readonly awaited?: boolean;
  readonly position?: Position;
}

export class Switches {
  readonly latches: Record<Motor, Latch<number>[]>;
  probeLatch: Latch<Pose> = {};
  /** Those of the latest connection. */
  pins: InputPins | undefined;
  private readonly profile: Profile;
  private readonly connection: KlipperConnection;
  private readonly motors: readonly WiredMotor[];
  private readonly limits: readonly Limit[];
  /** A home switch that is also a limit is no limit while its slide homes. */
  private readonly homing = new Set<PoseAxis>();

  constructor(profile: Profile, connection: KlipperConnection) {
    this.profile = profile;
    this.connection = connection;
    this.motors = wiredMotorsOf(profile, connection);
    this.latches = { first: profile.joints.map(() => ({})), second: profile.joints.map(() => ({})) };
    this.limits = this.motors.flatMap(({ joint: slide, home, minLimit, maxLimit }) =>
      [minLimit, maxLimit].flatMap((pin, isUpper) => {
        if (pin === undefined) return [];
        const fault = `${slidesOf(profile)[slide].name} ran on to its ${isUpper ? 'upper' : 'lower'} limit switch`;
        const isHomeSwitch = home !== undefined && parsePin(home).name === parsePin(pin).name;
        return [{ pin, slide, end: isUpper ? 1 : -1, fault, isHomeSwitch }];
      }),
    );
  }

  get inputPins(): string[] {
    const { probe, emergencyStop, door, spindle } = this.connection;
    const switches = this.motors.flatMap(({ home, minLimit, maxLimit }) => [home, minLimit, maxLimit]);
    return [...switches, probe, emergencyStop, door, spindle?.atSpeed, spindle?.fault].flatMap((pin) => pin ?? []);
  }

  get inputs(): Inputs {
    const { probe, emergencyStop, door, spindle, motors } = this.connection;
    return {
      emergencyStop: this.isActive(emergencyStop),
      probe: this.isActive(probe),
      doorOpen: this.isActive(door),
      spindleFault: this.isActive(spindle?.fault),
      homeSwitches: motors.map(({ home }) => this.isActive(home)),
      secondHomeSwitches: motors.map(({ secondMotor }) => this.isActive(secondMotor?.home)),
      limitSwitches: jointsOf(this.profile).map(
        (slide) => this.limits.find((limit) => limit.slide === slide && this.isActive(limit.pin))?.end ?? 0,
      ),
    };
  }

  isActive(pin: string | undefined): boolean {
    return this.pins?.isActive(pin) ?? false;
  }

  armLatch(slide: PoseAxis): void {
    this.latches.first[slide] = this.latches.second[slide] = { awaited: true };
    this.homing.add(slide);
  }

  /** What has been latched stays. */
  disarm(): void {
    const { first, second } = this.latches;
    for (const latches of [first, second]) latches.forEach(({ position }, slide) => (latches[slide] = { position }));
    this.probeLatch = { position: this.probeLatch.position };
    this.homing.clear();
  }

  /** A slide may drive off a tripped limit switch, but not further on to it. The board is not watching that one. */
  faultOfMoving(from: Pose, to: Pose): string | undefined {
    const { toTool } = slideKinematicsOf(this.profile);
    const isPressedOn = ({ pin, slide, end }: Limit): boolean =>
      this.isActive(pin) && end * (toTool(to)[slide] - toTool(from)[slide]) > STILL;
    return this.limits.find((limit) => this.isInForce(limit) && isPressedOn(limit))?.fault;
  }

  /** For the board's trigger. */
  sensors(pins: InputPins, now: () => number): Switch[] {
    const { probe, emergencyStop } = this.connection;
    const sensors: Switch[] = [];
    if (emergencyStop)
      sensors.push({ pin: emergencyStop, sampling: FILTERED, awaited: () => true, fault: EMERGENCY_STOP });
    for (const limit of this.limits) {
      const isWatched = (): boolean => this.isInForce(limit) && now() - pins.inactiveSince(limit.pin) > REARM_SECONDS;
      sensors.push({ pin: limit.pin, sampling: FILTERED, awaited: () => isWatched() || undefined, fault: limit.fault });
    }
    for (const { home, joint, isSecond } of this.motors) {
      const latches = this.latches[isSecond ? 'second' : 'first'];
      // A switch trips at a step, when the joint is on a half step. Counted from there, every round coordinate would be
      // on one too, and a motor that should stand still would step to and fro.
      const latch = (_: Pose, wholeSteps: Pose): void => {
        latches[joint] = { position: slideKinematicsOf(this.profile).toTool(wholeSteps)[joint] };
      };
      if (home) sensors.push({ pin: home, sampling: EXACT, awaited: () => latches[joint].awaited, latch });
    }
    const latch = (position: Pose): void => void (this.probeLatch = { position });
    if (probe) sensors.push({ pin: probe, sampling: EXACT, awaited: () => this.probeLatch.awaited, latch });
    return sensors;
  }

  private isInForce({ isHomeSwitch, slide }: Limit): boolean {
    return !(isHomeSwitch && this.homing.has(slide));
  }
}
