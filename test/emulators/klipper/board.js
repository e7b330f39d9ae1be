// A board with Klipper's firmware, as a device for a cable. It refuses all that the firmware refuses, in the same words.
import { basicCommands, WORKS_IN_SHUTDOWN } from './basics.js';
import { buttonCommands } from './buttons.js';
import { integerBytes, parseFormat, Shutdown, takeArgument } from './codec.js';
import { Console } from './console.js';
import { buildDictionary, reasonId } from './dictionary.js';
import { MODELS } from './models.js';
import { outputCommands } from './outputs.js';
import { Scheduler } from './scheduler.js';
import { stepperCommands } from './steppers.js';
import { tmcUartCommands } from './tmc-uart.js';
import { triggerCommands } from './triggers.js';

const HANDLERS = {
  ...basicCommands,
  ...stepperCommands,
  ...triggerCommands,
  ...outputCommands,
  ...buttonCommands,
  ...tmcUartCommands,
};
const BOOT_SECONDS = 0.02;
const STATS_SECONDS = 5;

export class KlipperBoard {
  /** What is behind the pins: `{ pinChanged(pin, level), levelOf(pin), exchange(txPin, rxPin, datagram) }`. */
  iron;
  /** The reason for each, across resets. */
  shutdowns = [];
  mostMovesQueued = 0;
  counts = { resets: 0, overrunBytes: 0, droppedResponses: 0, blocksOutOfTurn: 0 };
  output = [];
  isRunning = false;
  #levels = new Map();
  #pulledUp;
  #movesQueued;

  /** It has been running since `time`. Its clock starts from `startTicks`, after each reset too. */
  constructor({ model = 'stm32', time = 0, startTicks = 0, driftPpm = 0, without = [], ...overrides } = {}) {
    this.model = { bootSeconds: BOOT_SECONDS, ...MODELS[model], ...overrides };
    this.frequency = this.model.constants.CLOCK_FREQ;
    this.trueFrequency = this.frequency * (1 + driftPpm / 1e6);
    this.startTicks = startTicks;
    const handlers = Object.entries(HANDLERS).filter(([format]) => !without.includes(parseFormat(format).name));
    this.dictionary = buildDictionary(Object.fromEntries(handlers), this.model);
    this.#boot(time);
  }

  get ticks() {
    return this.scheduler.now;
  }

  /** On the board's own clock. */
  get seconds() {
    return this.ticks / this.frequency;
  }

  get hostTime() {
    return this.bootTime + (this.ticks - this.startTicks) / this.trueFrequency;
  }

  ticksOf(seconds) {
    return Math.round(seconds * this.frequency);
  }

  receive(bytes, time) {
    if (time >= this.bootTime) this.console.receive(bytes);
  }

  runUntil(time) {
    this.isRunning = true;
    for (let scheduler; scheduler !== this.scheduler && time >= this.bootTime;) {
      scheduler = this.scheduler;
      const ticks = this.startTicks + Math.floor((time - this.bootTime) * this.trueFrequency);
      while (!this.#survives(() => scheduler.runUntil(ticks)));
    }
    this.isRunning = false;
  }

  takeOutput() {
    return this.output.splice(0);
  }

  /** Every pin floats, and the board is deaf until it has started. */
  reset(time) {
    this.counts.resets++;
    this.scheduler.halt();
    for (const pin of this.#levels.keys()) this.write(pin, undefined);
    this.#boot(time + this.model.bootSeconds);
    this.scheduler.again({ isTask: true, fire: () => this.respond('starting') }, this.ticks);
  }

  /** A shutdown or a reset abandons the rest of the block. False after a reset, which is never acknowledged. */
  execute(payload) {
    const { scheduler } = this;
    this.#survives(() => {
      while (payload.length > 0 && scheduler === this.scheduler) {
        const command = this.dictionary.commands.get(takeArgument(payload, '%i'));
        if (!command) throw new Shutdown('Invalid command');
        const fields = {};
        for (const [name, type] of command.parameters) fields[name] = takeArgument(payload, type);
        if (this.shutdownReason === undefined || WORKS_IN_SHUTDOWN.has(command.name)) command.handler(this, fields);
        else this.respond('is_shutdown', reasonId(this.shutdownReason));
      }
    });
    return scheduler === this.scheduler;
  }

