// The moves that every routine is made of. Places are those of the tool's tip, in the work system as the routine found it.
//
// Invariant: near the work, a move either watches the probe, or goes back the way that it came, or goes straight up.
import { turned } from '../../gcode/offsets/frames.ts';
import { pointOf, poseAt, ROTARY, type Pose } from '../../geometry/pose.ts';
import {
  add,
  AXIS_NAMES,
  between,
  distance,
  subtract,
  withCoordinate,
  type Axis,
  type Vector,
} from '../../geometry/vector.ts';
import { RoutineFailure, type Routine, type RoutineContext, type Step, type StepResult } from '../routines/routine.ts';
import { isInTravel, shareInTravel } from './reach.ts';
import type { Pace } from './requests.ts';

/** Places closer than this are the same. */
const SAME_PLACE_MM = 1e-4;

export interface Heading {
  readonly axis: Axis;
  readonly direction: number;
}

export const DOWN: Heading = { axis: 2, direction: -1 };

export function ahead(place: Vector, { axis, direction }: Heading, length: number): Vector {
  return withCoordinate(place, axis, place[axis] + direction * length);
}

export function nameOf({ axis, direction }: Heading): string {
  return `${AXIS_NAMES[axis]}${direction > 0 ? '+' : '−'}`;
}

export class Prober {
  readonly context: RoutineContext;
  readonly start: Vector;
  /** Where the tip has come to rest. */
  here: Vector;
  /** For the steps from here on. */
  caption: string | undefined;
  private readonly pace: Pace;
  /** The machine position with the tip at work zero. */
  private readonly zero: Vector;

  constructor(context: RoutineContext, pace: Pace) {
    this.context = context;
    this.pace = pace;
    this.zero = add(pointOf(context.offset), context.tool.offset);
    this.here = this.start = this.placeOf(context.position);
  }

  positionAt(place: Vector): Pose {
    return poseAt(add(this.zero, turned(place, this.context.rotation)), this.context.position[ROTARY]);
  }

  placeOf(position: Pose): Vector {
    return turned(subtract(pointOf(position), this.zero), -this.context.rotation);
  }

  /** `what` names the places, in the singular. */
  requireInTravel(places: readonly Vector[], what: string): void {
    if (places.every((place) => isInTravel(this.context.profile, this.positionAt(place)))) return;
    throw new RoutineFailure(`${what} is outside the machine's travel`);
  }

  /** The end of a search, which the travel may cut short. */
  searchEnd(from: Vector, heading: Heading, length: number): Vector {
    const end = this.clamp(from, ahead(from, heading, length));
    if (distance(from, end) > SAME_PLACE_MM) return end;
    throw new RoutineFailure(`There is no travel left to search in ${nameOf(heading)}`);
  }

  /** A move on which nothing should be touched. `advice` says what to do if something is. */
  *travel(to: Vector, advice: string): Routine<void> {
    const from = this.here;
    if (distance(from, to) < SAME_PLACE_MM) return;
    if (distance(this.clamp(from, to), to) > SAME_PLACE_MM) {
      throw new RoutineFailure("The probe's next move would leave the machine's travel");
    }
    const contact = yield* this.seek(to, this.pace.travelFeed);
    if (contact === undefined) return;
    yield* this.backOff(contact, from);
    throw new RoutineFailure(`The probe touched something on its way; ${advice}`);
  }

  /** Only to where the tip has just come from, in a straight line. */
  *retrace(to: Vector): Routine<void> {
    if (distance(this.here, to) < SAME_PLACE_MM) return;
    yield* this.step({ kind: 'move', through: [this.positionAt(to)], feed: this.pace.travelFeed });
  }

  /** As far as the travel allows, and never down. */
  *riseTo(height: number): Routine<void> {
    if (height > this.here[2]) yield* this.retrace(this.clamp(this.here, withCoordinate(this.here, 2, height)));
  }

  /** Touches fast, backs off and touches slowly. Returns the second contact, with the tip back where it began. */
  *touch(heading: Heading, length: number): Routine<Vector> {
    const from = this.here;
    const contact = yield* this.touchAndStay(heading, length);
    yield* this.retrace(from);
    return contact;
  }

  /** The same, but the tip is left pressing on the work. */
  *touchAndStay(heading: Heading, length: number): Routine<Vector> {
    const from = this.here;
    const end = this.searchEnd(from, heading, length);
    const rough = yield* this.seek(end, this.pace.searchFeed);
    if (rough === undefined) {
      yield* this.retrace(from);
      const limit = distance(from, end) < length - SAME_PLACE_MM ? 'travel' : 'search';
      throw new RoutineFailure(
        `The probe made no contact in ${nameOf(heading)} before the end of the ${limit}; ` +
          'check that it is connected, and where it starts',
      );
    }
    yield* this.backOff(rough, from);
    const contact = yield* this.seek(this.clamp(rough, ahead(rough, heading, this.pace.backOff)), this.pace.touchFeed);
    if (contact !== undefined) return contact;
    yield* this.retrace(from);
    throw new RoutineFailure(
      `The probe made no contact in ${nameOf(heading)} on its second touch; check that the work and the plate cannot move`,
    );
  }

  private clamp(from: Vector, to: Vector): Vector {
    return between(from, to, shareInTravel(this.context.profile, this.positionAt(from), this.positionAt(to)));
  }

  /** Never beyond `from`, behind which anything may stand. */
  private *backOff(contact: Vector, from: Vector): Routine<void> {
    yield* this.retrace(between(contact, from, Math.min(1, this.pace.backOff / distance(contact, from))));
  }

  private *seek(to: Vector, feed: number): Routine<Vector | undefined> {
    const { contact } = yield* this.step({ kind: 'probe', to: this.positionAt(to), feed, until: 'contact' });
    return contact && this.placeOf(contact);
  }

  private *step(step: Step): Routine<StepResult> {
    const result = yield { ...step, caption: this.caption };
    this.here = this.placeOf(result.position);
    return result;
  }
}
