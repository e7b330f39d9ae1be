// The real bridge on an emulated mill, spoken to in its own protocol.
import { onTestFinished } from 'vitest';
import { PROTOCOL_VERSION } from '../../../core/drives/ethercat/protocol.ts';
import { readProfile } from '../../../core/machine/read-profile.ts';
import { IRON, SIMULATED_MILL } from '../../conformance/machines.ts';
import { ethercatMachine, SERVO_IDENTITY, TERMINAL_IDENTITY } from '../../emulators/ethercat/index.js';
import { Move } from './move.js';

/** So fine that jerk can be told from the targets. */
export const COUNTS = 1_000_000;
export const LIMITS = { velocity: 50, acceleration: 500, jerk: 20_000 };
export const TERMINAL = 3;
export const INPUT = { emergencyStop: 0, probe: 1, xHome: 2, xMin: 3, xMax: 4 };
export const OUTPUT = { spindle: 0, speed: 1, flood: 2, laser: 3 };

const PROFILE = readProfile(JSON.stringify(SIMULATED_MILL));
const INTERFACE = 'ecat0';
const ALIVE_SECONDS = 0.05;
const MAX_SECONDS = 10;
/** Y's motor turns the other way. */
const SIGNS = [1, -1, 1];

const withoutMinusZero = (_, value) => (value === 0 ? 0 : value);

function wiringOfMill() {
  const servos = SIGNS.map((sign, joint) => ({
    kind: 'servo',
    joint,
    countsPerUnit: sign * COUNTS,
    inputs: { 0: 'minLimit', 1: 'maxLimit', 2: 'home' },
    outputs: joint === 2 ? { 16: 'flood' } : {},
  }));
  const outputs = { 0: 'spindleEnable', 16: 'spindleSpeed', 32: 'laserPower' };
  return [...servos, { kind: 'terminal', inputs: { 0: '!emergencyStop', 9: 'probe' }, outputs }];
}

function configurationOfMill() {
  const input = (device, bit, more) => ({ device, bit, isInverted: false, isEmergencyStop: false, ...more });
  const output = (device, bit, more) => ({ device, bit, isAnalogue: false, isBeam: false, ...more });
  const identities = [SERVO_IDENTITY, SERVO_IDENTITY, SERVO_IDENTITY, TERMINAL_IDENTITY];
  return {
    version: PROTOCOL_VERSION,
    interface: INTERFACE,
    period: 0.001,
    watchdog: 0.02,
    maxMissedCycles: 3,
    resetsFaults: false,
    devices: identities.map((identity) => ({ ...identity, startup: [] })),
    joints: SIGNS.map(() => ({ ...LIMITS })),
    servos: SIGNS.map((sign, joint) => ({
      device: joint,
      joint,
      countsPerUnit: sign * COUNTS,
      maxFollowingError: 0.5,
      without: [],
      hasTouchProbe: false,
      hasVelocityFeedforward: false,
    })),
    inputs: [
      input(TERMINAL, 0, { isInverted: true, isEmergencyStop: true }),
      input(TERMINAL, 9),
      input(0, 2),
      input(0, 0, { forbiddenWay: [-1, 0, 0, 0] }),
      input(0, 1, { forbiddenWay: [1, 0, 0, 0] }),
    ],
    outputs: [
      output(TERMINAL, 0),
      output(TERMINAL, 16, { isAnalogue: true }),
      output(2, 16),
      output(TERMINAL, 32, { isAnalogue: true, isBeam: true }),
    ],
  };
}

export class Session {
  /** `{ type, body, cycle }`, with the cycle of the latest frame when each was read. */
  notices = [];
  /** Whether it says 'alive' often enough. */
  isTalking = true;
  configuration = configurationOfMill();
  #now = 0;
  #spokeAt = 0;
  #unfinished = '';

