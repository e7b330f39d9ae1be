// What every device has on top of its slave controller: the state machine from INIT to OP, with its checks.
import { DistributedClock } from './clock.js';
import { SlaveController } from './controller.js';
import { eepromImage } from './eeprom.js';
import { ERROR_FLAG, REGISTER, STATE, STATUS_CODE } from './registers.js';

const STEP_UP_SECONDS = 0.0005;
/** It waits this long in SAFE-OP for what OP needs. */
const OP_TIMEOUT_SECONDS = 2;
const LOWEST_STATE = { mailboxOut: STATE.preOp, mailboxIn: STATE.preOp, outputs: STATE.safeOp, inputs: STATE.safeOp };

/** A kind of device gives `processBytes(role)`, `takeOutputs(bytes)`, `dropOutputs()`, `move(seconds)` and `latch(pulse)`. */
export class Device {
  state = STATE.init;
  statusCode = 0;
  /** Every status code that it has raised. */
  errors = [];
  hasOutputs = false;
  #request;

  /** `layout` lists its sync managers, as `eepromImage` takes them. */
  constructor(options, layout) {
    const { clock } = options;
    Object.assign(this, { options, layout, clock: clock && new DistributedClock(clock) });
    this.eeprom = eepromImage({ ...options, syncManagers: layout });
    this.#powerUp();
  }

  /** Falls back to SAFE-OP, or lower, as its firmware would on an error of its own. */
  leaveOp(statusCode, state = STATE.safeOp) {
    this.#request = undefined;
    this.statusCode = statusCode;
    this.errors.push(statusCode);
    this.#enter(Math.min(this.state, state));
  }

  /** It comes back at once, in INIT and with no address. */
  losePower() {
    this.dropOutputs();
    this.statusCode = 0;
    this.#powerUp();
  }

  stateRequested(value) {
    const wanted = value & 0x0f;
    this.#request = undefined;
    if (value & ERROR_FLAG) this.statusCode = 0;
    else if (this.statusCode !== 0 && wanted > this.state) return;
    if (!Object.values(STATE).includes(wanted)) this.leaveOp(STATUS_CODE.unknownState);
    else if (wanted <= this.state) this.#enter(wanted);
    else if (wanted !== 2 * this.state) this.leaveOp(STATUS_CODE.invalidChange);
    else {
      this.#request = { wanted, time: this.controller.time };
      this.#enter(this.state);
    }
  }

  bufferWritten(manager) {
    if (manager.isMailbox) return;
    this.hasOutputs = true;
    this.takeOutputs(this.controller.memory.subarray(manager.start, manager.start + manager.length));
  }

  /** Its firmware's main loop. */
  runUntil(time) {
    this.controller.time = time;
    if (this.state === STATE.op && this.controller.hasWatchdogExpired(time)) this.watchdogExpired();
    if (!this.#request || time < this.#request.time + STEP_UP_SECONDS) return;
    const { wanted } = this.#request;
    const objection = this.objectionTo(wanted);
    if (!objection) {
      this.#request = undefined;
      this.#enter(wanted);
    } else if (wanted !== STATE.op || time > this.#request.time + OP_TIMEOUT_SECONDS) this.leaveOp(objection);
  }

  watchdogExpired() {
    this.leaveOp(STATUS_CODE.watchdog);
  }

  /** A status code, or 0. */
  objectionTo(state) {
    const { controller } = this;
    if (state === STATE.preOp) {
      return this.#isSetUp('mailboxOut') && this.#isSetUp('mailboxIn') ? 0 : STATUS_CODE.invalidMailbox;
    }
    if (state === STATE.safeOp) {
      if (!this.#isSetUp('outputs')) return STATUS_CODE.invalidOutputs;
      return this.#isSetUp('inputs') ? 0 : STATUS_CODE.invalidInputs;
    }
    if (!this.managerOf('outputs')?.isEnabled) return 0;
    if (!this.hasOutputs) return STATUS_CODE.noValidOutputs;
    return controller.hasWatchdogExpired(controller.time) ? STATUS_CODE.watchdog : 0;
  }

  managerOf(role) {
    return this.controller.syncManagers[this.layout.findIndex((manager) => manager.role === role)];
  }

  #isSetUp(role) {
    const expected = this.layout.find((manager) => manager.role === role);
    if (!expected) return true;
    const { isEnabled, start, length, control } = this.managerOf(role);
    const bytes = role.startsWith('mailbox') ? expected.length : this.processBytes(role);
    if (bytes === 0) return !isEnabled;
    return isEnabled && start === expected.start && length === bytes && (control & 0x0f) === (expected.control & 0x0f);
  }

  #powerUp() {
    const { time = 0 } = this.controller ?? {};
    this.controller = new SlaveController(this, this.eeprom, this.clock, this.options);
    this.controller.time = time;
    this.#request = undefined;
    this.state = STATE.init;
    this.#enter(STATE.init);
  }

  /** After an error it also locks its outputs' sync manager, so that the working counter falls too. */
  #enter(state) {
    const { controller, statusCode } = this;
    if (this.state === STATE.op && state !== STATE.op) this.dropOutputs();
    if (state < STATE.safeOp || statusCode !== 0) this.hasOutputs = false;
    this.state = state;
    this.layout.forEach(({ role }, index) => {
      const manager = controller.syncManagers[index];
      manager.isLocked = state < LOWEST_STATE[role] || (role === 'outputs' && statusCode !== 0);
      if (manager.isLocked) manager.isFull = false;
    });
    controller.memory[REGISTER.status] = state | (statusCode ? ERROR_FLAG : 0);
    controller.memory.writeUInt16LE(statusCode, REGISTER.statusCode);
  }
}
