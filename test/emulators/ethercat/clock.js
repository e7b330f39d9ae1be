// A device's distributed clock. `time` is true time in seconds; everything else is in the device's own nanoseconds.

/** It steers by counting 9 or 11 ns for a tick of 10. */
const MAX_STEERING = 0.1;

export class DistributedClock {
  offset = 0n;
  delay = 0;
  /** How far it was ahead of the latest time that it was sent. */
  difference = 0;
  #steered = 0;
  #steeredAt = 0;

  /** `drift` is a share: 1e-6 gains a microsecond a second. */
  constructor({ powerUpNanoseconds, drift, bits }) {
    Object.assign(this, { powerUpNanoseconds, bits, rate: 1e9 * (1 + drift) });
  }

  localAt(time) {
    return BigInt.asUintN(this.bits, BigInt(Math.round(this.powerUpNanoseconds + time * this.rate + this.#steered)));
  }

  systemAt(time) {
    return BigInt.asUintN(this.bits, this.localAt(time) + this.offset);
  }

  /** Negative for a system time that has passed. */
  secondsUntil(systemTime, time) {
    return Number(BigInt.asIntN(this.bits, systemTime - this.systemAt(time))) / this.rate;
  }

  /** Only the low 32 bits are compared. */
  steerTowards(lowBits, time) {
    this.difference = (Number(this.systemAt(time) & 0xffffffffn) - this.delay - lowBits) | 0;
    const most = MAX_STEERING * 1e9 * (time - this.#steeredAt);
    this.#steered -= Math.max(-most, Math.min(most, this.difference));
    this.#steeredAt = time;
  }
}
