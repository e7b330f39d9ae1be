// A first guess of the speed along a path, and of how long a span may last at each place. The guess need hold no limit:
// it only places the knots and starts the solver.
import { findInterval, keyVertices } from '../../geometry/polyline.ts';
import { finestTolerance, type ToolPath } from '../../geometry/tool-path.ts';
import type { Profile } from '../../machine/profile.ts';
import { limitsAlong, slopesBetween } from '../limits.ts';
import type { AxisLimits } from '../s-curve.ts';
import { BendGauge } from './bends.ts';

/** The shortest spans, as a share of the time that the jerk takes to cross the tolerance. */
const SHORT_SPAN_SHARE = 0.72;
/** Seconds. However loose the tolerance, the ramps between feeds need spans as short as this. */
const MAX_SHORT_SPAN = 0.015;
/** Each span may be this much longer than its neighbour. */
const SPAN_GROWTH = 0.4;
/** Vertices that shape the path by less than this share of the tolerance are not looked at. */
const DETAIL_SHARE = 0.1;
/** Along a straight, each node lies this many times as far from the nearer end as the last. */
const NODE_GROWTH = 1.5;
const SPANS_PER_FAST_RUN = 14;
/** Above this share of its cruising speed, the tool counts as cruising. */
const AT_SPEED = 0.98;

/** One entry in each list for each node, a place along the path. */
export interface Guess {
  readonly distances: number[];
  readonly times: number[];
  /** How many spans, as a fraction, should lie before it. */
  readonly spanCounts: number[];
  /** Where the tool starts to brake for the end of the path. */
  readonly brakingPlace: number;
}

/** About how long the jerk takes to cross the tolerance: motion has no useful detail that is briefer. */
export function shortSpanTime(profile: Profile, joints: readonly number[], tolerance: number): number {
  const times = joints.map((index) => {
    const { maxJerk, maxAcceleration } = profile.joints[index];
    return Math.max(Math.cbrt((6 * tolerance) / maxJerk), Math.sqrt((2 * tolerance) / maxAcceleration));
  });
  return Math.min(MAX_SHORT_SPAN, SHORT_SPAN_SHARE * Math.min(...times));
}

interface Node {
  readonly distance: number;
  /** Those of the piece that leads to it. */
  readonly limits: AxisLimits;
  readonly feed: number;
  readonly shortSpan: number;
  speed: number;
  spanTime: number;
}

function makeNode(distance: number, limits: AxisLimits, feed: number, shortSpan: number): Node {
  return { distance, limits, feed, shortSpan, speed: limits.velocity, spanTime: Infinity };
}

/** A node at `from`, and at each later vertex that shapes the path or changes its feed or its tolerance. */
function placeKeyNodes(
  path: ToolPath,
  profile: Profile,
  joints: readonly number[],
  from: number,
  finest: number,
): Node[] {
  const { distances, feeds, tolerances } = path;
  const shape = new Set(keyVertices(path, DETAIL_SHARE * finest));
  const gauge = new BendGauge(path, profile);
  const nodes: Node[] = [];
  let shortSpan = 0;
  let shortSpanTolerance = NaN;

  for (let start = findInterval(distances, from), end = start + 1; end < distances.length; end++) {
    const feed = feeds[start];
    const tolerance = tolerances[start];
    const isLast = end === feeds.length;
    if (!isLast && !shape.has(end) && feeds[end] === feed && Math.abs(tolerances[end] / tolerance - 1) < 0.1) continue;
    if (tolerance !== shortSpanTolerance) shortSpan = shortSpanTime(profile, joints, (shortSpanTolerance = tolerance));
    const limits = limitsAlong(profile, slopesBetween(path, start, end), feed);

    if (nodes.length === 0) nodes.push({ ...makeNode(from, limits, feed, shortSpan), spanTime: shortSpan });
    else {
      const corner = nodes[nodes.length - 1];
      const bends = gauge.measure(
        corner.distance,
        Math.min(corner.speed, limits.velocity),
        tolerance,
        corner.shortSpan,
      );
      corner.speed = bends.speed;
      corner.spanTime =
        feed === corner.feed
          ? Math.max(corner.shortSpan, bends.smoothLength / bends.speed)
          : Math.min(corner.shortSpan, shortSpan);
    }
    nodes.push(makeNode(distances[end], limits, feed, shortSpan));
    start = end;
  }
  return nodes;
}