  /** `change` may alter the `configuration`, the `wiring` and the `iron`'s options. It ends with its test. */
  constructor(change) {
    const [wiring, iron] = [wiringOfMill(), { ...IRON }];
    change?.({ configuration: this.configuration, wiring, iron });
    Object.assign(this, ethercatMachine(PROFILE, { now: () => this.#now }, wiring, { iron, interface: INTERFACE }));
    this.start = this.iron.truePosition;
    onTestFinished(() => this.rig.end());
  }

  /** With every drive enabled. */
  static ready(change) {
    const session = new Session(change);
    session.connect();
    session.next('ready');
    session.findTimeOrigin();
    return session;
  }

  /** A report is of the setpoint in the frame that has just passed. */
  findTimeOrigin() {
    const count = this.all('report').length;
    this.until(() => this.all('report').length > count);
    const { body, cycle } = this.notices.findLast(({ type }) => type === 'report');
    this.originCycle = cycle - Math.round(body.time / this.period);
  }

  /** The bridge's time in a cycle of the bus. */
  timeOf(cycle) {
    return (cycle - this.originCycle) * this.period;
  }

  /** Of the latest frame. */
  get time() {
    return this.timeOf(this.bus.frameCycle);
  }

  /** What a servo has been sent while enabled, as `{ time, place }` in its joint's units. */
  targets(servo, from = 0) {
    const { received, options } = this.servos[servo];
    return received
      .filter(({ state, cycle }) => state === 'enabled' && this.timeOf(cycle) >= from)
      .map(({ cycle, target }) => ({ time: this.timeOf(cycle), place: target / options.countsPerUnit }));
  }

  /** Sends a move that starts `soon`, and returns it. */
  move(distances, from = [0, 0, 0, 0]) {
    const move = new Move(this.soon, from, distances);
    this.send(...move.orders);
    return move;
  }

  /** With every output on, and all three joints at full speed. */
  cruise() {
    this.send(...[1, 16_384, 1, 8192].map((value, output) => ({ level: { output, time: 0, value } })));
    const move = this.move([-10, -8, -4]);
    this.untilTime(move.start + 0.15);
    return move;
  }

  get period() {
    return this.configuration.period;
  }

  get report() {
    return this.notices.findLast(({ type }) => type === 'report').body;
  }

  /** Far enough ahead for a span to start at, and on a cycle. */
  get soon() {
    return this.time + 10 * this.period;
  }

  /** Where the iron is, from where it was at power-up. */
  get travel() {
    return this.iron.truePosition.map((place, joint) => place - this.start[joint]);
  }

  get states() {
    return this.servos.map(({ axis }) => axis.state);
  }

  /** Starts a bridge. */
  connect(firstOrder = { configure: this.configuration }) {
    this.line = this.rig.open();
    this.notices = [];
    this.#unfinished = '';
    this.send(firstOrder);
  }

  send(...orders) {
    this.write(orders.map((order) => `${JSON.stringify(order)}\n`).join(''));
  }

  write(text) {
    this.line.write(Buffer.from(text));
    this.#spokeAt = this.#now;
  }

  all(wanted) {
    return this.notices.filter(({ type }) => type === wanted).map(({ body }) => body);
  }

  run(cycles = 1) {
    for (let left = cycles; left > 0;) {
      const stride = Math.min(left, 10);
      left -= stride;
      this.#now += stride * this.period;
      const lines = (this.#unfinished + Buffer.concat(this.line.take().map(({ bytes }) => bytes))).split('\n');
      this.#unfinished = lines.pop();
      for (const [[type, body]] of lines.map((line) => Object.entries(JSON.parse(line, withoutMinusZero)))) {
        this.notices.push({ type, body, cycle: this.bus.frameCycle, isTaken: false });
      }
      if (this.isTalking && this.#now - this.#spokeAt >= ALIVE_SECONDS) this.send('alive');
    }
  }

  until(isDone, what = String(isDone)) {
    const end = this.#now + MAX_SECONDS;
    while (!isDone()) {
      if (this.#now > end)
        throw new Error(`No ${what}. Faults: ${JSON.stringify(this.all('fault'))} ${this.rig.stderr}`);
      this.run(this.bus.cycle > 0 ? 1 : 10);
    }
  }

  /** It throws if a fault has come that was not asked for. */
  untilTime(time) {
    this.run(Math.ceil((time - this.time) / this.period));
    const fault = this.notices.find(({ type, isTaken }) => type === 'fault' && !isTaken)?.body;
    if (fault) throw new Error(`A fault came before ${time} s: ${JSON.stringify(fault)}`);
  }

  /** The body of the first such notice that has not been asked for yet. */
  next(wanted) {
    let [looked, found] = [0];
    this.until(() => {
      for (; !found && looked < this.notices.length; looked++) {
        const notice = this.notices[looked];
        if (notice.type === wanted && !notice.isTaken) found = notice;
      }
      return found;
    }, wanted);
    found.isTaken = true;
    return found.body;
  }

  /** Runs until the bridge has ended, and gives its exit code or signal. */
  ended() {
    this.until(() => !this.rig.isRunning, 'end of the bridge');
    return this.rig.exits.at(-1);
  }
}
