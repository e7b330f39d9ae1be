// The feed spline's control points, raised as far as the joints allow, a window at a time (Erwinski and Ustaszewski,
// eqs. 24 to 27).
//
// Invariant: a window answers for every constraint that its free control points reach, but for those that also hang on
// a control point beyond them. It could not always mend those, and the next window can.
import { findInterval } from '../../../geometry/polyline.ts';
import { AXES } from '../../../geometry/vector.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';
import { FULL_USE, slopesAt, type Axes } from '../karasek/axes.ts';
import { creepSpeed, joltsOf, smoothGeometry, type Check, type Geometry } from '../karasek/checks.ts';
import { DEGREE, factorsAt, RESTING_CONTROLS, type FeedSpline, type Start } from './feed-spline.ts';
import { minimise, randomOf, type Effort } from './particles.ts';

const WINDOW = 50;
const OVERLAP = 10;
const SEED = 20_250_717;
/**
 * The paper's points, 0.5 mm apart, would pass over a small track and crowd a fast one. Here each third of a knot span has
 * one, and gains the worst of its other samples and checks whenever a round leaves that broken.
 */
const PARTS_IN_SPAN = 3;
const SAMPLES_IN_PART = [0.003, 0.33, 0.67, 0.997];
/** Of its fitted value. The feed must stay positive. */
const MIN_CONTROL_SHARE = 0.05;
/** The paper gives no first ρ. This many times one control point's worth leaves the first round free to roam. */
const FIRST_PENALTY = 3;

const FACTORS = 3 * (DEGREE + 1);
const FOR_AXIS = 9;
const STRIDE = FACTORS + AXES.length * FOR_AXIS;

/** Where the constraints may be evaluated, in order along the track. The swarm reads them millions of times. */
interface Points {
  /** The first control point that bears on each. */
  readonly firsts: Int32Array;
  /** For each, the spline's factors, and then each joint's terms of `useAt` over its limits. */
  readonly table: Float64Array;
  /** How much of a row is read: on a flat track the last joint may stand still. */
  readonly width: number;
  /** The use of a limit that each is allowed. */
  readonly allowed: Float64Array;
  /** The points in each part of each span. */
  readonly parts: readonly Int32Array[];
}

function termsOf(geometry: Geometry, period: number, { limits }: Axes): number[] {
  const [along, bend, twist] = geometry.slopes;
  return AXES.flatMap((axis) => {
    const { velocity, acceleration, jerk } = limits[axis];
    const [kinked, jolt] = joltsOf(geometry, axis, period);
    return [
      Math.abs(along[axis]) / velocity,
      ...[bend[axis], along[axis], kinked].map((term) => term / acceleration),
      ...[twist[axis], 3 * bend[axis], along[axis], kinked / period, jolt].map((term) => term / jerk),
    ];
  });
}

function pointsOf(
  track: Spline,
  knots: readonly number[],
  start: Start,
  checks: readonly Check[],
  period: number,
  axes: Axes,
): Points {
  const edges = knots
    .slice(DEGREE, -DEGREE - 1)
    .flatMap((knot, span) =>
      Array.from({ length: PARTS_IN_SPAN }, (_, i) => knot + ((knots[DEGREE + span + 1] - knot) * i) / PARTS_IN_SPAN),
    );
  edges.push(start.seconds);
  const places = edges.slice(1).map((to, i) =>
    SAMPLES_IN_PART.map((share) => {
      const tick = edges[i] + share * (to - edges[i]);
      return { tick, geometry: smoothGeometry(slopesAt(track, track.parameterAt(start.stateAt(tick).position), axes)) };
    }),
  );
  // The shape at a check that is passed this slowly cannot be felt.
  const creep = FULL_USE * creepSpeed(axes, period);
  for (const geometry of checks) {
    const tick = start.tickAt(geometry.length);
    if (start.stateAt(tick).velocity > creep) places[findInterval(edges, tick)].push({ tick, geometry });
  }

  const firsts = new Int32Array(places.reduce((sum, part) => sum + part.length, 0));
  const table = new Float64Array(STRIDE * firsts.length);
  let count = 0;
  const parts = places.map((part) =>
    Int32Array.from(part, ({ tick, geometry }) => {
      const { first, factors } = factorsAt(knots, start, tick);
      firsts[count] = first;
      table.set([...factors, ...termsOf(geometry, period, axes)], STRIDE * count);
      return count++;
    }),
  );
  const isFlat = table.every((term, i) => term === 0 || i % STRIDE < STRIDE - FOR_AXIS);
  const width = isFlat ? STRIDE - FOR_AXIS : STRIDE;
  return { firsts, table, width, allowed: new Float64Array(count).fill(1), parts };
}