  respond(name, ...values) {
    const encode = (value) => (Array.isArray(value) ? [value.length, ...value] : integerBytes(value));
    this.console.send([this.dictionary.responseIds.get(name), ...values].flatMap(encode));
  }

  assign(oid, create) {
    const isFree = this.objects && oid < this.objects.length && !this.objects[oid];
    if (!isFree || this.crc !== undefined) throw new Shutdown("Can't assign oid");
    this.objects[oid] = create();
  }

  lookUp(oid, kind) {
    if (this.objects?.[oid] instanceof kind) return this.objects[oid];
    throw new Shutdown('Invalid oid type');
  }

  /** Steps and scheduled outputs share one queue, which exists only once the configuration is final. */
  takeMove() {
    if (this.#movesQueued === this.moveCount) throw new Shutdown('Move queue overflow');
    this.mostMovesQueued = Math.max(this.mostMovesQueued, ++this.#movesQueued);
  }

  freeMoves(count) {
    this.#movesQueued -= count;
  }

  pinName(number, refusal) {
    const { ports, pinsPerPort } = this.model;
    if (number >= ports.length * pinsPerPort) throw new Shutdown(refusal);
    return `P${ports[Math.floor(number / pinsPerPort)]}${number % pinsPerPort}`;
  }

  outputPin(number, level) {
    const pin = this.pinName(number, 'Not an output pin');
    this.write(pin, level);
    return pin;
  }

  inputPin(number, pull) {
    const pin = this.pinName(number, 'Not a valid input pin');
    this.#pulledUp.set(pin, pull > 0 && pull < 128);
    return pin;
  }

  /** Of an output; undefined while the pin floats. */
  level(pin) {
    const duty = this.#levels.get(pin);
    return duty === undefined ? undefined : Math.ceil(duty);
  }

  duty(pin) {
    return this.#levels.get(pin);
  }

  /** For how long in all a digital output has been high, pulse by pulse. */
  highTicks(pin) {
    return this.objects.find((object) => object?.pin === pin).highTicks;
  }

  write(pin, duty) {
    if (this.#levels.get(pin) === duty) return;
    this.#levels.set(pin, duty);
    this.iron?.pinChanged(pin, duty);
  }

  read(pin) {
    return this.iron?.levelOf(pin) ?? +(this.#pulledUp.get(pin) ?? false);
  }

  /** The iron says so whenever this input, or any, may have changed. */
  disturb(pin) {
    for (const sampler of this.samplers) if (sampler.isAsleep && (!pin || sampler.pins.includes(pin))) sampler.wake();
  }

  disturbAfter(seconds) {
    this.scheduler.again(this.disturber, this.ticks + this.ticksOf(seconds) + 1);
  }

  #boot(time) {
    this.bootTime = time;
    this.scheduler = new Scheduler(this.startTicks, this.frequency);
    this.console = new Console(this);
    this.objects = this.crc = this.shutdownReason = undefined;
    this.moveCount = 0;
    this.samplers = [];
    this.prescalers = [];
    this.disturber = { isTask: true, fire: () => this.disturb() };
    this.#pulledUp = new Map();
    this.#movesQueued = 0;
    const stats = {
      isTask: true,
      fire: () => {
        this.respond('stats', 50, 0, 0);
        this.scheduler.again(stats, this.ticks + this.ticksOf(STATS_SECONDS));
      },
    };
    this.scheduler.again(stats, this.ticks + this.ticksOf(STATS_SECONDS));
  }

  #survives(work) {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof Shutdown)) throw error;
      this.#shutDown(error.message);
      return false;
    }
  }

  /** The first reason stays. */
  #shutDown(reason) {
    if (this.shutdownReason === undefined) this.shutdowns.push(reason);
    this.shutdownReason ??= reason;
    for (const object of this.objects ?? []) object?.shutDown?.();
    for (const sampler of this.samplers) sampler.stop();
    this.scheduler.stopAllButTasks();
    this.#movesQueued = 0;
    this.respond('shutdown', this.ticks, reasonId(this.shutdownReason));
  }
}
