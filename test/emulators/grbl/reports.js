// What the board says of itself.
import { PROBE_BIT } from './iron.js';

const BUSY_STATES = ['Home', 'Run', 'Hold', 'Jog', 'Door'];

export class Reports {
  /** How many status reports go by until one carries these. */
  offsetDueIn = 0;
  overridesDueIn = 0;
  #board;

  constructor(board) {
    this.#board = board;
  }

  status() {
    const { settings, supervisor, steppers, interpreter, accessories, planner, firmware, freeBytes } = this.#board;
    const isBusy = BUSY_STATES.includes(supervisor.state);
    const offset = interpreter.workOffset();
    const position = steppers.position.map((place, axis) => place - (settings.bit(10) ? 0 : offset[axis]));
    const fields = [this.#state(), `${settings.bit(10) ? 'M' : 'W'}Pos:${this.#lengths(position)}`];
    if (settings.bit(10, 1)) fields.push(`Bf:${firmware.plannerBlocks - planner.blocks.length},${freeBytes}`);
    fields.push(`FS:${this.#feed(isBusy ? 60 * steppers.speed : 0)},${accessories.rpm.toFixed(0)}`);
    const pins = this.#pins();
    if (pins) fields.push(`Pn:${pins}`);
    if (this.offsetDueIn-- === 0) {
      this.offsetDueIn = isBusy ? 29 : 9;
      this.overridesDueIn ||= 1;
      fields.push(`WCO:${this.#lengths(offset)}`);
    }
    if (this.overridesDueIn-- === 0) {
      this.overridesDueIn = isBusy ? 19 : 9;
      const { duty, isReversed, coolant } = accessories;
      const active = (duty > 0 ? 'SC'[+isReversed] : '') + (coolant.flood ? 'F' : '') + (coolant.mist ? 'M' : '');
      fields.push(`Ov:${Object.values(supervisor.overrides)}`, ...(active ? [`A:${active}`] : []));
    }
    return `<${fields.join('|')}>`;
  }

  probe() {
    const { motion, steppers } = this.#board;
    return `[PRB:${this.#lengths(steppers.positionOf(motion.lastProbe.counts))}:${+motion.lastProbe.isTripped}]`;
  }

  offsets() {
    const { settings, interpreter } = this.#board;
    return [
      ...[54, 55, 56, 57, 58, 59, 28, 30].map((code) => `[G${code}:${this.#lengths(settings.offsets[code])}]`),
      `[G92:${this.#lengths(interpreter.shift)}]`,
      `[TLO:${this.#lengths([interpreter.toolLength])}]`,
      this.probe(),
    ];
  }

  modes() {
    const { modes, coolant, tool, feed, speed } = this.#board.interpreter;
    const codes = ['motion', 'system', 'plane', 'units', 'distance', 'feedMode', 'spindle'].map(
      (group) => modes[group],
    );
    const cooling = [coolant.mist && 'M7', coolant.flood && 'M8'].filter(Boolean).join(' ') || 'M9';
    return `[GC:${codes.join(' ')} ${cooling} T${tool} F${this.#feed(feed)} S${speed.toFixed(0)}]`;
  }

  #state() {
    const { state, isHeld, isRestoring, isDoorAjar } = this.#board.supervisor;
    if (state === 'Hold') return `Hold:${+!isHeld}`;
    return state === 'Door' ? `Door:${isRestoring ? 3 : isHeld ? +isDoorAjar : 2}` : state;
  }

  #pins() {
    const { iron, settings, firmware, hasDoor } = this.#board;
    const { emergencyStop, door, hold, start } = iron.pressed;
    const letters = [
      iron.contacts & PROBE_BIT && 'P',
      ...settings.axes.map((axis) => (iron.contacts >> axis) & 1 && 'XYZA'[axis]),
      door && hasDoor && 'D',
      emergencyStop && (firmware.hasEmergencyStop ? 'E' : 'R'),
      (hold || (door && !hasDoor)) && 'H',
      start && 'S',
    ];
    return letters.filter(Boolean).join('');
  }

  #lengths(lengths) {
    const isInches = this.#board.settings.bit(13);
    return lengths
      .map((length, axis) => (isInches && axis < 3 ? (length / 25.4).toFixed(4) : length.toFixed(3)))
      .join();
  }

  #feed(feed) {
    return this.#board.settings.bit(13) ? (feed / 25.4).toFixed(1) : feed.toFixed(0);
  }
}
