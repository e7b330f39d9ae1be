// A GRBL board, as a device for virtual-line.js.
//
// Its main program is a generator. Yielding a number spends that many seconds, in which the motors go on and bytes come
// in but nothing is attended to. Yielding nothing waits for the next byte, segment or input.
import { Accessories } from './accessories.js';
import { answerOf, runCommand, runStartUpBlocks } from './commands.js';
import { Interpreter } from './interpreter.js';
import { PROBE_BIT } from './iron.js';
import { Motion } from './motion.js';
import { Reports } from './reports.js';
import { Steppers } from './steppers.js';
import { Restart, Supervisor } from './supervisor.js';

const REQUESTS = { 0x3f: 'query', 0x21: 'hold', 0x7e: 'start', 0x84: 'door' };
const [RESET, CANCEL_JOG] = [0x18, 0x85];

export class GrblBoard {
  /** For tests: every line that was read, every one that was refused as `{ line, answer }`, and every alarm's number. */
  lines = [];
  errors = [];
  alarms = [];
  counts = { lostBytes: 0, mostBytes: 0, blocks: 0, resets: 0 };
  /** A test's way to an error: given a line, it may return the error's number. */
  refuses;
  #received = [];
  #partial = '';
  #output = [];
  #transmittedAt = -Infinity;
  #program;
  /** When the main program goes on by itself. */
  #dueAt;
  #isBooting = false;
  #contacts;
  #pressed;

  /** It has had power for a while. */
  constructor(firmware, settings, iron, time) {
    Object.assign(this, { firmware, settings, iron, time: time - firmware.bootSeconds - 1 });
    this.hasMist = firmware.hasMist ?? firmware.build.includes('M');
    this.hasDoor = firmware.hasDoor ?? firmware.build.includes('+');
    this.accessories = new Accessories(this);
    this.#contacts = iron.contacts;
    this.#pressed = { ...iron.pressed };
    this.reset();
    this.runUntil(time);
    this.takeOutput();
    this.counts.resets = 0;
  }

  get state() {
    return this.supervisor.state;
  }

  get outputs() {
    const { duty, isReversed, coolant } = this.accessories;
    return { duty, isReversed, ...coolant };
  }

  get isDoorOpen() {
    return this.hasDoor && this.iron.pressed.door;
  }

  get freeBytes() {
    return this.firmware.receiveBytes - this.#received.length;
  }

