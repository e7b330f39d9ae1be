// The modes in force, and what a line of G-code does. A line is checked as a whole before any of it takes effect.
import { arcOf, chordEnds } from './arcs.js';
import { readWords, Refusal } from './words.js';

const { fround } = Math;
const Z = 2;
const AFTER_END = { motion: 'G1', system: 'G54', plane: 'G17', distance: 'G90', feedMode: 'G94', spindle: 'M5' };
const DWELL_STEP_SECONDS = 0.05;
const isCutting = (motion) => motion === 'G1' || motion === 'G2' || motion === 'G3';

export class Interpreter {
  modes = { ...AFTER_END, motion: 'G0', units: 'G21' };
  coolant = { mist: false, flood: false };
  /** mm a minute. */
  feed = 0;
  speed = 0;
  tool = 0;
  toolLength = 0;
  #board;
  #letters;

  constructor(board) {
    this.#board = board;
    this.#letters = [...'XYZA'.slice(0, board.settings.axes.length)];
    this.position = board.steppers.position;
    /** G92's. */
    this.shift = this.position.map(() => 0);
  }

  workOffset(system = this.modes.system) {
    const stored = this.#board.settings.offsets[system.slice(1)];
    return stored.map((offset, axis) => fround(offset + this.shift[axis] + (axis === Z ? this.toolLength : 0)));
  }

  *jog(text) {
    const board = this.#board;
    const { codes, target, feed } = this.#read(text, true);
    const { once = 'G53' } = codes;
    if (once !== 'G53' || Object.keys(codes).some((group) => !['once', 'distance', 'units'].includes(group))) {
      throw new Refusal(16);
    }
    if (board.settings.isBeyondSoftLimits(target)) throw new Refusal(15);
    yield* board.motion.jog(target, { feed, isFixed: true, spindle: this.modes.spindle, speed: this.speed });
    this.position = target;
  }

  *run(text) {
    const line = this.#read(text, false);
    const { codes, values, modes } = line;
    const board = this.#board;
    this.feed = line.feed;
    this.tool = values.T ?? 0;
    const speed = yield* this.#switchAccessories(line);
    if (codes.once === 'G4') yield* this.#dwell(values.P);
    yield* this.#changeOffsets(line);
    this.modes = modes;
    yield* this.#move(line, { feed: line.feed, isInverse: modes.feedMode === 'G93', spindle: modes.spindle, speed });
    if (codes.flow === undefined || codes.flow === 'M1') return;
    yield* board.motion.finish();
    if (codes.flow === 'M0') return yield* board.supervisor.pause();
    this.modes = { ...modes, ...AFTER_END };
    board.supervisor.restoreOverrides();
    board.accessories.stop();
    this.coolant = { mist: false, flood: false };
    board.reports.offsetDueIn = 0;
    board.say('[MSG:Pgm End]');
  }

  #read(text, isJog) {
    const { codes, values, axisCode } = readWords(text, this.#letters.join(''), this.#board.hasMist);
    const modes = { ...this.modes, ...(isJog && { motion: 'G1', feedMode: 'G94' }) };
    for (const group in modes) modes[group] = codes[group] ?? modes[group];
    const scale = modes.units === 'G20' ? 25.4 : 1;
    const lengths = {};
    for (const letter in values) lengths[letter] = fround(values[letter] * (letter === 'A' ? 1 : scale));
    const given = this.#letters.map((letter) => lengths[letter]);
    const hasAxes = given.some((length) => length !== undefined);
    const isMotion = axisCode ? axisCode === codes.motion : hasAxes;
    const keepsFeed = !isJog && this.modes.feedMode === 'G94';
    const feed = modes.feedMode === 'G93' ? (values.F ?? 0) : (lengths.F ?? (keepsFeed ? this.feed : 0));
    let used = (isJog ? 'NF' : 'NFST') + (axisCode || hasAxes ? 'XYZA' : '');
    const isTimed = modes.feedMode === 'G93' && isMotion && modes.motion !== 'G0' && modes.motion !== 'G80';
    if ((isJog || isTimed) && !('F' in values)) throw new Refusal(22);
    if (codes.once === 'G4' && !('P' in values)) throw new Refusal(28);
    if (codes.once === 'G4') used += 'P';
    if (axisCode === 'G43.1' && given.some((length, axis) => (length !== undefined) !== (axis === Z)))
      throw new Refusal(37);
    if ((axisCode === 'G10' || axisCode === 'G92') && !hasAxes) throw new Refusal(26);
    if (axisCode === 'G10') {
      if (!('P' in values || 'L' in values)) throw new Refusal(28);
      if (values.P >= 7) throw new Refusal(29);
      if (values.L !== 2 && values.L !== 20) throw new Refusal(20);
      used += 'LP';
    }
    if (codes.once === 'G53' && modes.motion !== 'G0' && modes.motion !== 'G1') throw new Refusal(30);
    if (modes.motion === 'G80' && hasAxes) throw new Refusal(31);
    const offset = modes.distance === 'G91' ? this.position : this.workOffset(modes.system);
    const target = given.map((length, axis) =>
      length === undefined ? this.position[axis] : fround(length + (codes.once === 'G53' ? 0 : offset[axis])),
    );
    let arc;
    if (isMotion && modes.motion !== 'G0') {
      if (feed === 0) throw new Refusal(22);
      if (modes.motion !== 'G1' && !hasAxes) throw new Refusal(26);
      if (modes.motion === 'G2' || modes.motion === 'G3') {
        arc = arcOf(this.position, target, lengths, modes);
        used += 'R' in values ? 'R' : 'IJK';
      } else if (modes.motion !== 'G1' && target.every((place, axis) => place === this.position[axis])) {
        throw new Refusal(33);
      }
    }
    if (Object.keys(values).some((letter) => !used.includes(letter))) throw new Refusal(36);
    return { codes, values, modes, given, target, arc, feed, moves: isMotion && hasAxes };
  }

