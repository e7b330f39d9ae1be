// A line of devices on one cable, in true time. It also stands in for the master's timer: it says when each frame passes.
import { HOP_SECONDS } from './controller.js';
import { COMMAND, datagramsOf, HEADER_BYTES, passThrough } from './datagrams.js';

const SET_UP_FRAME_SECONDS = 100e-6;
/** Of a frame without process data, once SYNC0 is on. */
const EXTRA_FRAME_SECONDS = 10e-6;
/** A frame with process data passes this share of a period after SYNC0. */
const FRAME_PHASE = 0.25;
/** The iron's step while there is no SYNC0. */
const FREE_STEP_SECONDS = 0.001;
const SHORTEST_FRAME_BYTES = 60;

/** What the bridge in lock-step takes for no reply. */
function lostReplyTo(frame) {
  const reply = Buffer.alloc(SHORTEST_FRAME_BYTES);
  frame.copy(reply, 0, 0, HEADER_BYTES);
  reply[6] |= 2;
  reply.writeUInt16LE(0x1000, 14);
  return reply;
}

const isCyclic = (datagrams) => datagrams.some(({ command }) => command === COMMAND.LRW);

export class Bus {
  /** How many SYNC0 pulses there have been. */
  cycle = 0;
  /** The cycle in which the latest frame with process data passed. */
  frameCycle = 0;
  frames = 0;
  /** Set it to a list to have `{ time, bytes }` of every frame added, either way. */
  capture;
  /** Called after each of the iron's steps. */
  onStep;
  #steppedAt;
  #passedAt;
  #cyclicPassedAt = -Infinity;
  #pulses;
  #reachable;
  #isPulled = false;
  #faults = { toDrop: 0, repliesToDrop: 0, stale: undefined, stalledUntil: -Infinity };
  #lastReply;

  /** `moved` is called when the motors have, before any input is read. */
  constructor(devices, time, moved = () => {}) {
    Object.assign(this, { devices, time, moved });
    this.#steppedAt = this.#passedAt = time;
    this.#reachable = devices;
  }

  /** The next so many frames reach no device. */
  dropFrames(count) {
    this.#faults.toDrop = count;
  }

  /** The devices take the next so many, but the replies are lost. */
  dropReplies(count) {
    this.#faults.repliesToDrop = count;
  }

  /** The next reply is the one before. `isDisguised` gives it the new frame's address and indexes. */
  repeatReply({ isDisguised = false } = {}) {
    this.#faults.stale = { isDisguised };
  }

  /** The host sleeps through so many cycles. */
  stall(cycles) {
    this.#faults.stalledUntil = this.#cyclicPassedAt + (cycles + 0.5) * this.#periodSeconds();
  }

  /** The cable into this device, so that the one before it sends the frames back. */
  unplug(device) {
    if (device === 0) this.#isPulled = true;
    else this.#reachable = this.devices.slice(0, device);
  }

  plugIn() {
    this.#isPulled = false;
    this.#reachable = this.devices;
  }

