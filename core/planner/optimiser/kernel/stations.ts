// A station is a point of the path that the tool must pass within a radius. It slides along the spline to the nearest
// instant, which keeps its limit smooth however the path is kinked, unless it is anchored to one instant.
import { Ball, BALL_SIZE } from './ball';
import { allocate, greater, LANES, lesser, Numbers, plus, times } from './numbers';
import { changeOf } from './span-block';
import { coefficients, cubicAt, durations, JET, joints, POSITION, rowOf, spans, writePositionRow } from './spline';

/** Keeps a station where it is while the tool is nearly at rest; in radii a span, squared. */
const SLIDING_DAMPING = 0.1;
const MAX_SLIDING_ROUNDS = 8;
/** Sliding ends once a further round would move the tool by less than this, in radii, squared. */
const SLID_ENOUGH = 1e-6;
const NONE = -1.0;

const BEND = changetype<Numbers>(memory.data(8 * LANES, 16));
const CHANGE = changetype<Numbers>(memory.data(8 * LANES, 16));
const COEFFICIENT_CHANGES = changetype<Numbers>(memory.data(8 * 4 * LANES, 16));
const ROW = changetype<Numbers>(memory.data(8 * (4 + JET * LANES), 16));

export let stationCount = 0;
/** On the spline: a span plus a fraction of it. */
export let places: Numbers = changetype<Numbers>(0);
/** 1 or 0. */
export let anchored: Numbers = changetype<Numbers>(0);
/** A vector each, of the joints' positions. */
export let targets: Numbers = changetype<Numbers>(0);
let balls: Numbers = changetype<Numbers>(0);
/** The stations of each span, as linked lists. */
let firstInSpan: Numbers = changetype<Numbers>(0);
let nextInSpan: Numbers = changetype<Numbers>(0);

export function beginStations(capacity: i32): void {
  stationCount = 0;
  places = allocate(capacity);
  anchored = allocate(capacity);
  targets = allocate(LANES * capacity);
  balls = allocate(BALL_SIZE * capacity);
  firstInSpan = allocate(spans);
  nextInSpan = allocate(capacity);
  COEFFICIENT_CHANGES.clear(4 * LANES);
}

function ballOf(station: i32): Ball {
  return changetype<Ball>(balls.from(BALL_SIZE * station));
}

function spanOf(station: i32): i32 {
  return min(spans - 1, places[station] as i32);
}

/** Takes the next station, whose place, anchoring and target are written, if its use is `leastUse` or more. */
export function addStation(radius: f64, toolMetric: Numbers, leastUse: f64): bool {
  const ball = ballOf(stationCount);
  ball.setMetric(toolMetric, radius);
  if (leastUse > 0) slide(stationCount);
  if (leastUse > 0 && ball.use < leastUse) return false;
  stationCount++;
  return true;
}

/** Sets the ball's value and tangent for the station's place, and BEND to the tangent's rate of change. */
function measure(station: i32, ball: Ball): void {
  const span = spanOf(station);
  const fraction = places[station] - span;
  for (let i = 0; i < LANES; i += 2) {
    const cubic = coefficients.from(4 * LANES * span + i);
    const halfBend = plus(cubic.pair(2 * LANES), 3 * fraction, cubic.pair(3 * LANES));
    ball.value.setPair(i, f64x2.sub(cubicAt(cubic, LANES, fraction), targets.pair(LANES * station + i)));
    ball.tangent.setPair(i, plus(cubic.pair(LANES), fraction, f64x2.add(halfBend, cubic.pair(2 * LANES))));
    BEND.setPair(i, times(2, halfBend));
  }
  ball.measuredValue.setProduct(ball.metric, ball.value);
  ball.measuredTangent.setProduct(ball.metric, ball.tangent);
}

/** Finds the nearest instant by Newton's method. */
function slide(station: i32): void {
  const ball = ballOf(station);
  ball.sliding = 0;
  for (let round = 0; ; round++) {
    measure(station, ball);
    if (anchored[station] !== 0) return;
    const slope = ball.measuredValue.dot(ball.tangent);
    const curvature = ball.measuredTangent.dot(ball.tangent) + greater(0, ball.measuredValue.dot(BEND));
    ball.sliding = 1 / (curvature + SLIDING_DAMPING);
    // Written so that a NaN ends the search before it becomes a place.
    if (round === MAX_SLIDING_ROUNDS || !(slope * slope * ball.sliding >= SLID_ENOUGH)) return;

    const span = spanOf(station);
    let fraction = places[station] - span + greater(-0.5, lesser(0.5, -slope * ball.sliding));
    if (fraction < 0) fraction = span > 0 ? greater((fraction * durations[span]) / durations[span - 1], -1) : 0;
    if (fraction > 1) {
      fraction = span + 1 < spans ? lesser(1 + ((fraction - 1) * durations[span]) / durations[span + 1], 2) : 1;
    }
    places[station] = span + fraction;
  }
}

export function slideStations(): void {
  for (let span = 0; span < spans; span++) firstInSpan[span] = NONE;
  for (let station = 0; station < stationCount; station++) {
    slide(station);
    const span = spanOf(station);
    nextInSpan[station] = firstInSpan[span];
    firstInSpan[span] = station;
  }
}

/** Returns the largest use among the span's stations. */
export function pressStations(span: i32, cost: f64): f64 {
  let worst = 0.0;
  for (let station = firstInSpan[span] as i32; station >= 0; station = nextInSpan[station] as i32) {
    const ball = ballOf(station);
    writePositionRow(ROW, span, places[station] - span);
    ball.press(ROW, cost);
    worst = greater(worst, ball.use);
  }
  return worst;
}

export function advanceStations(span: i32, cost: f64, length: f64): void {
  for (let order = 0; order < 4; order++) {
    const row = rowOf(span, POSITION + order);
    for (let joint = 0; joint < joints; joint++) COEFFICIENT_CHANGES[LANES * order + joint] = changeOf(row, joint);
  }
  for (let station = firstInSpan[span] as i32; station >= 0; station = nextInSpan[station] as i32) {
    for (let i = 0; i < LANES; i += 2) {
      CHANGE.setPair(i, cubicAt(COEFFICIENT_CHANGES.from(i), LANES, places[station] - span));
    }
    ballOf(station).advance(CHANGE, cost, length);
  }
}
