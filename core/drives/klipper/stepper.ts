// One motor on the board.
//
// Invariant: unless the motor is held, `generator.step` is `encoder.count + offset`. A joint's two motors have the same
// origin, so they step at the same instants, and squaring changes only the whole steps between them.
import type { WiredMotor } from '../../machine/connection/klipper-motors.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { Configuration } from './configuration.ts';
import type { MoveQueue } from './move-queue.ts';
import type { Mcu } from './protocol/mcu.ts';
import { answerTo, type Sequence } from './sequence.ts';
import { StepEncoder, type QueuedMove } from './step-encoder.ts';
import { StepGenerator } from './step-generator.ts';

export class Stepper {
  readonly motor: WiredMotor;
  readonly oid: number;
  readonly generator: StepGenerator;
  readonly encoder: StepEncoder;
  offset = 0;
  isHeld = false;
  private readonly mcu: Mcu;
  /** The board counts up while the dir pin is high. */
  private readonly sign: number;

  constructor(motor: WiredMotor, pulseSeconds: number, configuration: Configuration, queue: MoveQueue) {
    const { mcu, clock } = configuration;
    const [step, dir] = [parsePin(motor.step), parsePin(motor.dir)];
    this.motor = motor;
    this.mcu = mcu;
    this.oid = configuration.newOid();
    this.sign = dir.isInverted ? -1 : 1;
    this.encoder = new StepEncoder(clock, (move) =>
      queue.add({ due: clock.timeAt(move.due), isStep: true, send: () => this.send(move) }),
    );
    this.generator = new StepGenerator(motor.joint, motor.stepsPerMm, {
      add: (time, direction) => {
        if (this.isHeld) this.offset += direction;
        else this.encoder.add(time, direction);
      },
    });
    configuration.add('config_stepper', {
      oid: this.oid,
      step_pin: step.name,
      dir_pin: dir.name,
      invert_step: Number(step.isInverted),
      step_pulse_ticks: clock.ticksIn(pulseSeconds),
    });
  }

  /** The board's own count. It wraps, which an endless rotary axis can reach. */
  *askCount(): Sequence<number> {
    const { pos } = yield* answerTo(this.mcu.query('stepper_get_position', { oid: this.oid }, 'stepper_position'));
    // The top bit of the firmware's count holds the direction, so 31 are left.
    return this.encoder.count + (((this.sign * pos - this.encoder.count) << 1) >> 1);
  }

  private send({ resetTo, direction, interval, count, add }: QueuedMove): void {
    const { mcu, oid } = this;
    if (resetTo !== undefined) mcu.send('reset_step_clock', { oid, clock: resetTo });
    if (direction !== undefined) mcu.send('set_next_step_dir', { oid, dir: Number(direction === this.sign) });
    mcu.queueStep(oid, interval, count, add);
  }
}
