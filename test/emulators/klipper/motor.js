// A stepper driver and its motor, which know only their pins.
import { Tmc2209 } from './tmc2209.js';
import { wireOf } from './wiring.js';

export class Motor {
  /** Signed, of the edges that moved it. */
  steps = 0;
  /** Edges that came while it had no power. */
  ignoredSteps = 0;
  /** How far the slide is above the motor, within half the backlash either way. */
  play = 0;
  #isStepActive = false;

  constructor(wiring, position, backlash, dutyOf) {
    const { joint, motor = 'first', step, dir, enable, stepsPerUnit, microsteps = 16, tmc } = wiring;
    Object.assign(this, { joint, motor, stepsPerUnit, microsteps, position, backlash, dutyOf });
    [this.step, this.dir, this.enable] = [step, dir, enable].map(wireOf);
    if (!tmc) return;
    this.tmc = new Tmc2209(tmc.address ?? 0);
    this.uart = { rxPin: wireOf(tmc.uart).pin, txPin: wireOf(tmc.tx ?? tmc.uart).pin };
  }

  get isEnabled() {
    return (!this.enable || this.dutyOf(this.enable) > 0) && (this.tmc?.isDriving ?? true);
  }

  get slidePosition() {
    return this.position + this.play;
  }

  /** Returns how far it has moved. */
  stepPinChanged() {
    const { tmc } = this;
    const wasActive = this.#isStepActive;
    this.#isStepActive = this.dutyOf(this.step) > 0;
    if (this.#isStepActive === wasActive || (wasActive && !tmc?.stepsOnBothEdges)) return 0;
    if (!this.isEnabled) {
      this.ignoredSteps++;
      return 0;
    }
    const sign = this.dutyOf(this.dir) > 0 === (tmc?.isReversed ?? false) ? -1 : 1;
    const distance = (sign * (tmc ? this.microsteps / tmc.microsteps : 1)) / this.stepsPerUnit;
    this.steps += sign;
    this.position += distance;
    this.play = Math.max(-this.backlash / 2, Math.min(this.backlash / 2, this.play - distance));
    return distance;
  }
}
