// A servo drive on the bus: its mailbox, its PDOs, and its demands on the distributed clock.
import { Axis, FAULT_CODE } from './axis.js';
import { Device } from './device.js';
import { Mailbox } from './mailbox.js';
import { STATE, STATUS_CODE } from './registers.js';
import { HOMING_METHOD, servoObjects } from './servo-objects.js';

export const SERVO_IDENTITY = { vendor: 0x0fa1, product: 0x0402 };

/** Speeds and accelerations are in counts and seconds. */
const DEFAULTS = {
  ...SERVO_IDENTITY,
  revision: 1,
  name: 'Emulated servo',
  /** Objects that it lacks. */
  without: [],
  countsAtPowerUp: 0,
  lagSeconds: 0.0005,
  /** A target that asks for more is a fault. */
  maxSpeed: 1e6,
  quickStopDeceleration: 1e7,
  coastingDeceleration: 1e6,
  homing: { method: HOMING_METHOD.here, seekSpeed: 0, latchSpeed: 0, acceleration: 1e6 },
  /** How long it takes to enable, to reset a fault, to change its mode and to start homing. */
  reactionCycles: 2,
  /** A cycle with no frame counts 3, and one with a frame takes 1 off. 0 leaves it to the watchdog. */
  syncErrorLimit: 0,
  /** How long it takes to answer an SDO. */
  mailboxSeconds: 0,
  outputMask: 0xffffffff,
  outputControl: 0x64,
  isProbeWired: true,
  /** Simpler drives lack these: statusword bit 12 in cyclic position mode, a true 0x60F4, and quick stop. */
  confirmsFollowing: true,
  measuresFollowingError: true,
  hasQuickStop: true,
  /** If not, it holds its place, enabled, when it leaves OP. */
  faultsWithoutBus: true,
  /** If not, it takes any PDO entry, and objects only on the way to SAFE-OP. */
  checksEachEntry: true,
};

const SHORTEST_PERIOD_NANOSECONDS = 125_000;
/** Between its SYNC0 and that of the others. */
const SYNC_WINDOW_SECONDS = 50e-6;
const PULSES_TO_LOCK = 3;

export class Servo extends Device {
  /**
   * For each SYNC0 in OP with a new frame: `{ cycle, target, position, controlword, mode, velocityOffset, state }`.
   * `target` and `position` are in counts from power-up, and do not wrap. `state` is the one in which it took the target.
   */
  received = [];
  /** Frames in OP that were overwritten before any SYNC0 took them. */
  overwrittenFrames = 0;
  #mapped = { outputs: [], inputs: [] };
  #newOutputs;
  #hasHadFrame = false;
  #lockedPulses = 0;
  #syncErrors = 0;

  constructor(given, signals) {
    const options = { ...DEFAULTS, ...given };
    super(options, [
      { role: 'mailboxOut', start: 0x1000, length: 128, control: 0x26 },
      { role: 'mailboxIn', start: 0x1080, length: 128, control: 0x22 },
      { role: 'outputs', start: 0x1100, length: 10, control: options.outputControl },
      { role: 'inputs', start: 0x1400, length: 10, control: 0x20 },
    ]);
    Object.assign(this, servoObjects(options), { signals });
    this.mailbox = new Mailbox(this, this.dictionary);
    this.axis = new Axis(this.objects, signals, options, (code) => this.mailbox.sendEmergency(code));
    this.motor = this.axis.motor;
  }

  outputAt(bit) {
    return ((this.objects.outputs.value & this.objects.outputMask.value) >>> bit) & 1;
  }

