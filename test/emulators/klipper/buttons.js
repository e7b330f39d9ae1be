// Up to eight inputs, reported when two samples in a row show a change, and again until the host acknowledges.
import { Shutdown } from './codec.js';
import { Sampler } from './scheduler.js';

const MAX_REPORTS = 8;

class Buttons {
  reports = [];
  acknowledged = 0;

  constructor(board, oid, count) {
    this.board = board;
    this.oid = oid;
    this.pins = Array.from({ length: count });
    this.sampler = new Sampler(board, this.pins, (due) => this.#sample(due));
  }

  watch({ clock, rest_ticks, retransmit_count, invert }) {
    this.sampler.stop();
    if (retransmit_count >= 128) throw new Shutdown('Invalid buttons retransmit count');
    this.steady = this.previous = invert;
    this.reports = [];
    this.acknowledged = 0;
    this.patience = retransmit_count;
    if (rest_ticks > 0) this.sampler.start(clock, rest_ticks);
  }

  #sample(due) {
    const levels = this.pins.reduce((bits, pin, index) => bits | (this.board.read(pin) << index), 0);
    const changed = (levels ^ this.steady) & (this.previous ^ this.steady);
    this.previous = levels;
    this.steady ^= changed;
    // With eight reports waiting, a change is lost for good.
    const isNew = changed !== 0 && this.reports.length < MAX_REPORTS;
    if (isNew) this.reports.push(this.steady);
    if (isNew || (this.reports.length > 0 && this.samplesLeft-- === 0)) {
      this.samplesLeft = this.patience;
      this.board.respond('buttons_state', this.oid, this.acknowledged, this.reports);
    }
    if (this.reports.length === 0 && levels === this.steady) this.sampler.sleep(due);
    else this.board.scheduler.again(this.sampler, due + this.sampler.period);
  }
}

export const buttonCommands = {
  'config_buttons oid=%c button_count=%c': (board, { oid, button_count }) => {
    if (button_count > 8) throw new Shutdown('Max of 8 buttons');
    board.assign(oid, () => new Buttons(board, oid, button_count));
  },
  'buttons_add oid=%c pos=%c pin=%u pull_up=%c': (board, { oid, pos, pin, pull_up }) => {
    const { pins } = board.lookUp(oid, Buttons);
    if (pos >= pins.length) throw new Shutdown('Set button past maximum button count');
    pins[pos] = board.inputPin(pin, pull_up);
  },
  'buttons_query oid=%c clock=%u rest_ticks=%u retransmit_count=%c invert=%c': (board, fields) =>
    board.lookUp(fields.oid, Buttons).watch(fields),
  'buttons_ack oid=%c count=%c': (board, { oid, count }) => {
    const buttons = board.lookUp(oid, Buttons);
    buttons.acknowledged = (buttons.acknowledged + count) % 256;
    buttons.reports.splice(0, count);
  },
};
