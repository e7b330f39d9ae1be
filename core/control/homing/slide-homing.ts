// Homes one slide: finds its switch fast, backs off it, and finds it again slowly.
//
// Invariant: a gantry's motors move as one in every search, so a faulty switch cannot rack it. One moves alone only
// once both switches have been found, by the skew that they showed, and away from its switch.
import { ROTARY, type PoseAxis } from '../../geometry/pose.ts';
import type { Homing, Profile, SecondMotor, Slide } from '../../machine/profile.ts';
import { isEndless, signTowardsSwitch, slideKinematicsOf, switchSpreadOf } from '../../machine/slides.ts';
import type { AxisMover } from '../jogging/axis-mover.ts';
import type { Drive, Motor, OwnHome } from '../drive.ts';

/** A search expires this long after its last renewal took effect, which bounds the overrun if the controller stalls. */
const SEARCH_LEASE_SECONDS = 0.15;
const RENEWAL_SECONDS = 0.04;
/** The slow approach starts this long, at its own speed, from the switch. */
const APPROACH_SECONDS = 0.4;
/** How far beyond its switch a slide can stand. A search gives up once it has allowed for that. */
const MAX_OVERTRAVEL_MM = 50;
const MAX_OVERTRAVEL_DEGREES = 30;
const TURN_DEGREES = 360;
/** How far two switches may disagree on a square gantry, besides their being read once a period. */
const SWITCH_SCATTER_MM = 0.05;

const CHECK_SWITCH = 'check the switch and its wiring';

export type Steps<Result = void> = Generator<void, Result>;

export class HomingFailure extends Error {}

export interface HomedSlide extends Slide {
  readonly axis: PoseAxis;
  readonly homing: Homing;
}

function overtravelOf({ axis }: HomedSlide): number {
  return axis === ROTARY ? MAX_OVERTRAVEL_DEGREES : MAX_OVERTRAVEL_MM;
}

/** From anywhere, the switch is no further than this. */
export function searchDistanceOf(slide: HomedSlide): number {
  return (isEndless(slide) ? TURN_DEGREES : slide.max - slide.min) + overtravelOf(slide);
}

export class SlideHoming {
  private readonly drive: Drive;
  private readonly profile: Profile;
  private readonly mover: AxisMover;
  private readonly slide: HomedSlide;
  private readonly towards: number;
  /** Of the slide's one or two motors, in the order of all the lists below. */
  private readonly names: readonly string[];
  private readonly overtravel: number;

  constructor(drive: Drive, profile: Profile, mover: AxisMover, slide: HomedSlide) {
    this.drive = drive;
    this.profile = profile;
    this.mover = mover;
    this.slide = slide;
    this.towards = signTowardsSwitch(slide.homing);
    this.names = slide.secondMotor ? [slide.name, slide.secondMotor.name] : [slide.name];
    this.overtravel = overtravelOf(slide);
  }

  /** Returns what must be added to the slide's position to make it true. */
  *findShift(): Steps<number> {
    const { homing, secondMotor } = this.slide;
    const endless = isEndless(this.slide);
    // A switch inside the travel stays closed from there to the end.
    const closedTravel = endless ? 0 : Math.max(0, this.towards * (this.slide[homing.towards] - homing.switchPosition));
    yield* this.leaveSwitches(closedTravel + this.overtravel, homing.seekSpeed);
    const rough = yield* this.latchFirst(searchDistanceOf(this.slide), homing.seekSpeed);
    const found = yield* this.latchSlowly(rough);
    return homing.switchPosition - (secondMotor ? yield* this.square(secondMotor, found) : found[0]);
  }

  /** The same, once its drives have homed themselves. */
  *findShiftFrom({ position, skew }: OwnHome): Steps<number> {
    const { homing, secondMotor } = this.slide;
    if (!secondMotor) return homing.switchPosition - position;
    const { held, retreat } = yield* this.takeOutSkew(secondMotor, skew);
    return homing.switchPosition - (held === 'first' ? position + retreat : position);
  }

  *park(): Steps {
    yield* this.goTo(this.slide.homing.parkPosition, Infinity);
  }

  private get position(): number {
    return slideKinematicsOf(this.profile).toTool(this.drive.read().commanded.position)[this.slide.axis];
  }

  private get closed(): boolean[] {
    const { homeSwitches, secondHomeSwitches } = this.drive.read().inputs;
    return [homeSwitches, secondHomeSwitches].slice(0, this.names.length).map((switches) => switches[this.slide.axis]);
  }

  private get latched(): (number | undefined)[] {
    const { latched, secondLatched } = this.drive.read();
    return [latched, secondLatched].slice(0, this.names.length).map((positions) => positions[this.slide.axis]);
  }

