// Lines, jogs, probing and homing, as the main program waits for them.
import { PROBE_BIT } from './iron.js';
import { Planner } from './planner.js';

const SEARCH_SHARE = 1.5;
const LATCH_PULL_OFFS = 5;

export class Motion {
  /** While a probe is armed, the state of its contact that trips it. */
  awaitedContact;
  #board;

  constructor(board) {
    this.#board = board;
    this.lastProbe = { counts: board.settings.axes.map(() => 0), isTripped: false };
  }

  /** What is left of the blocks is gone, and the next one starts where the tool is. */
  flush() {
    const board = this.#board;
    board.steppers.drop();
    board.planner = new Planner(board.settings, board.supervisor.overrides, [...board.steppers.counts]);
  }

  *line(target, traits) {
    const board = this.#board;
    const { supervisor, settings, firmware } = board;
    if (settings.isBeyondSoftLimits(target)) yield* supervisor.stopForSoftLimit();
    if (supervisor.state === 'Check') return;
    yield* supervisor.attend();
    const hasRoom = () => board.planner.blocks.length < firmware.plannerBlocks;
    if (!hasRoom()) yield* supervisor.runUntil(hasRoom);
    yield firmware.blockSeconds;
    if (board.planner.add(target, traits)) board.counts.blocks++;
    else if (settings.bit(32) && traits.spindle === 'M3') {
      // A move without a step has no segment to carry its power.
      yield* this.finish();
      board.accessories.setSpindle('M3', traits.speed);
    }
  }

  *jog(target, traits) {
    const board = this.#board;
    yield* this.line(target, traits);
    if (board.supervisor.state !== 'Idle' || board.planner.blocks.length === 0) return;
    board.supervisor.state = 'Jog';
    board.steppers.start();
  }

  *finish() {
    const board = this.#board;
    yield* board.supervisor.runUntil(() => board.planner.blocks.length === 0 && board.supervisor.state !== 'Run');
  }

  /** Returns where the tool is afterwards. */
  *probe(target, traits, code) {
    const board = this.#board;
    const { supervisor, steppers } = board;
    if (supervisor.state === 'Check') return target;
    yield* this.finish();
    const awaited = code === 'G38.2' || code === 'G38.3';
    this.lastProbe.isTripped = false;
    if (this.#isTouching === awaited) {
      yield* supervisor.raise(4);
      return steppers.position;
    }
    yield* this.line(target, traits);
    this.awaitedContact = awaited;
    supervisor.requests.add('start');
    yield* supervisor.waitUntil(() => supervisor.state === 'Idle');
    const isTripped = this.awaitedContact === undefined;
    this.awaitedContact = undefined;
    this.lastProbe.isTripped = isTripped;
    if (!isTripped && (code === 'G38.2' || code === 'G38.4')) yield* supervisor.raise(5);
    else if (!isTripped) this.lastProbe.counts = [...steppers.counts];
    this.flush();
    yield supervisor.restSeconds;
    board.say(board.reports.probe());
    return isTripped ? steppers.position : target;
  }

  /** Call after each step that may have changed the contact. */
  watchProbe() {
    if (this.awaitedContact !== this.#isTouching) return;
    this.awaitedContact = undefined;
    this.lastProbe.counts = [...this.#board.steppers.counts];
    this.#board.supervisor.requests.add('cancel');
  }

  *home() {
    const board = this.#board;
    const { settings, supervisor, steppers } = board;
    const { 24: latchFeed, 25: seekFeed, 27: pullOff } = settings.values;
    for (const axes of settings.homingCycles) {
      const travel = Math.max(...axes.map((axis) => settings.values[130 + axis]));
      yield* this.#homingMove(axes, SEARCH_SHARE * travel, seekFeed);
      yield* this.#homingMove(axes, -pullOff, seekFeed);
      yield* this.#homingMove(axes, LATCH_PULL_OFFS * pullOff, latchFeed);
      yield* this.#homingMove(axes, -pullOff, seekFeed);
      for (const axis of axes)
        steppers.counts[axis] = Math.round(settings.homedPosition(axis) * settings.values[100 + axis]);
    }
    yield* supervisor.attend();
    this.flush();
    board.interpreter.position = steppers.position;
    board.isHomed = true;
    supervisor.state = 'Idle';
    yield supervisor.restSeconds;
  }

  /** Towards the switches if `length` is positive, where each axis stops dead at its own. */
  *#homingMove(axes, length, feed) {
    const board = this.#board;
    const { settings, supervisor, steppers, iron } = board;
    const { requests } = supervisor;
    const mask = axes.reduce((bits, axis) => bits | (1 << axis), 0);
    for (const axis of axes) steppers.counts[axis] = 0;
    this.flush();
    const target = steppers.position.map((place, axis) =>
      axes.includes(axis) ? length * settings.signTowardsSwitch(axis) : place,
    );
    board.planner.add(target, { feed: feed * Math.sqrt(axes.length), isFixed: true, spindle: 'M5' });
    steppers.start();
    for (; ; yield) {
      if (length > 0) steppers.locked |= iron.contacts & mask;
      steppers.cutAhead();
      if (board.firmware.reportsWhileHoming && requests.delete('query')) board.say(board.reports.status());
      const isOver = requests.delete('ranOut');
      const failure = isOver
        ? length > 0
          ? 9
          : iron.contacts & mask && 8
        : requests.has('door')
          ? 7
          : requests.has('reset') && 6;
      if (failure) {
        supervisor.reset();
        yield* supervisor.raise(failure);
      }
      if (isOver || steppers.locked === mask) break;
    }
    this.flush();
    yield settings.values[26] / 1000;
  }

  get #isTouching() {
    return (this.#board.iron.contacts & PROBE_BIT) !== 0;
  }
}
