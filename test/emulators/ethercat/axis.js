// The CiA 402 side of a servo drive: its power state machine, and cyclic synchronous position.
import { Homing } from './homing.js';
import { Motor } from './motor.js';
import { MODE } from './servo-objects.js';
import { TouchProbe } from './touch-probe.js';

export const FAULT_CODE = { overcurrent: 0x2310, communication: 0x8100, followingError: 0x8611, targetJump: 0x8612 };

const STATE_BITS = {
  notReady: 0x00,
  switchOnDisabled: 0x40,
  ready: 0x21,
  switchedOn: 0x33,
  enabled: 0x37,
  quickStop: 0x17,
  faultReaction: 0x1f,
  fault: 0x08,
};
const [REMOTE, FOLLOWS_TARGET, FOLLOWING_ERROR] = [0x0200, 0x1000, 0x2000];
const FAULT_RESET = 0x80;
const STAYS_IN_QUICK_STOP = 6;

/** For each state, where each command leads. */
const TRANSITIONS = {
  switchOnDisabled: { shutdown: 'ready' },
  ready: { switchOn: 'switchedOn', enable: 'switchedOn', disable: 'switchOnDisabled', quickStop: 'switchOnDisabled' },
  switchedOn: { enable: 'enabled', shutdown: 'ready', disable: 'switchOnDisabled', quickStop: 'switchOnDisabled' },
  enabled: { switchOn: 'switchedOn', shutdown: 'ready', disable: 'switchOnDisabled', quickStop: 'quickStop' },
  quickStop: { disable: 'switchOnDisabled' },
};

function commandOf(controlword) {
  if (!(controlword & 0x02)) return 'disable';
  if (!(controlword & 0x04)) return 'quickStop';
  if (!(controlword & 0x01)) return 'shutdown';
  return controlword & 0x08 ? 'enable' : 'switchOn';
}

export class Axis {
  state = 'notReady';
  /** Every fault code that it has raised. */
  faults = [];
  /** While set, a fault cannot be reset. */
  isFaultLasting = false;
  isTorqueOff = false;
  /** The speed, in counts a second, at which it last lost its torque. */
  speedWhenDisabled = 0;
  #controlword = 0;
  #resetAsked = false;
  #waited = { state: 0, mode: 0 };
  #secondsBehind = 0;
  #cyclesSinceTarget = 1;
  #cyclesBeforeTarget = 1;

  constructor(objects, signals, options, onFaultCode) {
    Object.assign(this, { objects, signals, options, onFaultCode, countsAtPowerUp: options.countsAtPowerUp });
    this.motor = new Motor(options);
    this.homing = new Homing(this);
    this.touchProbe = new TouchProbe(this);
  }

  get hasTorque() {
    return this.state === 'enabled' || this.state === 'quickStop' || this.state === 'faultReaction';
  }

  /** As the bus has it: 32 bits, which wrap. */
  countsAt(position) {
    return (Math.round(position) + this.countsAtPowerUp) | 0;
  }

  /** The motor's position nearest to its demand that has these counts. */
  positionOf(counts) {
    const near = Math.round(this.motor.demand);
    return near + ((counts - this.countsAt(near)) | 0);
  }

  fail(code) {
    if (this.state === 'fault' || this.state === 'faultReaction') return;
    this.faults.push(code);
    this.#setFaultCode(code);
    this.#enter(this.hasTorque ? 'faultReaction' : 'fault');
  }