  /** When a frame that the master has ready will pass. */
  dueTime(frame) {
    const earliest = Math.max(this.time, this.#faults.stalledUntil);
    const pulses = this.#currentPulses();
    if (!pulses) return Math.max(earliest, this.#passedAt + SET_UP_FRAME_SECONDS);
    const soonest = Math.max(earliest, this.#passedAt + EXTRA_FRAME_SECONDS);
    if (!isCyclic(datagramsOf(frame))) return soonest;
    const period = this.#periodSeconds();
    const slot = this.#nextPulseTime() + FRAME_PHASE * period;
    const after = Math.max(soonest - 1e-8, this.#cyclicPassedAt + period / 2);
    return Math.max(soonest, slot + period * Math.ceil((after - slot) / period));
  }

  /** Returns the reply, which is always a frame. */
  pass(frame, time = this.dueTime(frame)) {
    this.runUntil(time);
    this.frames++;
    this.capture?.push({ time, bytes: Buffer.from(frame) });
    const datagrams = datagramsOf(frame);
    this.#passedAt = time;
    if (isCyclic(datagrams)) [this.#cyclicPassedAt, this.frameCycle] = [time, this.cycle];
    const faults = this.#faults;
    if (this.#isPulled || this.#reachable.length === 0 || faults.toDrop-- > 0) return lostReplyTo(frame);
    let reply = this.#goRound(frame, datagrams, time);
    if (faults.repliesToDrop-- > 0) return lostReplyTo(frame);
    if (faults.stale) reply = this.#staleReply(reply, datagrams);
    this.#lastReply = reply;
    this.capture?.push({ time: time + 2 * HOP_SECONDS * this.#reachable.length, bytes: reply });
    return reply;
  }

  runUntil(time) {
    for (;;) {
      const pulses = this.#currentPulses();
      const pulseTime = pulses ? this.#nextPulseTime() : Infinity;
      const isPulse = pulseTime <= this.#steppedAt + FREE_STEP_SECONDS + this.#periodSeconds();
      const next = isPulse ? Math.max(pulseTime, this.#steppedAt + 1e-9) : this.#steppedAt + FREE_STEP_SECONDS;
      if (next > time) break;
      this.#step(next, isPulse ? pulses : undefined);
    }
    this.time = Math.max(this.time, time);
  }

  #goRound(frame, datagrams, time) {
    const reply = Buffer.allocUnsafe(Math.max(frame.length, SHORTEST_FRAME_BYTES)).fill(0);
    frame.copy(reply);
    reply[6] |= 2;
    this.#reachable.forEach((device, place, { length }) => {
      device.runUntil(time + place * HOP_SECONDS);
      device.controller.devicesBehind = length - 1 - place;
      for (const datagram of datagrams) passThrough(device.controller, reply, datagram);
    });
    return reply;
  }

  #staleReply(fresh, datagrams) {
    const reply = Buffer.from(this.#lastReply);
    if (this.#faults.stale.isDisguised) {
      fresh.copy(reply, 0, 0, HEADER_BYTES);
      for (const { at } of datagrams) reply[at + 1] = fresh[at + 1];
    }
    this.#faults.stale = undefined;
    return reply;
  }

  /** The first device with SYNC0 on sets the beat, and each servo checks its own against that. */
  #currentPulses() {
    const leader = this.devices.find(({ controller: { sync } }) => sync?.period > 0 && !sync.wasMissed);
    const sync = leader?.controller.sync;
    if (sync === this.#pulses?.sync) return this.#pulses;
    this.#pulses = leader && { sync, clock: leader.clock, systemTime: sync.start };
    // A leader that takes over from another has been pulsing for some time.
    const secondsLate = leader ? -leader.clock.secondsUntil(sync.start, this.#steppedAt + 1e-5) : 0;
    if (secondsLate > 0)
      this.#pulses.systemTime += BigInt(Math.ceil(secondsLate / this.#periodSeconds()) * sync.period);
    return this.#pulses;
  }

  #periodSeconds() {
    return this.#pulses ? this.#pulses.sync.period / this.#pulses.clock.rate : 0;
  }

  #nextPulseTime() {
    const { clock, systemTime } = this.#pulses;
    return this.#steppedAt + clock.secondsUntil(systemTime, this.#steppedAt);
  }

  #step(time, pulses) {
    const seconds = time - this.#steppedAt;
    const pulse = pulses && { time, cycle: ++this.cycle, systemTime: pulses.systemTime, period: pulses.sync.period };
    if (pulses) pulses.systemTime += BigInt(pulses.sync.period);
    this.time = Math.max(this.time, (this.#steppedAt = time));
    for (const device of this.devices) {
      device.runUntil(time);
      device.move(seconds);
    }
    this.moved();
    for (const device of this.devices) device.latch(pulse);
    this.onStep?.();
  }
}
