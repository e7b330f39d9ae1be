// What the bus's inputs mean, and what has been latched at them.
import type { Motor } from '../../control/drive.ts';
import type { Inputs } from '../../control/status.ts';
import type { Pose, PoseAxis } from '../../geometry/pose.ts';
import type { WiredInput } from '../../machine/connection/ethercat-wiring.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slideKinematicsOf } from '../../machine/slides.ts';
import { endOf, isAlsoHomeSwitch, type Wiring } from './configuration.ts';
import type { Order } from './protocol.ts';

/** mm/s. Less than this towards a switch is rounding. */
const STILL = 1e-5;

export class Switches {
  readonly latched: Record<Motor, (number | undefined)[]>;
  probeLatched: Pose | undefined;
  inputs: Inputs;
  private readonly wiring: Wiring;
  private activeBits = 0;
  /** For each armed input. The answer to an earlier arming may still be on its way. */
  private readonly tickets = new Map<number, number>();
  private lastTicket = 0;
  /** A home switch that is also a limit is no limit while its slide homes. */
  private readonly homing = new Set<PoseAxis>();

  constructor(wiring: Wiring) {
    const none = (): undefined[] => wiring.profile.joints.map(() => undefined);
    this.wiring = wiring;
    this.latched = { first: none(), second: none() };
    this.inputs = this.interpret();
  }

  hear(activeBits: number): void {
    if (activeBits === this.activeBits) return;
    this.activeBits = activeBits;
    this.inputs = this.interpret();
  }

  isActive(role: WiredInput['role']): boolean {
    return this.active.some((input) => input.role === role);
  }

  armLatch(slide: PoseAxis): Order[] {
    this.latched.first[slide] = this.latched.second[slide] = undefined;
    this.beginHoming(slide);
    return this.arm(({ role, servo }) => role === 'home' && servo.joint === slide, true, false);
  }

  armProbe(isClosed: boolean): Order[] {
    this.probeLatched = undefined;
    return this.arm(({ role }) => role === 'probe', isClosed, this.wiring.connection.probe?.latchedByDrives ?? false);
  }

  beginHoming(slide: PoseAxis): void {
    this.homing.add(slide);
  }

  /** What has been latched stays. */
  disarm(): void {
    this.tickets.clear();
    this.homing.clear();
  }

  latch(input: number, ticket: number, joints: Pose): void {
    if (this.tickets.get(input) !== ticket) return;
    this.tickets.delete(input);
    const { servo } = this.wiring.inputs[input];
    if (servo === undefined) this.probeLatched = joints;
    else this.latched[servo.isSecond ? 'second' : 'first'][servo.joint] = this.toSlides(joints)[servo.joint];
  }

  /** Of the limit switches that the bridge does not watch, one that a slide is driving further on to; else -1. */
  overrunLimit(velocity: Pose): number {
    return this.wiring.inputs.findIndex(
      (input, index) =>
        this.isActiveAt(index) &&
        input.servo !== undefined &&
        !this.homing.has(input.servo.joint) &&
        endOf(input) * this.toSlides(velocity)[input.servo.joint] > STILL &&
        isAlsoHomeSwitch(input, this.wiring),
    );
  }

  private get active(): WiredInput[] {
    return this.wiring.inputs.filter((_, index) => this.isActiveAt(index));
  }

  private isActiveAt(index: number): boolean {
    return Math.floor(this.activeBits / 2 ** index) % 2 === 1;
  }

  private toSlides(joints: Pose): Pose {
    return slideKinematicsOf(this.wiring.profile).toTool(joints);
  }

  private arm(isWanted: (input: WiredInput) => boolean, isActive: boolean, byDrives: boolean): Order[] {
    return this.wiring.inputs.flatMap((wired, input) => {
      if (!isWanted(wired)) return [];
      this.tickets.set(input, ++this.lastTicket);
      return { arm: { input, isActive, byDrives, ticket: this.lastTicket } };
    });
  }

  private interpret(): Inputs {
    const { active } = this;
    const slides = jointsOf(this.wiring.profile).map((slide) => active.filter(({ servo }) => servo?.joint === slide));
    const homeSwitchesOf = (isSecond: boolean): boolean[] =>
      slides.map((inputs) => inputs.some(({ role, servo }) => role === 'home' && servo.isSecond === isSecond));
    return {
      emergencyStop: this.isActive('emergencyStop'),
      probe: this.isActive('probe'),
      doorOpen: this.isActive('door'),
      spindleFault: this.isActive('spindleFault'),
      homeSwitches: homeSwitchesOf(false),
      secondHomeSwitches: homeSwitchesOf(true),
      limitSwitches: slides.map((inputs) => inputs.map(endOf).find((end) => end !== 0) ?? 0),
    };
  }
}