  /** The main program waits until the rest of what it has said fits into the transmit buffer. */
  get transmitWaitSeconds() {
    return Math.max(0, this.#transmittedAt - this.time - (10 * this.firmware.transmitBytes) / this.firmware.baud);
  }

  say(...lines) {
    const bytes = Uint8Array.from(lines.map((line) => `${line}\r\n`).join(''), (character) => character.charCodeAt(0));
    this.#transmittedAt = Math.max(this.#transmittedAt, this.time) + (10 * bytes.length) / this.firmware.baud;
    this.#output.push({ time: this.time, bytes });
  }

  takeOutput() {
    return this.#output.splice(0);
  }

  opened() {
    if (this.firmware.resetsOnOpen) this.reset();
  }

  /** Of the processor, which loses the position. */
  reset() {
    this.steppers = new Steppers(this);
    this.isHomed = false;
    this.#begin(this.settings.bit(22) && this.firmware.name !== 'grblHAL' ? 'Alarm' : 'Idle');
    this.accessories.stop();
    this.#isBooting = true;
    this.#program = this.#main();
    this.#dueAt = this.time;
  }

  receive(bytes) {
    if (this.#isBooting) return;
    for (const byte of bytes) {
      const { supervisor } = this;
      if (byte === RESET) supervisor.reset();
      else if (byte === CANCEL_JOG) this.#cancelJog();
      else if (byte in REQUESTS || byte > 0x7f) supervisor.requests.add(REQUESTS[byte] ?? byte);
      else if (this.freeBytes === 0) this.counts.lostBytes++;
      else this.counts.mostBytes = Math.max(this.counts.mostBytes, this.#received.push(byte));
    }
    this.#wake();
  }

  runUntil(time) {
    for (;;) {
      while (this.#dueAt <= this.time) this.#dueAt = this.time + (this.#program.next().value ?? Infinity);
      if (this.time >= time) return;
      const { steppers } = this;
      const watches = this.settings.bit(21) || this.state === 'Home' || this.motion.awaitedContact !== undefined;
      this.time = steppers.advance(this.time, Math.min(time, this.#dueAt, steppers.segmentEnd), watches);
      if (watches) this.inputsChanged();
      else this.#contacts = undefined;
      if (this.time < steppers.segmentEnd) continue;
      steppers.endSegment();
      this.#wake();
    }
  }

  /** The main program is held up for this long. */
  freeze(seconds) {
    this.#dueAt = (this.#dueAt === Infinity ? this.time : Math.max(this.#dueAt, this.time)) + seconds;
  }

  /** A hard limit is any change of a switch, so also its opening. */
  inputsChanged() {
    const { iron, supervisor, state } = this;
    const changes = (this.#contacts ?? iron.contacts) ^ iron.contacts;
    const isNew = (name) => iron.pressed[name] && !this.#pressed[name];
    const [isStopped, isOpened, isHeld, isStarted] = ['emergencyStop', 'door', 'hold', 'start'].map(isNew);
    this.#contacts = iron.contacts;
    this.#pressed = { ...iron.pressed };
    if (this.#isBooting) return;
    this.motion.watchProbe();
    if (changes & ~PROBE_BIT && this.settings.bit(21) && state !== 'Alarm' && state !== 'Home') supervisor.trip(1);
    if (isStopped && this.firmware.hasEmergencyStop) supervisor.trip(10);
    else if (isStopped) supervisor.reset();
    if (isOpened) supervisor.requests.add(this.hasDoor ? 'door' : 'hold');
    if (isHeld) supervisor.requests.add('hold');
    if (isStarted) supervisor.requests.add('start');
    this.#wake();
  }

  #wake() {
    if (this.#dueAt === Infinity) this.#dueAt = this.time;
  }

  #cancelJog() {
    if (this.state === 'Jog') this.supervisor.requests.add('cancel');
    if (!this.firmware.jogCancelDropsLines) return;
    this.#received = [];
    this.#partial = '';
  }

  #begin(state) {
    this.#received = [];
    this.#partial = '';
    this.supervisor = new Supervisor(this, state);
    this.reports = new Reports(this);
    this.motion = new Motion(this);
    this.interpreter = new Interpreter(this);
    this.motion.flush();
  }

  *#main() {
    yield this.firmware.bootSeconds / 2;
    if (this.firmware.bootLines.length > 0) this.say(...this.firmware.bootLines);
    yield this.firmware.bootSeconds / 2;
    this.#isBooting = false;
    for (;;) {
      try {
        yield* this.#greet();
        yield* this.#serve();
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        this.counts.resets++;
        this.#begin(this.state === 'Alarm' || this.state === 'Sleep' ? 'Alarm' : 'Idle');
      }
    }
  }

  *#greet() {
    const { supervisor, settings, iron, firmware } = this;
    yield supervisor.restSeconds;
    this.say('', firmware.banner);
    if (firmware.hasEmergencyStop && iron.pressed.emergencyStop) yield* supervisor.raise(10);
    if (settings.isLockedUntilHomed && !this.isHomed) {
      yield* supervisor.raise(11);
      return this.say('[MSG:Homing cycle required]');
    }
    if (settings.bit(21) && iron.contacts & ~PROBE_BIT) {
      supervisor.state = 'Alarm';
      this.say('[MSG:Check Limits]');
    }
    if (supervisor.state === 'Alarm') return this.say("[MSG:'$H'|'$X' to unlock]");
    if (this.isDoorOpen) supervisor.requests.add('door');
    if (this.isDoorOpen) yield* supervisor.attend();
    yield* runStartUpBlocks(this);
  }

  /** Motion starts only once no more bytes wait, or the planner is full. */
  *#serve() {
    const { supervisor, firmware } = this;
    let [lastByte, lastAnswer] = [0, 'ok'];
    for (;;) {
      if (this.#received.length === 0) yield* supervisor.runUntil(() => this.#received.length > 0);
      const byte = this.#received.shift();
      const isEnd = byte === 0x0a || byte === 0x0d;
      const isPair = isEnd && byte + lastByte === 0x0a + 0x0d && !firmware.answersCrAndLf;
      lastByte = isPair ? 0 : byte;
      if (!isEnd) this.#partial += String.fromCharCode(byte);
      if (!isEnd || isPair) continue;
      const line = this.#takeLine();
      yield* supervisor.attend();
      yield firmware.lineSeconds;
      lastAnswer = yield* this.#answer(line, lastAnswer);
      if (lastAnswer !== 'ok') this.errors.push({ line, answer: lastAnswer });
      this.say(lastAnswer);
      yield this.transmitWaitSeconds;
    }
  }

  #takeLine() {
    const { truncatesLines, lineCharacters } = this.firmware;
    const text = this.#partial.slice(0, truncatesLines ? lineCharacters : undefined);
    this.#partial = '';
    return text.replace(/\([^)]*\)?|;.*|[^!-\x7f]|\//g, '').toUpperCase();
  }

  *#answer(line, lastAnswer) {
    const { firmware, state } = this;
    this.lines.push(line);
    if (line.length > firmware.lineCharacters) return 'error:11';
    if (line === '') return 'ok';
    const forced = this.refuses?.(line);
    if (forced) return `error:${forced}`;
    if (line[0] !== '$' && (state === 'Alarm' || state === 'Jog')) return 'error:9';
    if (line[0] !== '$' && firmware.repeatsError && lastAnswer !== 'ok') return lastAnswer;
    try {
      return yield* answerOf(line[0] === '$' ? runCommand(this, line) : this.interpreter.run(line));
    } catch (error) {
      if (error instanceof Restart && firmware.answersAbortedLine) this.say('ok');
      throw error;
    }
  }
}
