// A limit on a vector of the joints, whose length is measured in the tool's space: the feed, or a station's offset.
import { nextDual, START_INSIDE, wallFor } from './barrier';
import { LANES, lesser, Numbers, plus, times } from './numbers';
import { addSpring } from './span-block';
import { joints } from './spline';

const STIFFNESS = changetype<Numbers>(memory.data(8 * LANES * LANES, 16));
const RADIAL = changetype<Numbers>(memory.data(8 * LANES, 16));
const FORCE = changetype<Numbers>(memory.data(8 * LANES, 16));
const WORK = changetype<Numbers>(memory.data(8 * LANES, 16));

/** How many numbers a ball takes. */
export const BALL_SIZE = 4 + 5 * LANES + LANES * LANES;

@unmanaged
export class Ball {
  /** Zero until it is first pressed. */
  dual: f64;
  /** How much of a change along `tangent` is taken up by sliding, over the tangent's squared length. */
  sliding: f64;
  /** The squared length of `inside`. */
  insideSquare: f64;

  @inline get value(): Numbers {
    return changetype<Numbers>(this).from(4);
  }

  @inline get inside(): Numbers {
    return this.value.from(LANES);
  }

  @inline get tangent(): Numbers {
    return this.value.from(2 * LANES);
  }

  /** `metric` times `tangent`. */
  @inline get measuredTangent(): Numbers {
    return this.value.from(3 * LANES);
  }

  /** `metric` times `value`. */
  @inline get measuredValue(): Numbers {
    return this.value.from(4 * LANES);
  }

  /** A vector x lies on the wall where x · metric x is 1. */
  @inline get metric(): Numbers {
    return this.value.from(5 * LANES);
  }

  setMetric(toolMetric: Numbers, radius: f64): void {
    const factor = 1 / (radius * radius);
    for (let i = 0; i < LANES * LANES; i += 2) this.metric.setPair(i, times(factor, toolMetric.pair(i)));
  }

  @inline get use(): f64 {
    return sqrt(this.value.dot(this.measuredValue));
  }

  /** Adds its spring and force on the joints' values in `row`. */
  press(row: Numbers, cost: f64): void {
    const inside = this.inside;
    const along = this.measuredTangent;
    const isNew = this.dual === 0;
    if (isNew) inside.setScaled(lesser(1, START_INSIDE / this.use), this.value);
    RADIAL.setProduct(this.metric, inside);
    this.insideSquare = inside.dot(RADIAL);
    const tightness = 2 / (1 - this.insideSquare);
    if (isNew) this.dual = cost * tightness;

    // The spring is `dual` in every direction, and stiffer along the radius as the wall comes near.
    const dual = this.dual;
    const wallSpring = dual * tightness;
    const push = cost * tightness + wallSpring * (RADIAL.dot(this.value) - this.insideSquare);
    FORCE.setScaled(dual - push, RADIAL);
    FORCE.addScaled(-dual, this.measuredValue);
    FORCE.addScaled(-this.sliding * FORCE.dot(this.tangent), along);
    RADIAL.addScaled(-this.sliding * RADIAL.dot(this.tangent), along);
    const give = dual * this.sliding * (this.sliding * along.dot(this.tangent) - 2);
    for (let joint = 0; joint < joints; joint++) {
      for (let i = 0; i < LANES; i += 2) {
        const even = plus(times(dual, this.metric.pair(LANES * joint + i)), give * along[joint], along.pair(i));
        STIFFNESS.setPair(LANES * joint + i, plus(even, wallSpring * RADIAL[joint], RADIAL.pair(i)));
      }
    }
    addSpring(row, STIFFNESS, FORCE);
  }

  /** Takes `length` of a step that changes the joints' values by `change`, which it uses up. */
  advance(change: Numbers, cost: f64, length: f64): void {
    const inside = this.inside;
    change.addScaled(-this.sliding * change.dot(this.measuredTangent), this.tangent);
    change.addScaled(1, this.value);
    change.addScaled(-1, inside);
    WORK.setProduct(this.metric, change);
    const before = this.insideSquare;
    let outward = length * inside.dot(WORK);
    const reached = before + 2 * outward + length * length * change.dot(WORK);
    const after = lesser(reached, wallFor(before));
    inside.addScaled(length, change);
    if (after < reached) {
      inside.setScaled(sqrt(after / reached), inside);
      // A step along the wall leaves the ball too, which first order does not see.
      outward = (reached - before) / 2;
    }
    this.dual = nextDual(this.dual, cost, length, outward, before, after);
  }
}
