// The limit on the tool's speed: a ball around each span's point of the velocity's hull.
import { Ball, BALL_SIZE } from './ball';
import { boundShare } from './joint-limits';
import { allocate, LANES, lesser, Numbers } from './numbers';
import { changeOf } from './span-block';
import { jetOf, joints, rowOf, spans, VELOCITY_HULL } from './spline';

const CHANGE = changetype<Numbers>(memory.data(8 * LANES, 16));
let balls: Numbers = changetype<Numbers>(0);
/** mm/s; Infinity for none. */
let feeds: Numbers = changetype<Numbers>(0);

export function beginFeeds(): void {
  balls = allocate(BALL_SIZE * spans);
  feeds = allocate(spans);
  for (let span = 0; span < spans; span++) feeds[span] = Infinity;
  CHANGE.clear(LANES);
}

function ballOf(span: i32): Ball {
  return changetype<Ball>(balls.from(BALL_SIZE * span));
}

function measure(span: i32): f64 {
  const ball = ballOf(span);
  for (let joint = 0; joint < joints; joint++) ball.value[joint] = jetOf(rowOf(span, VELOCITY_HULL), joint)[0];
  ball.measuredValue.setProduct(ball.metric, ball.value);
  return ball.use;
}

/** Never raises a span's feed. Returns whether the span holds it now. */
export function lowerFeed(span: i32, feed: f64, toolMetric: Numbers): bool {
  const least = lesser(feeds[span], feed);
  if (least === Infinity) return true;
  feeds[span] = least;
  const ball = ballOf(span);
  CHANGE.setProduct(ball.metric, ball.inside);
  const before = CHANGE.dot(ball.inside);
  ball.setMetric(toolMetric, least * boundShare(span));
  // The point inside keeps its distance from the wall.
  CHANGE.setProduct(ball.metric, ball.inside);
  if (before > 0) ball.inside.setScaled(sqrt(before / CHANGE.dot(ball.inside)), ball.inside);
  return measure(span) * boundShare(span) <= 1;
}

/** Returns the use. */
export function pressFeed(span: i32, cost: f64): f64 {
  if (feeds[span] === Infinity) return 0;
  const use = measure(span);
  ballOf(span).press(rowOf(span, VELOCITY_HULL), cost);
  return use;
}

export function advanceFeed(span: i32, cost: f64, length: f64): void {
  if (feeds[span] === Infinity) return;
  for (let joint = 0; joint < joints; joint++) CHANGE[joint] = changeOf(rowOf(span, VELOCITY_HULL), joint);
  ballOf(span).advance(CHANGE, cost, length);
}
