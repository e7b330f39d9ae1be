// The blocks that wait for the motors, in whole steps. Speeds are mm a second.
//
// Invariant: the tool can come to rest by the end of the last block, without passing a junction faster than it allows.

const MIN_SPEED = 1 / 60;
const STRAIGHT_COSINE = 0.999999;

/** The most along `direction` that keeps each axis within its own limit. */
const along = (limits, direction) => Math.min(...direction.map((share, axis) => limits[axis] / Math.abs(share)));

export class Planner {
  blocks = [];
  /** Where the last block ends, in steps. */
  end;
  #settings;
  #overrides;
  #exitSpeed;

  constructor(settings, overrides, end) {
    this.#settings = settings;
    this.#overrides = overrides;
    this.end = end;
  }

  /** False if it rounds to no step. `traits` are `{ feed, isRapid, isInverse, isFixed, spindle, speed }`. */
  add(target, traits) {
    const settings = this.#settings;
    const perMm = settings.ofAxes(100);
    const end = target.map((place, axis) => Math.sign(place) * Math.round(Math.abs(Math.fround(place * perMm[axis]))));
    const steps = end.map((count, axis) => count - this.end[axis]);
    const length = Math.hypot(...steps.map((count, axis) => count / perMm[axis]));
    if (length === 0) return false;
    const direction = steps.map((count, axis) => count / perMm[axis] / length);
    const topSpeed = along(settings.ofAxes(110), direction) / 60;
    const previous = this.blocks.at(-1);
    this.blocks.push({
      traits,
      steps,
      stepsMade: steps.map(() => 0),
      stepsPerMm: Math.max(...steps.map(Math.abs)) / length,
      length,
      left: length,
      direction,
      topSpeed,
      programmedSpeed: traits.isRapid ? topSpeed : (traits.feed * (traits.isInverse ? length : 1)) / 60,
      acceleration: along(settings.ofAxes(120), direction),
      junctionSpeed: previous ? this.#junctionSpeed(previous.direction, direction) : 0,
    });
    this.end = end;
    this.replan();
    return true;
  }

  dropFirst() {
    this.blocks.shift();
    this.replan();
  }

  replan() {
    this.#exitSpeed = undefined;
  }

  speedOf({ traits, programmedSpeed, topSpeed }) {
    const percent = traits.isRapid ? this.#overrides.rapid : traits.isFixed ? 100 : this.#overrides.feed;
    return Math.max(MIN_SPEED, Math.min(topSpeed, (programmedSpeed * percent) / 100));
  }

  /** The most at the end of the first block. */
  get exitSpeed() {
    return (this.#exitSpeed ??= this.blocks.reduceRight((exit, block, index) => {
      if (index === 0) return exit;
      const stoppable = Math.sqrt(exit ** 2 + 2 * block.acceleration * block.length);
      return Math.min(stoppable, block.junctionSpeed, this.speedOf(block), this.speedOf(this.blocks[index - 1]));
    }, 0));
  }

  /** As on a circle that touches both lines and passes the corner at the distance $11. */
  #junctionSpeed(before, after) {
    const cosine = before.reduce((sum, share, axis) => sum + share * after[axis], 0);
    if (Math.abs(cosine) > STRAIGHT_COSINE) return cosine > 0 ? Infinity : 0;
    const change = after.map((share, axis) => share - before[axis]);
    const acceleration = along(this.#settings.ofAxes(120), change) * Math.hypot(...change);
    const halfCosine = Math.sqrt((1 + cosine) / 2);
    return Math.sqrt((acceleration * this.#settings.values[11] * halfCosine) / (1 - halfCosine));
  }
}
