// Homes the slides group by group: finds their switches, renumbers them, and parks them. Written as generators, so that
// the sequence reads in order while the controller's tick drives it.
import { poseOf, type PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slideKinematicsOf, slidesOf } from '../../machine/slides.ts';
import { slideFrame, withinReachOf } from '../jogging/axis-frames.ts';
import { AxisMover } from '../jogging/axis-mover.ts';
import type { Drive } from '../drive.ts';
import { findOwnHomes } from './own-homing.ts';
import { HomingFailure, SlideHoming, type HomedSlide, type Steps } from './slide-homing.ts';

export type HomingResult = { readonly homed: true } | { readonly homed: false; readonly reason: string };

export class Homing {
  private readonly drive: Drive;
  private readonly profile: Profile;
  private readonly steps: Steps;
  private mover: AxisMover;
  private failure: string | undefined;

  constructor(drive: Drive, profile: Profile) {
    this.drive = drive;
    this.profile = withinReachOf(drive, profile);
    this.mover = this.newMover();
    this.steps = this.homeAll();
  }

  abort(reason: string): void {
    this.failure ??= reason;
    this.drive.selfHoming?.end();
    this.mover.set(jointsOf(this.profile), undefined);
  }

  /** Returns the result once every joint is at rest. */
  tick(now: number): HomingResult | undefined {
    this.mover.tick(now);
    const result = this.work(now);
    if (result) this.drive.disarm?.();
    return result;
  }

  private work(now: number): HomingResult | undefined {
    if (this.failure !== undefined) {
      const { isTakingUp, isHomingItself } = this.drive.read();
      if (!this.mover.isAtRest(now) || isTakingUp || isHomingItself) return undefined;
      for (const joint of jointsOf(this.profile)) {
        if (this.profile.joints[joint].secondMotor) this.drive.holdMotor(joint, undefined);
      }
      return { homed: false, reason: this.failure };
    }
    try {
      return this.steps.next().done ? { homed: true } : undefined;
    } catch (error) {
      if (!(error instanceof HomingFailure)) throw error;
      this.abort(error.message);
      return undefined;
    }
  }

  private newMover(): AxisMover {
    return new AxisMover(this.drive, this.profile, slideFrame(this.profile), Infinity);
  }

  private *homeAll(): Steps {
    const homingOf = (slide: HomedSlide): SlideHoming => new SlideHoming(this.drive, this.profile, this.mover, slide);
    for (const group of groupsOf(this.profile, this.drive)) {
      const byDrives = group.filter(({ axis }) => this.drive.selfHoming?.joints.includes(axis));
      const ownHomes = yield* findOwnHomes(this.drive, byDrives);
      const shifts = yield* together(
        group.map((slide) =>
          byDrives.includes(slide)
            ? homingOf(slide).findShiftFrom(ownHomes[byDrives.indexOf(slide)])
            : homingOf(slide).findShift(),
        ),
      );
      const shift = poseOf((axis) => shifts[group.findIndex((slide) => slide.axis === axis)] ?? 0);
      this.drive.shiftPosition(slideKinematicsOf(this.profile).toJoints(shift));
      this.mover = this.newMover();
      yield* together(group.map((slide) => homingOf(slide).park()));
    }
  }
}

/** The slides that have switches, in the groups that home together. Of two that share motors, the first goes first. */
function groupsOf(profile: Profile, drive: Drive): HomedSlide[][] {
  const slides = jointsOf(profile).flatMap((axis): HomedSlide[] => {
    const { homing, ...slide } = slidesOf(profile)[axis];
    if (homing === undefined) return [];
    const most = haltSpeedOf(axis, profile, drive);
    const speeds = { seekSpeed: Math.min(homing.seekSpeed, most), latchSpeed: Math.min(homing.latchSpeed, most) };
    return [{ ...slide, homing: { ...homing, ...speeds }, axis }];
  });
  const { coupled } = slideFrame(profile);
  const turnOf = (axis: PoseAxis): number => Math.max(0, coupled.indexOf(axis)) / 2;
  const rankOf = ({ homing, axis }: HomedSlide): number => homing.order + turnOf(axis);
  const ranks = [...new Set(slides.map(rankOf))].sort((a, b) => a - b);
  return ranks.map((rank) => slides.filter((slide) => rankOf(slide) === rank));
}

/** The fastest that a slide may go while any switch can make the drive stop it dead. */
function haltSpeedOf(axis: PoseAxis, profile: Profile, { stepping }: Drive): number {
  const shares = slideKinematicsOf(profile).toJoints(poseOf((other) => Number(other === axis)));
  return Math.min(...(stepping?.haltSpeeds.map((speed, joint) => speed / Math.abs(shares[joint])) ?? []));
}

/** Runs the sequences side by side, and returns their results once all are done. */
function* together<Result>(sequences: readonly Steps<Result>[]): Steps<Result[]> {
  const results: Result[] = [];
  for (let running = [...sequences.keys()]; running.length > 0; yield) {
    running = running.filter((index) => {
      const step = sequences[index].next();
      if (step.done) results[index] = step.value;
      return !step.done;
    });
  }
  return results;
}