/** Adds nodes along each long piece, closest together at its ends, where the speed changes fastest. */
function fillStraights(keys: readonly Node[], finest: number): Node[] {
  const nodes = [keys[0]];
  for (let i = 1; i < keys.length; i++) {
    const { distance: end, limits, feed, shortSpan } = keys[i];
    const start = keys[i - 1].distance;
    const offsetsFrom = (key: number): number[] => {
      const isAtEnd = key === 0 || key === keys.length - 1;
      const nearest = isAtEnd ? Math.min(finest, end - start) / 4 : Math.max(finest, (keys[key].speed * shortSpan) / 4);
      const offsets: number[] = [];
      for (let offset = nearest; offset < 0.45 * (end - start); offset *= NODE_GROWTH) offsets.push(offset);
      return offsets;
    };
    for (const offset of offsetsFrom(i - 1)) nodes.push(makeNode(start + offset, limits, feed, shortSpan));
    for (const offset of offsetsFrom(i).reverse()) nodes.push(makeNode(end - offset, limits, feed, shortSpan));
    nodes.push(keys[i]);
  }
  return nodes;
}

/** The speed that can be gained over `gap`: as from rest by jerk alone, or by acceleration, whichever is less. */
function speedAfter(speed: number, gap: number, { acceleration, jerk }: AxisLimits): number {
  const byJerk = Math.cbrt((speed * Math.sqrt(speed) + gap * Math.sqrt(4.5 * jerk)) ** 2);
  return Math.min(byJerk, Math.sqrt(speed * speed + 2 * acceleration * gap));
}

/** Spans at the ends of a run take their neighbours' lower feed, so a short, fast run needs enough to have a middle. */
function resolveFastRuns(nodes: readonly Node[], times: readonly number[]): void {
  for (let first = 0, last = 1; last < nodes.length; first = last++) {
    const { feed, shortSpan } = nodes[last];
    while (nodes[last + 1]?.feed === feed) last++;
    const seconds = times[last] - times[first];
    const lowestNeighbour = Math.min(nodes[first].feed, nodes[last + 1]?.feed ?? Infinity);
    const secondsIfSlow = (nodes[last].distance - nodes[first].distance) / lowestNeighbour;
    if (secondsIfSlow < seconds + shortSpan / 2) continue;
    const spanTime = seconds / SPANS_PER_FAST_RUN;
    for (let i = first; i <= last && spanTime < shortSpan; i++)
      nodes[i].spanTime = Math.min(nodes[i].spanTime, spanTime);
  }
}

/** Guesses the motion from `from`, at `startSpeed`, to rest at the end. `path` is in joint space. */
export function guessMotion(
  path: ToolPath,
  profile: Profile,
  joints: readonly number[],
  from: number,
  startSpeed: number,
): Guess {
  const finest = finestTolerance(path);
  const nodes = fillStraights(placeKeyNodes(path, profile, joints, from, finest), finest);
  const last = nodes.length - 1;
  const gapBefore = (i: number): number => nodes[i].distance - nodes[i - 1].distance;

  nodes[0].speed = startSpeed;
  for (let i = 1; i <= last; i++) {
    if (nodes[i].speed <= nodes[i - 1].speed) continue;
    nodes[i].speed = Math.min(nodes[i].speed, speedAfter(nodes[i - 1].speed, gapBefore(i), nodes[i].limits));
  }
  nodes[last].speed = 0;
  let braking = last;
  for (let i = last - 1; i > 0; i--) {
    if (nodes[i].speed <= nodes[i + 1].speed) continue;
    const allowed = speedAfter(nodes[i + 1].speed, gapBefore(i + 1), nodes[i + 1].limits);
    if (braking === i + 1 && allowed < nodes[i].speed) braking = i;
    nodes[i].speed = Math.min(nodes[i].speed, allowed);
  }

  const times = [0];
  for (let i = 1; i <= last; i++) times.push(times[i - 1] + (2 * gapBefore(i)) / (nodes[i - 1].speed + nodes[i].speed));

  // Spans are short wherever the speed changes, and grow steadily away from there.
  for (const node of nodes)
    if (node.speed < AT_SPEED * node.limits.velocity) node.spanTime = Math.min(node.spanTime, node.shortSpan);
  resolveFastRuns(nodes, times);
  const grow = (i: number, neighbour: number): void => {
    const grown = nodes[neighbour].spanTime + SPAN_GROWTH * Math.abs(times[i] - times[neighbour]);
    nodes[i].spanTime = Math.min(nodes[i].spanTime, grown);
  };
  for (let i = 1; i <= last; i++) grow(i, i - 1);
  for (let i = last - 1; i >= 0; i--) grow(i, i + 1);
  const spanCounts = [0];
  for (let i = 1; i <= last; i++) {
    spanCounts.push(spanCounts[i - 1] + (2 * (times[i] - times[i - 1])) / (nodes[i - 1].spanTime + nodes[i].spanTime));
  }
  return {
    distances: nodes.map((node) => node.distance),
    times,
    spanCounts,
    brakingPlace: nodes[braking - 1].distance,
  };
}
