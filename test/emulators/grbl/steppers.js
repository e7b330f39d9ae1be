// From blocks to steps. Motion is cut into segments ahead of the motors, and nothing changes a segment once it is cut: so
// a hold or an override acts up to 50 ms late, and a block leaves the planner before the tool has reached its end.

const SEGMENT_SECONDS = 0.01;
const MAX_SEGMENTS = 5;
const MIN_STEPS_A_SEGMENT = 1.25;
const TINY = 1e-9;

/** The fastest way over `length` from `speed`, as `[endSpeed, seconds]` for each ramp. */
function rampsOf(speed, top, exit, acceleration, length) {
  const brakedTo = Math.sqrt(Math.max(0, speed ** 2 - 2 * acceleration * length));
  if (top === 0 || brakedTo >= exit + TINY) return [[brakedTo, (speed - brakedTo) / acceleration]];
  const end = Math.min(exit, Math.sqrt(speed ** 2 + 2 * acceleration * length));
  const peak = Math.min(top, Math.sqrt(acceleration * length + (speed ** 2 + end ** 2) / 2));
  const level = length - (Math.abs(peak ** 2 - speed ** 2) + peak ** 2 - end ** 2) / (2 * acceleration);
  return [
    [peak, Math.abs(peak - speed) / acceleration],
    [peak, Math.max(0, level) / peak],
    [end, Math.max(0, peak - end) / acceleration],
  ];
}

function follow(ramps, speed, mostSeconds) {
  const run = { speed, seconds: 0, length: 0, isOver: true };
  for (const [endSpeed, seconds] of ramps) {
    const taken = Math.min(seconds, mostSeconds - run.seconds);
    const reached = taken === seconds ? endSpeed : run.speed + ((endSpeed - run.speed) * taken) / seconds;
    run.length += (taken * (run.speed + reached)) / 2;
    run.seconds += taken;
    run.speed = reached;
    if (taken < seconds - TINY) return { ...run, isOver: false };
  }
  return run;
}

export class Steppers {
  /** At the end of the last segment. */
  speed = 0;
  isBraking = false;
  /** A bit for each axis whose steps are counted but not made, as in homing. */
  locked = 0;
  #board;
  #segments = [];
  /** Of the first segment. Undefined at rest. */
  #startedAt;

  constructor(board) {
    this.#board = board;
    this.counts = board.settings.axes.map(() => 0);
  }

  get position() {
    return this.positionOf(this.counts);
  }

  get isRunning() {
    return this.#startedAt !== undefined;
  }

  get segmentEnd() {
    return this.isRunning ? this.#startedAt + this.#segments[0].seconds : Infinity;
  }

  positionOf(counts) {
    return counts.map((count, axis) => Math.fround(count / this.#board.settings.values[100 + axis]));
  }

  start() {
    this.isBraking = false;
    this.cutAhead();
    if (!this.isRunning) this.#begin();
  }

  /** At once, whatever the speed. */
  drop() {
    this.#segments = [];
    this.#startedAt = undefined;
    this.speed = this.locked = 0;
    this.isBraking = false;
  }

  cutAhead() {
    const { planner, accessories, firmware } = this.#board;
    const { leastStepRate, mostStepRate } = firmware;
    while (this.#segments.length < MAX_SEGMENTS && planner.blocks.length > 0 && !(this.isBraking && this.speed === 0)) {
      const [block] = planner.blocks;
      const top = this.isBraking ? 0 : planner.speedOf(block);
      const ramps = rampsOf(this.speed, top, planner.exitSpeed, block.acceleration, block.left);
      let run = follow(ramps, this.speed, SEGMENT_SECONDS);
      while (!run.isOver && run.length * block.stepsPerMm < MIN_STEPS_A_SEGMENT) {
        run = follow(ramps, this.speed, run.seconds + SEGMENT_SECONDS);
      }
      const from = 1 - block.left / block.length;
      block.left = block.left - run.length < TINY || (run.isOver && top > 0) ? 0 : block.left - run.length;
      this.speed = run.speed;
      const steps = run.length * block.stepsPerMm;
      const seconds = Math.max(TINY, steps / mostStepRate, Math.min(run.seconds, steps / leastStepRate || 0));
      const isTooFast = steps / mostStepRate > run.seconds;
      const duty = accessories.dutyAlong(block.traits, run.speed / block.programmedSpeed);
      this.#segments.push({ block, from, to: 1 - block.left / block.length, seconds, duty, isTooFast });
      if (block.left === 0) planner.dropFirst();
    }
  }

  /** Up to `time`, which is within the segment, or to the step that changes an input. Returns the time reached. */
  advance(since, time, watchesInputs) {
    if (!this.isRunning) return time;
    const { iron } = this.#board;
    const changesAt = (instant) => iron.contactsAfter(this.#unlocked(this.#stepsDue(instant))) !== iron.contacts;
    if (watchesInputs && changesAt(time)) {
      for (let before = since; time - before > 1e-6;) {
        const middle = (before + time) / 2;
        if (changesAt(middle)) time = middle;
        else before = middle;
      }
    }
    const steps = this.#stepsDue(time);
    steps.forEach((count, axis) => {
      this.#segments[0].block.stepsMade[axis] += count;
      this.counts[axis] += count;
    });
    iron.move(this.#unlocked(steps));
    return time;
  }

  /** Call at `segmentEnd`. */
  endSegment() {
    const { block } = this.#segments.shift();
    this.#begin();
    if (!this.isRunning) this.#board.accessories.cameToRest(block.traits);
  }

  #begin() {
    const board = this.#board;
    this.#startedAt = this.#segments.length > 0 ? board.time : undefined;
    if (!this.isRunning) return board.supervisor.ranOut();
    const [{ duty, seconds, isTooFast }] = this.#segments;
    board.accessories.duty = duty;
    if (isTooFast) board.freeze(seconds);
  }

  #stepsDue(time) {
    const [{ block, from, to, seconds }] = this.#segments;
    const share = time >= this.segmentEnd ? to : from + ((to - from) * (time - this.#startedAt)) / seconds;
    return block.steps.map((count, axis) => Math.round(share * count) - block.stepsMade[axis]);
  }

  #unlocked(steps) {
    return this.locked === 0 ? steps : steps.map((count, axis) => ((this.locked >> axis) & 1 ? 0 : count));
  }
}
