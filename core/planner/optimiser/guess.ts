// A first guess of the speed along a path, and of how long a span may last at each place. The guess need hold no limit:
// it only places the knots and starts the solver.
import { endOf, findInterval, keyVertices, startOf, writePointAt } from '../../geometry/polyline.ts';
import { leastBetween, type ToolPath } from '../../geometry/tool-path.ts';
import type { Profile } from '../../machine/profile.ts';
import { limitsAlong, slopesBetween } from '../limits.ts';
import type { AxisLimits } from '../s-curve.ts';

/** The shortest spans, as a share of the time that the jerk takes to cross the tolerance. */
const SHORT_SPAN_SHARE = 0.72;
/** Each span may be this much longer than its neighbour. */
const SPAN_GROWTH = 0.3;
/** A long span may cover path whose fourth difference is this many tolerances, and that turns by this many radians. */
const MAX_ROUGHNESS = 2;
const MAX_SPAN_TURN = 0.1;
/** How many tolerances the tool can take off the path's second and third differences by cutting inside. */
const ABSORBED_SECOND = 1.5;
const ABSORBED_THIRD = 3;
/** Vertices that shape the path by less than this share of the tolerance are not looked at. */
const DETAIL_SHARE = 0.1;
/** Each scale at which a bend is measured, and each gap between nodes on a straight, is this much above the last. */
const SCALE_STEP = 1.5;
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
  return SHORT_SPAN_SHARE * Math.min(...times);
}

interface Node {
  readonly distance: number;
  /** Those of the piece that leads to it. */
  readonly limits: AxisLimits;
  readonly feed: number;
  readonly shortSpan: number;
  /** What the feed and the joints' velocities allow. */
  readonly cruise: number;
  speed: number;
  spanTime: number;
}

class Survey {
  private readonly path: ToolPath;
  private readonly profile: Profile;
  /** The points two steps and one step behind a place, the place, and one and two steps ahead. */
  private readonly stencil = new Float64Array(15);

  constructor(path: ToolPath, profile: Profile) {
    this.path = path;
    this.profile = profile;
  }

  /** Lowers a node's speed and span time to suit the bends around it, as differences at ever larger steps show them. */
  measureBends(node: Node, tolerance: number): void {
    const { stencil } = this;
    const length = endOf(this.path) - startOf(this.path);
    writePointAt(this.path, node.distance, stencil, 6);
    let smoothStep = 0;
    let isSmooth = true;
    for (let step = tolerance; 2 * step < length; step *= SCALE_STEP) {
      if (!isSmooth && step > 5 * node.shortSpan * node.speed) break;
      for (const i of [0, 1, 3, 4]) this.writeMirrored(node.distance + (i - 2) * step, 3 * i);
      let bendSquare = 0;
      let roughnessSquare = 0;
      for (let i = 0; i < 3; i++) {
        const { maxAcceleration, maxJerk } = this.profile.joints[i];
        const behind = stencil[i] - 2 * stencil[3 + i] + stencil[6 + i];
        const here = stencil[3 + i] - 2 * stencil[6 + i] + stencil[9 + i];
        const ahead = stencil[6 + i] - 2 * stencil[9 + i] + stencil[12 + i];
        const second = Math.abs(here) - ABSORBED_SECOND * tolerance;
        const third = Math.max(Math.abs(here - behind), Math.abs(ahead - here)) - ABSORBED_THIRD * tolerance;
        const pace = step / node.speed;
        if (second > maxAcceleration * pace ** 2) node.speed = step * Math.sqrt(maxAcceleration / second);
        if (third > maxJerk * (step / node.speed) ** 3) node.speed = step * Math.cbrt(maxJerk / third);
        bendSquare += here ** 2;
        roughnessSquare += (behind - 2 * here + ahead) ** 2;
      }
      isSmooth &&=
        roughnessSquare <= (MAX_ROUGHNESS * tolerance) ** 2 && bendSquare <= (MAX_SPAN_TURN * step + tolerance) ** 2;
      if (isSmooth) smoothStep = step;
    }
    node.spanTime = Math.min(node.spanTime, Math.max(node.shortSpan, smoothStep / node.speed));
  }

