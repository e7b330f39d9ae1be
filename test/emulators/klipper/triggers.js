// A trsync stops its steppers when an endstop, the host or its own timeout triggers it.
import { Shutdown } from './codec.js';
import { Sampler } from './scheduler.js';
import { Stepper } from './steppers.js';

class Trsync {
  canTrigger = false;
  reason = 0;
  steppers = [];

  constructor(board, oid) {
    this.board = board;
    this.oid = oid;
    this.expiry = { fire: () => this.trigger(this.expireReason) };
    this.reporter = {
      fire: (due) => {
        this.report();
        board.scheduler.again(this.reporter, due + this.reportTicks);
      },
    };
  }

  start({ report_clock, report_ticks, expire_reason }) {
    this.shutDown();
    this.canTrigger = true;
    this.reportTicks = report_ticks;
    this.expireReason = expire_reason;
    if (report_ticks > 0) this.board.scheduler.start(this.reporter, report_clock);
  }

  trigger(reason, { isReported = true } = {}) {
    if (!this.canTrigger) return;
    this.canTrigger = false;
    this.reason = reason;
    for (const stepper of this.steppers.splice(0)) stepper.stop();
    if (isReported) this.report();
  }

  report(clock = this.board.ticks) {
    this.board.respond('trsync_state', this.oid, +this.canTrigger, this.reason, clock);
  }

  stopTimers() {
    this.board.scheduler.stop(this.reporter);
    this.board.scheduler.stop(this.expiry);
  }

  shutDown() {
    this.stopTimers();
    this.steppers = [];
    this.canTrigger = false;
    this.reason = 0;
  }
}

class Endstop {
  /** It stays set after the trigger, and through a shutdown. */
  isHoming = false;
  /** One rest after the first of the samples that matched. */
  nextClock = 0;

  constructor(board, { pin, pull_up }) {
    this.board = board;
    this.pin = board.inputPin(pin, pull_up);
    this.sampler = new Sampler(board, [this.pin], (due) => this.#sample(due));
  }

  home(settings) {
    this.sampler.stop();
    this.isHoming = settings.sample_count > 0;
    if (!this.isHoming) return;
    this.settings = settings;
    this.matches = 0;
    this.trsync = this.board.lookUp(settings.trsync_oid, Trsync);
    this.sampler.start(settings.clock, settings.rest_ticks);
  }

  #sample(due) {
    const { sample_ticks, sample_count, rest_ticks, pin_value, trigger_reason } = this.settings;
    if (this.board.read(this.pin) !== +(pin_value !== 0)) {
      this.sampler.sleep(this.matches > 0 ? this.nextClock - rest_ticks : due);
      this.matches = 0;
      return;
    }
    if (this.matches++ === 0) this.nextClock = due + rest_ticks;
    if (this.matches === sample_count) this.trsync.trigger(trigger_reason);
    else this.board.scheduler.again(this.sampler, due + sample_ticks);
  }
}

export const triggerCommands = {
  'config_trsync oid=%c': (board, { oid }) => board.assign(oid, () => new Trsync(board, oid)),
  'trsync_start oid=%c report_clock=%u report_ticks=%u expire_reason=%c': (board, fields) =>
    board.lookUp(fields.oid, Trsync).start(fields),
  'trsync_set_timeout oid=%c clock=%u': (board, { oid, clock }) => {
    const trsync = board.lookUp(oid, Trsync);
    if (trsync.canTrigger) board.scheduler.start(trsync.expiry, clock);
  },
  'trsync_trigger oid=%c reason=%c': (board, { oid, reason }) => {
    const trsync = board.lookUp(oid, Trsync);
    trsync.trigger(reason, { isReported: false });
    trsync.stopTimers();
    trsync.report(0);
  },
  'stepper_stop_on_trigger oid=%c trsync_oid=%c': (board, { oid, trsync_oid }) => {
    const [stepper, trsync] = [board.lookUp(oid, Stepper), board.lookUp(trsync_oid, Trsync)];
    if (board.objects.some((object) => object instanceof Trsync && object.steppers.includes(stepper))) {
      throw new Shutdown("Can't add signal that is already active");
    }
    trsync.steppers.push(stepper);
  },
  'config_endstop oid=%c pin=%c pull_up=%c': (board, fields) =>
    board.assign(fields.oid, () => new Endstop(board, fields)),
  'endstop_home oid=%c clock=%u sample_ticks=%u sample_count=%c rest_ticks=%u pin_value=%c trsync_oid=%c trigger_reason=%c':
    (board, fields) => board.lookUp(fields.oid, Endstop).home(fields),
  'endstop_query_state oid=%c': (board, { oid }) => {
    const { isHoming, nextClock, pin } = board.lookUp(oid, Endstop);
    board.respond('endstop_state', oid, +isHoming, nextClock, board.read(pin));
  },
};
