/** It changes speed at a steady rate. Speeds are signed shares of the most. */
export class Spindle {
  isStalled = false;
  #target = 0;
  #reachedAt = -Infinity;
  #rate = 0;

  constructor(spinUpSeconds) {
    this.spinUpSeconds = spinUpSeconds;
  }

  /** Returns the seconds until it is there. */
  aimAt(target, time) {
    const speed = this.#target - this.#rate * Math.max(0, this.#reachedAt - time);
    const seconds = Math.abs(target - speed) * this.spinUpSeconds;
    this.#rate = seconds > 0 ? (target - speed) / seconds : 0;
    this.#target = target;
    this.#reachedAt = time + seconds;
    return seconds;
  }

  isAtSpeed(time) {
    return this.#target !== 0 && !this.isStalled && time >= this.#reachedAt;
  }
}
