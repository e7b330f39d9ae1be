// A person at a serial terminal, with a board on a virtual clock.
import { VirtualClock } from '../../../core/control/clock.ts';
import { mill } from '../../support/machines.js';
import { grblMachine } from './index.js';

const TICK_SECONDS = 0.002;
const PATIENCE_SECONDS = 30;
const HOMING = { order: 1, towards: 'max', switchPosition: 0, parkPosition: -1, seekSpeed: 20, latchSpeed: 5 };

/** 50 mm/s and 500 mm/s², over 100 mm below the switches. */
const PROFILE = mill({}, { maxVelocity: 50, maxAcceleration: 500, min: -100, max: 0, homing: HOMING });

export class Terminal {
  clock = new VirtualClock(TICK_SECONDS);
  #text = '';

  /** It needs no homing unless the settings say so, and starts 5 mm from each switch. */
  constructor({ settings, iron, board, ...options } = {}) {
    const machine = grblMachine(PROFILE, this.clock, {
      ...options,
      board: { resetsOnOpen: false, ...board },
      settings: { 22: 0, 26: 10, ...settings },
      iron: { position: [-5, -5, -5, 0], ...iron },
    });
    Object.assign(this, machine, { line: machine.cable.open() });
  }

  type(text) {
    this.line.write(Uint8Array.from(text, (character) => character.charCodeAt(0)));
    return this;
  }

  wait(seconds) {
    for (let tick = 0; tick < seconds / TICK_SECONDS; tick++) this.#tick();
    return this;
  }

  /** The lines that have come since the last call, up to the first that matches `last`, or else all of them. */
  read(last) {
    const deadline = this.clock.now() + PATIENCE_SECONDS;
    const complete = () => this.#text.split('\r\n').slice(0, -1);
    while (last && !complete().some((line) => last.test(line))) {
      if (this.clock.now() > deadline) throw new Error(`No ${last} in ${JSON.stringify(this.#text)}`);
      this.#tick();
    }
    const lines = complete().slice(0, last && complete().findIndex((line) => last.test(line)) + 1);
    this.#text = this.#text.slice(lines.reduce((length, line) => length + line.length + 2, 0));
    return lines.filter(Boolean);
  }

  /** All that is said up to each line's answer. */
  ask(...lines) {
    return lines.flatMap((line) => this.type(`${line}\n`).read(/^(ok|error)/));
  }

  status() {
    return this.type('?').read(/^</).at(-1);
  }

  /** From the first byte of these lines to the end of their motion. */
  secondsOf(...lines) {
    const start = this.clock.now();
    this.ask(lines.join('\n'));
    for (let answers = 1; answers < lines.length; answers++) this.read(/^ok/);
    this.ask('G4P0');
    return this.clock.now() - start;
  }

  #tick() {
    this.clock.advance();
    for (const { bytes } of this.line.take()) this.#text += String.fromCharCode(...bytes);
  }
}
