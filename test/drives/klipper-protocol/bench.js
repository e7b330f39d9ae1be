import { VirtualClock } from '../../../core/control/clock.ts';
import { Mcu } from '../../../core/drives/klipper/protocol/mcu.ts';
import { KlipperBoard } from '../../emulators/klipper/board.js';
import { VirtualCable } from '../../emulators/virtual-line.js';

export const POLL_SECONDS = 0.002;
export const STEPPER = { oid: 0, step_pin: 'PA0', dir_pin: 'PA1', invert_step: 0, step_pulse_ticks: 32 };

/** The protocol on a bare board, an AVR unless told otherwise. */
export class Bench {
  clock = new VirtualClock(POLL_SECONDS);
  shutdowns = [];
  /** What the test holds the board's inputs at. */
  inputs = {};
  /** The board's ticks at each rising edge, by pin. */
  edges = {};

  constructor({ board, cable } = {}) {
    this.board = new KlipperBoard({ model: 'avr', ...board });
    this.board.iron = {
      pinChanged: (pin, level) => level === 1 && (this.edges[pin] ??= []).push(this.board.ticks),
      levelOf: (pin) => this.inputs[pin],
    };
    this.cable = new VirtualCable(this.clock, this.board, { baud: this.board.model.baud, ...cable });
  }

  open() {
    this.mcu = new Mcu(this.cable.open, this.clock);
    this.mcu.on('shutdown', ({ static_string_id }) => this.shutdowns.push(static_string_id));
    return this.settle();
  }

  settle() {
    this.until(() => this.mcu.state.name !== 'connecting');
    return this;
  }

  /** Each command is `[name, fields]`. */
  configure(...commands) {
    this.send(['allocate_oids', { count: 8 }], ...commands, ['finalize_config', { crc: 0xfeedbeef }]);
    return this;
  }

  /** Returns once the board has them, and its responses have come. */
  send(...commands) {
    for (const [name, fields = {}] of commands) this.mcu.send(name, fields);
    const mark = this.mcu.mark();
    this.mcu.flush();
    this.until(() => this.mcu.hasDelivered(mark));
    this.wait(0.004);
  }

  ask(...question) {
    const query = this.mcu.query(...question);
    this.until(() => query.answer ?? query.refusal);
    return query.answer ?? query.refusal;
  }

  position(oid = 0) {
    return this.ask('stepper_get_position', { oid }, 'stepper_position').pos;
  }

  ticks(seconds) {
    return Math.round(seconds * this.mcu.time.frequency);
  }

  /** The board's clock in that many seconds. */
  in(seconds) {
    return Math.round(this.mcu.time.now()) + this.ticks(seconds);
  }

  setInput(pin, level) {
    this.inputs[pin] = level;
    this.board.disturb(pin);
  }

  heard(name) {
    const responses = [];
    this.mcu.on(name, (fields) => responses.push(fields));
    return responses;
  }

  stall(seconds) {
    this.clock.advance(Math.round(seconds / POLL_SECONDS));
  }

  wait(seconds) {
    const end = this.clock.now() + seconds - 1e-9;
    this.until(() => this.clock.now() >= end, seconds + 1);
  }

  /** Returns the seconds that it took. */
  until(condition, mostSeconds = 30) {
    const start = this.clock.now();
    while (!condition()) {
      if (this.clock.now() - start > mostSeconds) throw new Error(`Still waiting: ${JSON.stringify(this.mcu.state)}`);
      this.clock.advance();
      this.mcu.poll();
      this.cable.catchUp();
    }
    return this.clock.now() - start;
  }
}

export function connected(options) {
  const bench = new Bench(options).open();
  if (bench.mcu.state.name !== 'ready') throw new Error(bench.mcu.state.reason);
  return bench;
}
