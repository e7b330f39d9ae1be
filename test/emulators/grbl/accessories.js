// The spindle's or the laser's output, and the coolant.

const PWM_STEPS = 255;

export class Accessories {
  /** There is no enable pin: the spindle is on while this is above 0. */
  duty = 0;
  isReversed = false;
  /** As reported. */
  rpm = 0;
  coolant = { mist: false, flood: false };
  #board;

  constructor(board) {
    this.#board = board;
  }

  setSpindle(code, speed) {
    if (code !== 'M5') this.isReversed = code === 'M4';
    this.duty = this.dutyAlong({ spindle: code, speed }, 0);
    this.#board.reports.overridesDueIn = 0;
  }

  setCoolant(coolant) {
    this.coolant = coolant;
    this.#board.reports.overridesDueIn = 0;
  }

  stop() {
    this.setSpindle('M5', 0);
    this.setCoolant({ mist: false, flood: false });
  }

  /** A laser under M4 follows the share of the programmed feed that the tool has. */
  dutyAlong(traits, feedShare) {
    const { settings, supervisor } = this.#board;
    const { 30: most, 31: least } = settings.values;
    const asked = traits.spindle === 'M5' ? 0 : (traits.speed * supervisor.overrides.spindle) / 100;
    const rpm = asked * (this.#followsFeed(traits) ? feedShare : 1);
    this.rpm = rpm === 0 ? 0 : Math.max(least, Math.min(most, rpm));
    return rpm === 0 ? 0 : (1 + Math.floor(((this.rpm - least) * (PWM_STEPS - 1)) / (most - least))) / PWM_STEPS;
  }

  /** Under M3 the beam stays on. */
  cameToRest(traits) {
    if (this.#followsFeed(traits)) this.duty = 0;
  }

  #followsFeed({ spindle }) {
    return spindle === 'M4' && this.#board.settings.bit(32);
  }
}
