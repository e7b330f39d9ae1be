// All the motors: their steps for the joints' motion, and where their counts say that the joints are.
import type { Motor } from '../../control/drive.ts';
import { poseOf, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Timeline } from '../../planner/timeline.ts';
import type { JointState } from '../../planner/trajectory.ts';
import { ProtocolError } from './protocol/errors.ts';
import type { Sequence } from './sequence.ts';
import type { Stepper } from './stepper.ts';

export class Motors {
  readonly steppers: readonly Stepper[];
  /** The end of the latest motion that has been turned into steps. */
  movingUntil = -Infinity;

  constructor(steppers: readonly Stepper[]) {
    this.steppers = steppers;
  }

  generate(timeline: Timeline, earliest: number, latest: number): void {
    timeline.visitSpans(earliest, latest, (trajectory, span, start, from, to) => {
      for (const { generator } of this.steppers) generator.run(trajectory, span, start, from, to);
      this.movingUntil = start + to;
    });
    for (const { encoder } of this.steppers) encoder.flush();
  }

  movesAfter(time: number): boolean {
    return this.movingUntil > time;
  }

  hold(joint: PoseAxis, held: Motor | undefined): void {
    for (const stepper of this.steppers) {
      if (stepper.motor.joint === joint) stepper.isHeld = held === (stepper.motor.isSecond ? 'second' : 'first');
    }
  }

  shift(shift: Pose): void {
    for (const { generator, motor } of this.steppers) generator.origin += shift[motor.joint];
  }

  /** Takes the board's counts, after it has stopped the motors. */
  *recount(): Sequence {
    for (const stepper of this.steppers) {
      stepper.encoder.restartAt(yield* stepper.askCount());
      // A held motor's offset has run ahead with steps that the other never made.
      if (!stepper.isHeld) stepper.generator.step = stepper.encoder.count + stepper.offset;
    }
    for (const held of this.steppers.filter(({ isHeld }) => isHeld)) {
      held.generator.step = this.leaderOf(held.motor.joint)?.generator.step ?? 0;
      held.offset = held.generator.step - held.encoder.count;
    }
  }

  /** Says that the joints are at `position`, wherever the motors stand. */
  placeAt(position: Pose): void {
    for (const stepper of this.steppers) {
      stepper.offset = -stepper.encoder.count;
      stepper.generator.step = 0;
      stepper.generator.origin = position[stepper.motor.joint];
    }
  }

  /** The whole steps on which the motors stand, after a halt in this state. A joint that was at rest keeps its position. */
  positionAfter({ position, velocity }: JointState): Pose {
    return poseOf((joint) => {
      const leader = this.leaderOf(joint);
      if (leader === undefined) return position[joint];
      const { stepsPerMm } = leader.motor;
      const whole = leader.generator.origin + leader.generator.step / stepsPerMm;
      return velocity[joint] === 0 && Math.abs(whole - position[joint]) * stepsPerMm <= 0.5 ? position[joint] : whole;
    });
  }

  /** Each time that the motors have come to rest, compares the board's counts with the steps that it was sent. */
  *audit(executedUntil: () => number): Sequence<never> {
    for (let audited = this.movingUntil; ; yield) {
      if (this.movingUntil === audited || executedUntil() <= this.movingUntil + 1e-3) continue;
      audited = this.movingUntil;
      for (const stepper of this.steppers) {
        const excess = (yield* stepper.askCount()) - stepper.encoder.count;
        if (this.movingUntil !== audited) break;
        if (excess === 0) continue;
        throw new ProtocolError(`The board's count of ${stepper.motor.name}'s steps is off by ${Math.abs(excess)}`);
      }
    }
  }

  private leaderOf(joint: PoseAxis): Stepper | undefined {
    return this.steppers.find(({ motor, isHeld }) => motor.joint === joint && !isHeld);
  }
}
