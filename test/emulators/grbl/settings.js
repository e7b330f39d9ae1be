// What a board keeps without power: its numbered settings, its start-up blocks and its stored offsets.
import { isEndless, slidesOf } from '../../../core/machine/slides.ts';
import { Refusal } from './words.js';

const DECIMAL_KEYS = [11, 12, 24, 25, 27];
const SWITCH_KEYS = [4, 5, 6, 13, 20, 21, 32];
const DELIVERED = { 0: 10, 1: 25, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0, 10: 1, 13: 0, 21: 0, 26: 250, 27: 1, 31: 0 };
const STEPS_PER_MM = 250;
/** In grblHAL's $22. */
const [LOCKED_UNTIL_HOMED_BIT, ZERO_AT_HOME_BIT] = [2, 3];

function settingsFor(profile, slides) {
  const homings = profile.homeSwitches === false ? [] : slides.map((slide) => slide.homing);
  const slowest = (speed, delivered) =>
    homings.some(Boolean) ? 60 * Math.min(...homings.map((homing) => homing?.[speed] ?? Infinity)) : delivered;
  const values = {
    ...DELIVERED,
    11: profile.connection?.junctionDeviation ?? 0.01,
    12: profile.connection?.arcTolerance ?? 0.002,
    22: +homings.some(Boolean),
    23: homings.reduce((mask, homing, axis) => mask | (+(homing?.towards === 'min') << axis), 0),
    24: slowest('latchSpeed', 25),
    25: slowest('seekSpeed', 500),
    30: profile.laser?.fullPowerS ?? profile.spindle?.maxRpm ?? 1000,
    32: +(profile.laser !== undefined),
  };
  slides.forEach((slide, axis) => {
    const switchPosition = homings[axis]?.switchPosition ?? slide.min;
    values[100 + axis] = STEPS_PER_MM;
    values[110 + axis] = 60 * profile.joints[axis].maxVelocity;
    values[120 + axis] = profile.joints[axis].maxAcceleration;
    values[130 + axis] = isEndless(slide)
      ? 360
      : Math.max(slide.max, switchPosition) - Math.min(slide.min, switchPosition);
  });
  return values;
}

export class Settings {
  /** Of G54 to G59, G28 and G30. */
  offsets;
  /** How often any of this has been written. */
  writes = 0;
  #firmware;
  #slides;

  constructor(profile, firmware, { N0 = '', N1 = '', G54, ...given } = {}) {
    this.#firmware = firmware;
    this.#slides = slidesOf(profile).slice(0, firmware.mostAxes);
    this.axes = this.#slides.map((_, axis) => axis);
    this.values = { ...settingsFor(profile, this.#slides), ...given };
    this.values[20] ??= +(this.bit(22) && this.axes.every((axis) => this.#allowsProfile(axis)));
    this.startUpBlocks = [N0, N1];
    const zero = () => this.axes.map(() => 0);
    this.offsets = Object.fromEntries([54, 55, 56, 57, 58, 59, 28, 30].map((code) => [code, zero()]));
    if (G54) this.offsets[54] = this.axes.map((axis) => G54[axis] ?? 0);
  }

  get isLockedUntilHomed() {
    return this.#firmware.name === 'grblHAL' && this.bit(22) && this.bit(22, LOCKED_UNTIL_HOMED_BIT);
  }

  /** Z first, then X and Y together, then an A that has a switch. */
  get homingCycles() {
    return [[2], [0, 1], ...(this.#slides[3]?.homing ? [[3]] : [])];
  }

  bit(key, bit = 0) {
    return ((this.values[key] >> bit) & 1) === 1;
  }

  ofAxes(firstKey) {
    return this.axes.map((axis) => this.values[firstKey + axis]);
  }

  signTowardsSwitch(axis) {
    return this.bit(23, axis) ? -1 : 1;
  }

  /** Where homing ends, the pull-off away from the switch. FluidNC's file is taken to agree with the profile. */
  homedPosition(axis) {
    const pullOff = this.signTowardsSwitch(axis) * this.values[27];
    if (this.#firmware.name === 'FluidNC') return (this.#slides[axis].homing?.switchPosition ?? 0) - pullOff;
    if (this.#isZeroAtHome) return 0;
    return (this.bit(23, axis) ? -this.values[130 + axis] : 0) - pullOff;
  }

  /** What the soft limits allow, as `[min, max]`. */
  range(axis) {
    if (isEndless(this.#slides[axis])) return [-Infinity, Infinity];
    const travel = Math.fround(this.values[130 + axis]);
    const margin = this.#firmware.name === 'grblHAL' && this.bit(21) ? this.values[27] : 0;
    if (this.#firmware.name !== 'FluidNC' && !this.#isZeroAtHome) return [margin - travel, -margin];
    const [home, reach] = [this.homedPosition(axis), travel - 2 * margin];
    return this.bit(23, axis) ? [home, home + reach] : [home - reach, home];
  }

  isBeyondSoftLimits(target) {
    return this.bit(20) && target.some((place, axis) => place < this.range(axis)[0] || place > this.range(axis)[1]);
  }

  listing() {
    return Object.entries(this.values)
      .filter(([key]) => this.#firmware.listedSettings?.(Number(key)) ?? true)
      .map(([key, value]) => `$${key}=${value.toFixed(key >= 100 || DECIMAL_KEYS.includes(Number(key)) ? 3 : 0)}`);
  }

  write(key, value) {
    if (value < 0) throw new Refusal(4);
    if (!(key in this.values) || (this.#firmware.listedSettings && key !== 10)) throw new Refusal(3);
    if (key === 0 && value < 3) throw new Refusal(6);
    if (key === 20 && value >= 1 && !this.bit(22)) throw new Refusal(10);
    const isSwitch = SWITCH_KEYS.includes(key) || (key === 22 && this.#firmware.name === 'grbl');
    const isDecimal = key >= 100 || DECIMAL_KEYS.includes(key);
    this.values[key] = isSwitch ? +(value >= 1) : isDecimal ? value : Math.trunc(value);
    if (!this.bit(22)) this.values[20] = 0;
    this.writes++;
  }

  get #isZeroAtHome() {
    return this.#firmware.build.includes('Z') || (this.#firmware.name === 'grblHAL' && this.bit(22, ZERO_AT_HOME_BIT));
  }

  #allowsProfile(axis) {
    const slide = this.#slides[axis];
    if (!slide.homing) return isEndless(slide);
    const shift =
      slide.homing.switchPosition - this.signTowardsSwitch(axis) * this.values[27] - this.homedPosition(axis);
    const [min, max] = this.range(axis);
    return slide.min - shift >= min - 1e-4 && slide.max - shift <= max + 1e-4;
  }
}