  /** Takes where both switches closed, and returns where the first does once the gantry is square. */
  private *square(second: SecondMotor, found: readonly number[]): Steps<number> {
    const { axis, name, homing } = this.slide;
    // How much further up the axis the second motor is than the first.
    const skewOf = ([one, other]: readonly number[]): number =>
      second.switchPosition - homing.switchPosition - (other - one);
    const { held, retreat } = yield* this.takeOutSkew(second, skewOf(found));

    // The held motor's switch now closes that much sooner on the count.
    const expected = found.map((place, motor) => (motor === (held === 'first' ? 0 : 1) ? place + retreat : place));
    const again = yield* this.latchSlowly(this.nearest(expected));
    const left = Math.abs(skewOf(again));
    const step = this.drive.stepping?.stepSizes[axis] ?? 0;
    if (left > SWITCH_SCATTER_MM + 2 * (homing.latchSpeed * this.profile.period + step)) {
      throw new HomingFailure(
        `${name} and ${second.name} are still ${left.toFixed(2)} mm out of square after squaring; ` +
          'check for a slipping motor, and that their switches are not swapped',
      );
    }
    return again[0];
  }

  /** Takes the motor that is nearer to its switch back by the skew, while the other is held. */
  private *takeOutSkew(second: SecondMotor, skew: number): Steps<{ held: Motor; retreat: number }> {
    const { axis, name, homing } = this.slide;
    if (Math.abs(skew) > second.maxSkew) {
      throw new HomingFailure(
        `${name} and ${second.name} are ${Math.abs(skew).toFixed(2)} mm out of square, and homing corrects ` +
          `${second.maxSkew} mm at most; find the cause, and square the gantry by hand`,
      );
    }
    const held = this.towards * skew > 0 ? 'first' : 'second';
    const retreat = -this.towards * Math.abs(skew);
    this.drive.holdMotor(axis, held);
    yield* this.goTo(this.position + retreat, homing.latchSpeed);
    this.drive.holdMotor(axis, undefined);
    return { held, retreat };
  }

  /** The one that a search meets first. */
  private nearest(places: readonly number[]): number {
    return this.towards > 0 ? Math.min(...places) : Math.max(...places);
  }

  /** Returns where each motor's switch closes. The first of them is near `rough`. */
  private *latchSlowly(rough: number): Steps<number[]> {
    const { seekSpeed, latchSpeed } = this.slide.homing;
    const uncertainty = seekSpeed * this.profile.period + (this.drive.stepping?.stepSizes[this.slide.axis] ?? 0);
    const approach = latchSpeed * APPROACH_SECONDS + uncertainty;
    yield* this.goTo(rough - this.towards * approach, seekSpeed);
    yield* this.leaveSwitches(this.overtravel, latchSpeed);
    const first = yield* this.latchFirst(this.towards * (rough - this.position) + approach, latchSpeed);
    const spread = switchSpreadOf(this.slide);
    const end = first + this.towards * (spread + SWITCH_SCATTER_MM);
    if (yield* this.search(end, latchSpeed, () => !this.latched.includes(undefined))) {
      return this.latched.filter((place) => place !== undefined);
    }
    const late = this.latched.indexOf(undefined);
    throw new HomingFailure(
      `${this.names[late]}'s home switch did not close within ${Number(spread.toFixed(3))} mm of ` +
        `${this.names[1 - late]}'s; ${CHECK_SWITCH}, or square the gantry by hand if it is that far out`,
    );
  }

  private *leaveSwitches(distance: number, speed: number): Steps {
    let stuck = -1;
    const areOpen = (): boolean => (stuck = this.closed.indexOf(true)) < 0;
    if (yield* this.search(this.position - this.towards * distance, speed, areOpen)) return;
    throw new HomingFailure(`${this.names[stuck]}'s home switch does not open; ${CHECK_SWITCH}`);
  }

  /** Returns where the first switch closed. A gantry's other latch stays armed. */
  private *latchFirst(distance: number, speed: number): Steps<number> {
    this.drive.armLatch(this.slide.axis);
    const places = (): number[] => this.latched.filter((place) => place !== undefined);
    if (yield* this.search(this.position + this.towards * distance, speed, () => places().length > 0)) {
      return this.nearest(places());
    }
    throw new HomingFailure(`${this.slide.name}'s home switch was not found; ${CHECK_SWITCH}`);
  }

  /** Moves until `isFound`, then brakes to rest. False if it reaches `target` first. */
  private *search(target: number, speed: number, isFound: () => boolean): Steps<boolean> {
    const { axis } = this.slide;
    for (let renewAt = 0; !isFound(); yield) {
      if (Math.abs(this.position - target) < 1e-6) return false;
      const { time } = this.drive.read();
      if (time < renewAt && this.mover.goalOf(axis)) continue;
      this.mover.set([axis], { target, speed, expiresAt: this.drive.earliestChange() + SEARCH_LEASE_SECONDS });
      renewAt = time + RENEWAL_SECONDS;
    }
    this.mover.set([axis], undefined);
    yield* this.untilAtRest();
    return true;
  }

  private *goTo(target: number, speed: number): Steps {
    this.mover.set([this.slide.axis], { target, speed, expiresAt: Infinity });
    yield* this.untilAtRest();
  }

  private *untilAtRest(): Steps {
    while (this.mover.isMoving(this.slide.axis, this.drive.read().time) || this.drive.read().isTakingUp) yield;
  }
}
