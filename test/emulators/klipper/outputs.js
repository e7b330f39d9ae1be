// Scheduled outputs. Away from its default, one with a `max_duration` must be set again in time, or the board shuts down.
import { Shutdown } from './codec.js';

/** A pin that pulses has its duty as its level. */
class Output {
  queue = [];
  /** When the level in force runs out, if it does. */
  deadline = Infinity;

  constructor(board, pin, defaultLevel, maxDuration) {
    Object.assign(this, { board, pin, defaultLevel, maxDuration });
  }

  enqueue(clock, value) {
    const { scheduler } = this.board;
    this.board.takeMove();
    if (this.queue.push({ clock, value }) > 1) return;
    if (scheduler.place(clock) > this.deadline) throw new Shutdown(this.tooLate);
    scheduler.start(this, clock);
  }

  fire(due) {
    if (this.queue.length === 0) throw new Shutdown(this.missed);
    this.board.freeMoves(1);
    this.set(this.levelOf(this.queue.shift().value), due);
  }

  set(level, ticks) {
    const { scheduler } = this.board;
    this.board.write(this.pin, level);
    this.deadline = level !== this.defaultLevel && this.maxDuration > 0 ? ticks + this.maxDuration : Infinity;
    const next = this.queue.length > 0 ? scheduler.place(this.queue[0].clock) : this.deadline;
    if (next > this.deadline) throw new Shutdown(this.tooLate);
    scheduler.again(this, next);
  }

  shutDown() {
    this.queue = [];
    this.set(this.defaultLevel, 0);
  }
}

class DigitalOutput extends Output {
  tooLate = 'Scheduled digital out event will exceed max_duration';
  missed = 'Missed scheduling of next digital out event';
  cycleTicks = 0;
  #setAt = this.board.ticks;
  #highBefore = 0;

  /** Each setting begins a new cycle, even if it changes nothing. */
  get highTicks() {
    const [elapsed, cycle] = [this.board.ticks - this.#setAt, this.cycleTicks || 1];
    const on = this.board.duty(this.pin) * cycle;
    return this.#highBefore + Math.floor(elapsed / cycle) * on + Math.min(elapsed % cycle, on);
  }

  levelOf(onTicks) {
    return onTicks === 0 ? 0 : Math.min(1, onTicks / this.cycleTicks);
  }

  set(level, ticks) {
    this.#highBefore = this.highTicks;
    this.#setAt = this.board.ticks;
    super.set(level, ticks);
  }
}

class PwmOutput extends Output {
  tooLate = 'Scheduled pwm event will exceed max_duration';
  missed = 'Missed scheduling of next hard pwm event';

  levelOf(value) {
    return dutyOf(this.board, value);
  }
}

/** An 8-bit timer takes the low byte. */
function dutyOf({ model }, value) {
  const most = model.constants.PWM_MAX;
  return Math.min(1, (most === 255 ? value % 256 : value) / most);
}

const PRESCALERS = { 0: [1, 8, 64, 256, 1024], 2: [1, 8, 32, 64, 128, 256, 1024] };
const TICKS_PER_PWM_CYCLE = 510;

/** The pins of one timer share its prescaler. */
function claimTimer(board, pin, cycleTicks) {
  if (!board.model.pwmTimers) return;
  const timer = board.model.pwmTimers[pin];
  if (timer === undefined) throw new Shutdown('Not a valid PWM pin');
  if (timer === 1) throw new Shutdown('Can not use timer1 for PWM; timer1 is used for timers');
  const miss = (prescaler) => Math.abs(prescaler * TICKS_PER_PWM_CYCLE - cycleTicks);
  const prescaler = PRESCALERS[timer].reduce((best, next) => (miss(next) <= miss(best) ? next : best));
  board.prescalers[timer] ??= prescaler;
  if (board.prescalers[timer] !== prescaler) throw new Shutdown('PWM already programmed at different speed');
}

export const outputCommands = {
  'config_digital_out oid=%c pin=%u value=%c default_value=%c max_duration=%u': (board, fields) => {
    const pin = board.outputPin(fields.pin, +(fields.value !== 0));
    board.assign(fields.oid, () => new DigitalOutput(board, pin, +(fields.default_value !== 0), fields.max_duration));
  },
  'set_digital_out pin=%u value=%c': (board, { pin, value }) => board.outputPin(pin, +(value !== 0)),
  'set_digital_out_pwm_cycle oid=%c cycle_ticks=%u': (board, { oid, cycle_ticks }) => {
    const output = board.lookUp(oid, DigitalOutput);
    if (output.queue.length > 0) throw new Shutdown('Can not set soft pwm cycle ticks while updates pending');
    output.cycleTicks = cycle_ticks;
  },
  'queue_digital_out oid=%c clock=%u on_ticks=%u': (board, { oid, clock, on_ticks }) =>
    board.lookUp(oid, DigitalOutput).enqueue(clock, on_ticks),
  'update_digital_out oid=%c value=%c': (board, { oid, value }) => {
    const output = board.lookUp(oid, DigitalOutput);
    if (output.queue.length > 0) throw new Shutdown('update_digital_out not valid with active queue');
    output.set(+(value !== 0), board.ticks);
  },
  'config_pwm_out oid=%c pin=%u cycle_ticks=%u value=%hu default_value=%hu max_duration=%u': (board, fields) => {
    claimTimer(board, board.pinName(fields.pin, 'Not a valid PWM pin'), fields.cycle_ticks);
    const pin = board.outputPin(fields.pin, dutyOf(board, fields.value));
    board.assign(fields.oid, () => new PwmOutput(board, pin, dutyOf(board, fields.default_value), fields.max_duration));
  },
  'queue_pwm_out oid=%c clock=%u value=%hu': (board, { oid, clock, value }) =>
    board.lookUp(oid, PwmOutput).enqueue(clock, value),
};