  /** At SYNC0, with the outputs that came since the one before, if `isFresh`. */
  obey(isFresh) {
    const { controlword, mode, activeMode } = this.objects;
    if (controlword.value & ~this.#controlword & FAULT_RESET) this.#resetAsked = true;
    this.#controlword = controlword.value;
    const next = this.#nextState();
    const isSlow = next === 'enabled' || this.state === 'fault' || this.state === 'notReady';
    if (this.#isDue('state', next !== undefined, isSlow)) {
      if (this.state === 'fault') this.#setFaultCode(0);
      this.#enter(next);
    }
    if (this.#isDue('mode', mode.value !== activeMode.value, true)) {
      activeMode.value = mode.value;
      this.homing.abandon();
    }
    if (this.#followsTarget) {
      const step = Math.abs(this.positionOf(this.objects.target.value) - this.motor.demand);
      // A frame that was held up has an old target, so the frame after it may make up for the gap.
      const cycles = Math.max(this.#cyclesSinceTarget, this.#cyclesBeforeTarget);
      if (step > this.options.maxSpeed * this.periodSeconds * cycles + 1) this.fail(FAULT_CODE.targetJump);
    }
    if (isFresh) this.#cyclesBeforeTarget = this.#cyclesSinceTarget;
    this.#cyclesSinceTarget = isFresh ? 1 : this.#cyclesSinceTarget + 1;
  }

  move(seconds) {
    const { motor, objects } = this;
    if (this.isTorqueOff && this.hasTorque) this.#enter(this.state === 'faultReaction' ? 'fault' : 'switchOnDisabled');
    if (!this.hasTorque) return motor.coast(seconds);
    if (this.state !== 'enabled') return this.#stop(seconds);
    if (this.#followsTarget) motor.follow(this.positionOf(objects.target.value), seconds);
    else if (objects.activeMode.value === MODE.homing) this.homing.step(this.#controlword, seconds);
    else motor.follow(motor.demand, seconds);
    const isBehind = Math.abs(motor.demand - motor.position) > objects.followingWindow.value;
    this.#secondsBehind = isBehind ? this.#secondsBehind + seconds : 0;
    if (1000 * this.#secondsBehind > objects.followingMilliseconds.value) this.fail(FAULT_CODE.followingError);
  }

  /** Brings the objects that the bus reads up to date. */
  latch() {
    const { motor, objects, options } = this;
    this.touchProbe.latch();
    objects.position.value = this.countsAt(motor.position);
    objects.velocity.value = Math.round(motor.velocity) | 0;
    if (options.measuresFollowingError) objects.followingError.value = Math.round(motor.demand - motor.position) | 0;
    const isBehind = objects.faultCode.value === FAULT_CODE.followingError;
    const cyclicBits =
      (this.#followsTarget && options.confirmsFollowing ? FOLLOWS_TARGET : 0) | (isBehind ? FOLLOWING_ERROR : 0);
    const modeBits = objects.activeMode.value === MODE.homing ? this.homing.statusBits : cyclicBits;
    objects.statusword.value = STATE_BITS[this.state] | REMOTE | modeBits;
  }

  get #followsTarget() {
    return this.state === 'enabled' && this.objects.activeMode.value === MODE.cyclicPosition;
  }

  #nextState() {
    if (this.state === 'notReady') return 'switchOnDisabled';
    if (this.state === 'fault') {
      if (this.isFaultLasting) this.#resetAsked = false;
      return this.#resetAsked ? 'switchOnDisabled' : undefined;
    }
    if (this.isTorqueOff || this.#controlword & FAULT_RESET) return undefined;
    const next = TRANSITIONS[this.state]?.[commandOf(this.#controlword)];
    return next === 'quickStop' && !this.options.hasQuickStop ? undefined : next;
  }

  #isDue(what, isWanted, isSlow) {
    const isDue = isWanted && (!isSlow || this.#waited[what] >= this.options.reactionCycles);
    this.#waited[what] = isWanted && !isDue ? this.#waited[what] + 1 : 0;
    return isDue;
  }

  #stop(seconds) {
    const { motor, objects } = this;
    const hasStopped = motor.rampTo(0, objects.quickStopDeceleration.value, seconds);
    if (!hasStopped || Math.abs(motor.position - motor.previousPosition) > 0.01) return;
    if (this.state === 'faultReaction') this.#enter('fault');
    else if (objects.quickStopOption.value !== STAYS_IN_QUICK_STOP) this.#enter('switchOnDisabled');
  }

  #enter(state) {
    const hadTorque = this.hasTorque;
    this.state = state;
    this.#resetAsked = false;
    this.#secondsBehind = 0;
    this.homing.abandon();
    if (hadTorque && !this.hasTorque) this.speedWhenDisabled = Math.abs(this.motor.velocity);
  }

  #setFaultCode(code) {
    this.objects.faultCode.value = code;
    this.onFaultCode(code);
  }
}