/** Three for each point: the worst joint's use of its velocity, acceleration and jerk, less what is allowed. */
function writeConstraints(
  { firsts, table, width, allowed }: Points,
  chosen: Int32Array,
  controls: Float64Array,
  constraints: Float64Array,
): void {
  for (let i = 0; i < chosen.length; i++) {
    const point = chosen[i];
    const first = firsts[point];
    const a = controls[first];
    const b = controls[first + 1];
    const c = controls[first + 2];
    const d = controls[first + 3];
    let at = STRIDE * point;
    const speed = table[at] * a + table[at + 1] * b + table[at + 2] * c + table[at + 3] * d;
    const slope = table[at + 4] * a + table[at + 5] * b + table[at + 6] * c + table[at + 7] * d;
    const curve = table[at + 8] * a + table[at + 9] * b + table[at + 10] * c + table[at + 11] * d;
    const squared = speed * speed;
    const acceleration = speed * slope;
    const jerk = speed * (slope * slope + speed * curve);
    let velocityUse = 0;
    let accelerationUse = 0;
    let jerkUse = 0;
    for (at += FACTORS; at < STRIDE * point + width; at += FOR_AXIS) {
      const moving = table[at] * speed;
      const pulling = Math.abs(table[at + 1] * squared + table[at + 2] * acceleration) + table[at + 3] * speed;
      const smooth = speed * (table[at + 4] * squared + table[at + 5] * acceleration) + table[at + 6] * jerk;
      const jerking = Math.abs(smooth) + table[at + 7] * speed + table[at + 8] * squared;
      if (moving > velocityUse) velocityUse = moving;
      if (pulling > accelerationUse) accelerationUse = pulling;
      if (jerking > jerkUse) jerkUse = jerking;
    }
    constraints[3 * i] = velocityUse - allowed[point];
    constraints[3 * i + 1] = accelerationUse - allowed[point];
    constraints[3 * i + 2] = jerkUse - allowed[point];
  }
}

/** The point of a part that is nearest to breaking a limit, or furthest beyond one. */
function worstOf(points: Points, part: Int32Array, controls: Float64Array): { point: number; constraint: number } {
  const constraints = new Float64Array(3 * part.length);
  writeConstraints(points, part, controls, constraints);
  const worst = constraints.reduce((most, constraint, i) => (constraint > constraints[most] ? i : most), 0);
  return { point: part[Math.floor(worst / 3)], constraint: constraints[worst] };
}

export function optimiseFeed(
  track: Spline,
  fitted: FeedSpline,
  start: Start,
  checks: readonly Check[],
  setting: Setting,
  axes: Axes,
  effort: Effort,
): FeedSpline {
  const { topFeed, period } = setting;
  const points = pointsOf(track, fitted.knots, start, checks, period, axes);
  const controls = fitted.controls.slice();
  const random = randomOf(SEED);
  const end = controls.length - RESTING_CONTROLS;
  // A window's first and last control points stay as they are.
  for (let first = RESTING_CONTROLS, beyond = first; beyond < end; first += WINDOW - OVERLAP) {
    beyond = Math.min(end, first + WINDOW - 2);
    // Span i hangs on the control points from i to i + 3.
    const lastSpan = beyond === end ? Infinity : beyond - DEGREE - 1;
    const parts = points.parts.slice(PARTS_IN_SPAN * Math.max(0, first - DEGREE), PARTS_IN_SPAN * (lastSpan + 1));
    // What the last window left broken hardly hangs on this one, which would give up all its speed to mend it.
    for (const part of first > RESTING_CONTROLS ? parts.slice(0, PARTS_IN_SPAN * DEGREE) : []) {
      const breach = Math.max(0, worstOf(points, part, controls).constraint);
      for (const point of part) points.allowed[point] += breach;
    }
    const watched = new Set(parts.map(([point]) => point));
    let chosen = new Int32Array(0);
    const free = controls.slice(first, beyond);
    const height = free.reduce((sum, control) => sum + control) / (free.length * topFeed);
    const best = minimise(
      {
        start: free,
        lowest: fitted.controls.slice(first, beyond).map((control) => MIN_CONTROL_SHARE * control),
        highest: topFeed,
        penalty: (FIRST_PENALTY * height) / free.length,
        focus(position) {
          controls.set(position, first);
          for (const part of parts) {
            const { point, constraint } = worstOf(points, part, controls);
            if (constraint > FULL_USE - 1) watched.add(point);
          }
          chosen = Int32Array.from(watched);
          return 3 * chosen.length;
        },
        evaluate(position, constraints) {
          let sum = 0;
          for (let i = 0; i < position.length; i++) sum += controls[first + i] = position[i];
          writeConstraints(points, chosen, controls, constraints);
          return 1 - sum / (position.length * topFeed);
        },
      },
      effort,
      random,
    );
    controls.set(best, first);
    // The overlap fades back into the fit, so that the next window does not start on a kink.
    for (let i = first + WINDOW - OVERLAP; i < beyond && beyond < end; i++) {
      const kept = (1 + Math.cos((Math.PI * (i - first - WINDOW + OVERLAP)) / (OVERLAP - 2))) / 2;
      controls[i] = kept * controls[i] + (1 - kept) * fitted.controls[i];
    }
  }
  return { knots: fitted.knots, controls };
}