  /** Beyond an end the path goes on as its mirror image through that end, so the end itself is no bend. */
  private writeMirrored(distance: number, offset: number): void {
    const { path, stencil } = this;
    const end = Math.max(startOf(path), Math.min(endOf(path), distance));
    writePointAt(path, 2 * end - distance, stencil, offset);
    if (end === distance) return;
    const vertex = end < distance ? path.points.length - 3 : 0;
    for (let i = 0; i < 3; i++) stencil[offset + i] = 2 * path.points[vertex + i] - stencil[offset + i];
  }
}

function placeNodes(path: ToolPath, profile: Profile, joints: readonly number[], from: number): Node[] {
  const { distances, feeds, tolerances } = path;
  const finest = leastBetween(path, tolerances, -Infinity, Infinity);
  const shape = new Set(keyVertices(path, DETAIL_SHARE * finest));
  const first = findInterval(distances, from);
  const survey = new Survey(path, profile);
  const nodes: Node[] = [];
  let shortSpan = 0;
  let shortSpanTolerance = NaN;

  for (let start = first, end = first + 1; end < distances.length; end++) {
    const feedChanges = feeds[end] !== feeds[end - 1];
    if (!shape.has(end) && !feedChanges && Math.abs(tolerances[end] / tolerances[start] - 1) < 0.1) continue;
    const tolerance = tolerances[start];
    if (tolerance !== shortSpanTolerance) shortSpan = shortSpanTime(profile, joints, (shortSpanTolerance = tolerance));
    const limits = limitsAlong(profile, slopesBetween(path, start, end), feeds[start]);
    const nodeAt = (distance: number, spanTime: number): Node => {
      return {
        distance,
        limits,
        feed: feeds[start],
        shortSpan,
        cruise: limits.velocity,
        speed: limits.velocity,
        spanTime,
      };
    };

    if (nodes.length === 0) nodes.push(nodeAt(from, shortSpan));
    const previous = nodes[nodes.length - 1];
    previous.speed = Math.min(previous.speed, limits.velocity);
    if (feeds[start] !== feeds[start - 1]) previous.spanTime = Math.min(previous.shortSpan, shortSpan);
    if (nodes.length > 1) survey.measureBends(previous, tolerance);

    const length = distances[end] - previous.distance;
    const offsets: number[] = [];
    const isLast = end === distances.length - 1;
    const nearest = isLast || nodes.length === 1 ? Math.min(finest, length) / 4 : finest;
    for (let offset = nearest; offset < 0.45 * length; offset *= SCALE_STEP) offsets.push(offset);
    for (const offset of offsets) nodes.push(nodeAt(previous.distance + offset, Infinity));
    for (const offset of offsets.reverse()) nodes.push(nodeAt(distances[end] - offset, Infinity));
    nodes.push(nodeAt(distances[end], Infinity));
    start = end;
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
  const nodes = placeNodes(path, profile, joints, from);
  const last = nodes.length - 1;
  const gapBefore = (i: number): number => nodes[i].distance - nodes[i - 1].distance;

  nodes[0].speed = startSpeed;
  for (let i = 1; i <= last; i++) {
    nodes[i].speed = Math.min(nodes[i].speed, speedAfter(nodes[i - 1].speed, gapBefore(i), nodes[i].limits));
  }
  nodes[last].speed = 0;
  let braking = last;
  for (let i = last - 1; i > 0; i--) {
    const allowed = speedAfter(nodes[i + 1].speed, gapBefore(i + 1), nodes[i + 1].limits);
    if (braking === i + 1 && allowed < nodes[i].speed) braking = i;
    nodes[i].speed = Math.min(nodes[i].speed, allowed);
  }

  const times = [0];
  for (let i = 1; i <= last; i++) times.push(times[i - 1] + (2 * gapBefore(i)) / (nodes[i - 1].speed + nodes[i].speed));

  // Spans are short wherever the speed changes, and grow steadily away from there.
  for (const node of nodes)
    if (node.speed < AT_SPEED * node.cruise) node.spanTime = Math.min(node.spanTime, node.shortSpan);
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