  /** Each change waits for the motion to end, but for a laser's power on a move. Returns the S of this line's move. */
  *#switchAccessories({ codes, values, modes, moves }) {
    const { accessories, motion, settings, supervisor } = this.#board;
    const isLaser = settings.bit(32);
    const speed = values.S ?? this.speed;
    const effective = isLaser && !isCutting(modes.motion) ? 0 : speed;
    const { spindle } = this.modes;
    const changesBeam = isLaser && spindle === 'M3' && isCutting(modes.motion) !== isCutting(this.modes.motion);
    const changesSpeed = spindle !== 'M5' && (speed !== this.speed || changesBeam) && !(isLaser && moves);
    if ((changesSpeed || modes.spindle !== spindle) && supervisor.state !== 'Check') {
      yield* motion.finish();
      accessories.setSpindle(modes.spindle, effective);
    }
    this.speed = speed;
    this.modes.spindle = modes.spindle;
    const coolant = {
      M7: { ...this.coolant, mist: true },
      M8: { ...this.coolant, flood: true },
      M9: { mist: false, flood: false },
    }[codes.coolant];
    if (coolant && (coolant.mist !== this.coolant.mist || coolant.flood !== this.coolant.flood)) {
      yield* motion.finish();
      if (supervisor.state !== 'Check') accessories.setCoolant(coolant);
      this.coolant = coolant;
    }
    return effective;
  }

  /** The board counts whole steps, and looks up only between them. */
  *#dwell(seconds) {
    const { motion, supervisor } = this.#board;
    if (supervisor.state === 'Check') return;
    yield* motion.finish();
    for (let left = Math.ceil(fround(seconds / DWELL_STEP_SECONDS)); left > 0; left--) {
      yield* supervisor.attend();
      yield DWELL_STEP_SECONDS;
    }
  }

  *#changeOffsets({ codes, values, modes, given }) {
    const { motion, reports, settings } = this.#board;
    const { once, toolLength } = codes;
    const isStoring = ['G10', 'G28.1', 'G30.1'].includes(once);
    if (!isStoring && !toolLength && !once?.startsWith('G92') && modes.system === this.modes.system) return;
    yield* motion.finish();
    reports.offsetDueIn = 0;
    if (toolLength) this.toolLength = toolLength === 'G49' ? 0 : given[Z];
    const system = once === 'G10' && values.P >= 1 ? `G${53 + Math.trunc(values.P)}` : modes.system;
    const offset = this.workOffset(system);
    const toRead = (old, axis) =>
      given[axis] === undefined ? old : fround(old + this.position[axis] - offset[axis] - given[axis]);
    if (once === 'G92') this.shift = this.shift.map(toRead);
    if (once === 'G92.1') this.shift = this.shift.map(() => 0);
    if (!isStoring) return;
    settings.writes++;
    const stored = settings.offsets[system.slice(1)];
    if (once !== 'G10') settings.offsets[once.slice(1, 3)] = this.position;
    else settings.offsets[system.slice(1)] = stored.map(values.L === 20 ? toRead : (old, axis) => given[axis] ?? old);
  }

  *#move({ codes, modes, given, target, arc, moves }, traits) {
    const { motion, settings } = this.#board;
    if (codes.once === 'G28' || codes.once === 'G30') {
      const hasAxes = given.some((length) => length !== undefined);
      const stored = settings.offsets[codes.once.slice(1)];
      const end = stored.map((place, axis) => (hasAxes && given[axis] === undefined ? target[axis] : place));
      for (const point of [target, end]) yield* motion.line(point, { ...traits, isRapid: true });
      this.position = end;
    } else if (moves && modes.motion.startsWith('G38')) {
      this.position = yield* motion.probe(target, { ...traits, isFixed: true }, modes.motion);
    } else if (moves) {
      const ends = arc ? chordEnds(this.position, target, arc, settings.values[12]) : [target];
      const feed = traits.feed * (traits.isInverse ? ends.length : 1);
      for (const end of ends) yield* motion.line(end, { ...traits, feed, isRapid: modes.motion === 'G0' });
      this.position = target;
    }
  }
}