  /** NaN, which fits no sync manager, for a mapping that it cannot carry. */
  processBytes(role) {
    this.#mapped[role] = this.dictionary.mapped(role);
    if (this.#mapped[role].some((entry) => entry?.pdo !== role || entry.isHidden)) return NaN;
    return this.#mapped[role].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  objectionTo(state) {
    const objection = super.objectionTo(state);
    if (objection || state === STATE.preOp) return objection;
    if (state === STATE.op) return this.#lockedPulses >= PULSES_TO_LOCK ? 0 : STATUS_CODE.noSync;
    const { sync } = this.controller;
    if (!sync) return STATUS_CODE.invalidSync;
    const { periodValue, periodExponent } = this.objects;
    const isOther = !periodValue.isHidden && periodValue.value * 10 ** (9 + periodExponent.value) !== sync.period;
    this.axis.periodSeconds = sync.period / 1e9;
    return isOther || sync.period < SHORTEST_PERIOD_NANOSECONDS ? STATUS_CODE.invalidSyncPeriod : 0;
  }

  runUntil(time) {
    super.runUntil(time);
    this.mailbox.runUntil(time);
  }

  takeOutputs(bytes) {
    this.#hasHadFrame = true;
    if (this.state !== STATE.op) return;
    if (this.#newOutputs) this.overwrittenFrames++;
    this.#newOutputs = bytes;
  }

  dropOutputs() {
    const { controlword, outputs, probeFunction } = this.objects;
    if (this.options.faultsWithoutBus) {
      if (this.axis.hasTorque) this.axis.fail(FAULT_CODE.communication);
      controlword.value = 0;
    }
    outputs.value = probeFunction.value = this.#syncErrors = 0;
    this.#newOutputs = undefined;
  }

  move(seconds) {
    this.axis.move(seconds);
  }

  /** `pulse` is the bus's SYNC0, if it has one. */
  latch(pulse) {
    this.#checkSync(pulse);
    this.#hasHadFrame = false;
    this.axis.latch();
    if (this.state >= STATE.safeOp) this.#writeInputs();
    const bytes = this.#newOutputs;
    this.#newOutputs = undefined;
    if (bytes) this.#readOutputs(bytes);
    this.axis.obey(bytes !== undefined);
    if (bytes) this.#record(pulse.cycle);
  }

  #checkSync(pulse) {
    const { sync } = this.controller;
    const isLocked =
      pulse !== undefined &&
      sync?.period === pulse.period &&
      !sync.wasMissed &&
      pulse.systemTime >= sync.start &&
      (pulse.systemTime - sync.start) % BigInt(sync.period) === 0n &&
      Math.abs(this.clock.secondsUntil(pulse.systemTime, pulse.time)) <= SYNC_WINDOW_SECONDS;
    this.#lockedPulses = isLocked ? this.#lockedPulses + 1 : 0;
    if (this.state !== STATE.op) return;
    if (!isLocked) return this.leaveOp(STATUS_CODE.clockUnlocked);
    this.#syncErrors = this.#hasHadFrame ? Math.max(0, this.#syncErrors - 1) : this.#syncErrors + 3;
    const limit = this.objects.syncErrorLimit.value;
    if (limit > 0 && this.#syncErrors > limit) this.leaveOp(STATUS_CODE.synchronisation);
  }

  #writeInputs() {
    const { memory } = this.controller;
    let at = this.layout[3].start;
    for (const entry of this.#mapped.inputs) {
      if (entry === this.objects.inputs) entry.value = this.signals.inputBits();
      for (let byte = 0; byte < entry.bytes; byte++) memory[at++] = entry.value >> (8 * byte);
    }
  }

  #readOutputs(bytes) {
    let at = 0;
    for (const entry of this.#mapped.outputs) {
      entry.value = entry.isSigned ? bytes.readIntLE(at, entry.bytes) : bytes.readUIntLE(at, entry.bytes);
      at += entry.bytes;
    }
  }

  /** The frame passed in the cycle that this SYNC0 ends. */
  #record(cycle) {
    const { axis, objects } = this;
    this.received.push({
      cycle: cycle - 1,
      target: axis.positionOf(objects.target.value),
      position: Math.round(this.motor.position),
      controlword: objects.controlword.value,
      mode: objects.mode.value,
      velocityOffset: objects.velocityOffset.value,
      state: axis.state,
    });
  }
}
