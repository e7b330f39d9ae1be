// Stations tie the spline to the program: each is a point of the path that the tool must pass within the tolerance.
// A station slides along the spline to the nearest instant, which keeps its limit smooth however the path is kinked,
// unless it is anchored to one instant.
import { pointAt, writePointAt } from '../../geometry/polyline.ts';
import { leastBetween } from '../../geometry/tool-path.ts';
import { norm } from '../../geometry/vector.ts';
import { kinematicsOf, type Kinematics } from '../../machine/kinematics/index.ts';
import { Balls, type Limits } from './balls.ts';
import type { Barrier } from './barrier.ts';
import type { Layout } from './layout.ts';
import { ROW_SIZE } from './spline.ts';
import type { System } from './system.ts';

/** Stations hold the tool this far inside the tolerance, which leaves room for it to bulge between them. */
const RADIUS_SHARE = 0.97;
/** Keeps a station where it is while the tool is nearly at rest; in radii a span, squared. */
const SLIDING_DAMPING = 0.1;
const MAX_SLIDING_ROUNDS = 8;

export class Stations implements Limits {
  count = 0;
  /** On the spline: a span plus a fraction of it. */
  readonly places: Float64Array;
  readonly distances: Float64Array;
  /** For each, the matrix that turns a small displacement of the joints into one of the tool. */
  readonly metrics: Float64Array;
  readonly radii: Float64Array;
  private readonly anchored: Uint8Array;
  /** In joint space. */
  private readonly targets: Float64Array;
  private readonly rows: Float64Array;
  private readonly balls: Balls;
  private readonly layout: Layout;
  private readonly kinematics: Kinematics;
  /** mm of the tolerance that the verifier keeps for itself. */
  private readonly reserve: number;
  private readonly jet = new Float64Array(9);
  /** The tool's offset from the target and its first two derivatives along the spline, in radii. */
  private readonly offset = new Float64Array(9);

  constructor(layout: Layout, capacity: number, reserve: number) {
    this.layout = layout;
    this.kinematics = kinematicsOf(layout.profile);
    this.reserve = reserve;
    this.anchored = new Uint8Array(capacity);
    this.places = new Float64Array(capacity);
    this.distances = new Float64Array(capacity);
    this.targets = new Float64Array(3 * capacity);
    this.metrics = new Float64Array(9 * capacity);
    this.radii = new Float64Array(capacity);
    this.rows = new Float64Array(ROW_SIZE * capacity);
    this.balls = new Balls(capacity);
  }

  get isFull(): boolean {
    return this.count === this.places.length;
  }

  add(distance: number, place: number, anchored: boolean): void {
    const { path, jointPath, underWay } = this.layout;
    const station = this.count++;
    this.anchored[station] = Number(anchored);
    this.places[station] = place;
    this.distances[station] = distance;
    writePointAt(jointPath, distance, this.targets, 3 * station);
    if (station > 0 && this.kinematics.linear) this.metrics.copyWithin(9 * station, 0, 9);
    else this.metrics.set(this.kinematics.toolPerJoint(pointAt(path, distance)).flat(), 9 * station);
    const tolerance = leastBetween(
      path,
      path.tolerances,
      this.layout.distanceAt(place - 1),
      this.layout.distanceAt(place + 1),
    );
    // The start is inherited from a plan that had other stations, and may have used the margin between them.
    this.radii[station] = (underWay && place < 2 ? 1 : RADIUS_SHARE) * (tolerance - this.reserve);
  }

  /** Adds a sliding station if the tool passes outside its radius. */
  addIfMissed(distance: number, place: number): void {
    this.add(distance, place, false);
    if (this.slide(this.count - 1) <= 1) this.count--;
  }

  /** Anchors the stations between two distances, in the path's order. */
  anchorBetween(from: number, to: number): void {
    const { distances, places, anchored } = this;
    const chosen = [...distances.subarray(0, this.count).keys()].filter(
      (i) => distances[i] >= from && distances[i] <= to,
    );
    const ordered = chosen.map((station) => places[station]).sort((a, b) => a - b);
    chosen
      .sort((a, b) => distances[a] - distances[b])
      .forEach((station, i) => {
        places[station] = ordered[i];
        anchored[station] = 1;
      });
  }

  slideAll(): void {
    for (let station = 0; station < this.count; station++) this.slide(station);
  }

  press(system: System, barrier: Barrier): number {
    const { spline } = this.layout;
    let worst = 0;
    for (let station = 0; station < this.count; station++) {
      this.slide(station);
      const span = this.spanOf(station);
      spline.writePositionRow(span, this.places[station] - span, this.rows, ROW_SIZE * station);
      const cost = barrier.cost(span);
      const use = this.balls.press(station, system, span, this.rows, ROW_SIZE * station, cost);
      worst = Math.max(worst, use);
      barrier.noteUse(span, use);
    }
    return worst;
  }

  advance(system: System, barrier: Barrier, length: number): void {
    for (let station = 0; station < this.count; station++) {
      const span = this.spanOf(station);
      this.balls.advance(station, system, span, this.rows, ROW_SIZE * station, barrier.cost(span), length);
    }
  }

  private spanOf(station: number): number {
    // As an integer, or the engine does all the index arithmetic that follows in floating point.
    return Math.min(this.layout.spline.spans - 1, this.places[station]) | 0;
  }

  /** Finds the nearest instant by Newton's method, and sets the station's ball for it. Returns the ball's use. */
  private slide(station: number): number {
    const { offset } = this;
    const { durations, spans } = this.layout.spline;
    for (let round = 0; ; round++) {
      this.measure(station);
      if (this.anchored[station]) return this.setBall(station, 0);
      const slope = offset[0] * offset[3] + offset[1] * offset[4] + offset[2] * offset[5];
      const bend = offset[0] * offset[6] + offset[1] * offset[7] + offset[2] * offset[8];
      const curvature = offset[3] ** 2 + offset[4] ** 2 + offset[5] ** 2 + Math.max(0, bend) + SLIDING_DAMPING;
      if (round === MAX_SLIDING_ROUNDS || slope * slope < 1e-6 * curvature) return this.setBall(station, 1 / curvature);

      const span = this.spanOf(station);
      let fraction = this.places[station] - span + Math.max(-0.5, Math.min(0.5, -slope / curvature));
      if (fraction < 0) fraction = span > 0 ? Math.max(-1, (fraction * durations[span]) / durations[span - 1]) : 0;
      if (fraction > 1)
        fraction = span + 1 < spans ? Math.min(2, 1 + ((fraction - 1) * durations[span]) / durations[span + 1]) : 1;
      this.places[station] = span + fraction;
    }
  }

  private measure(station: number): void {
    const { jet, metrics, offset, targets } = this;
    const span = this.spanOf(station);
    this.layout.spline.evaluate(span, this.places[station] - span, jet);
    for (let i = 0; i < 3; i++) jet[i] -= targets[3 * station + i];
    const scale = 1 / this.radii[station];
    for (let i = 0, m = 9 * station; i < 3; i++, m += 3) {
      const x = scale * metrics[m];
      const y = scale * metrics[m + 1];
      const z = scale * metrics[m + 2];
      offset[i] = x * jet[0] + y * jet[1] + z * jet[2];
      offset[3 + i] = x * jet[3] + y * jet[4] + z * jet[5];
      offset[6 + i] = x * jet[6] + y * jet[7] + z * jet[8];
    }
  }

  /** Motion along the spline only slides the station, so `share` of that is taken out of the ball's matrix. */
  private setBall(station: number, share: number): number {
    const { metrics, offset } = this;
    const { values, matrices } = this.balls;
    const scale = 1 / this.radii[station];
    for (let i = 0, m = 9 * station; i < 3; i++, m++) {
      values[3 * station + i] = offset[i];
      const along = share * (offset[3] * metrics[m] + offset[4] * metrics[m + 3] + offset[5] * metrics[m + 6]);
      matrices[m] = scale * (metrics[m] - along * offset[3]);
      matrices[m + 3] = scale * (metrics[m + 3] - along * offset[4]);
      matrices[m + 6] = scale * (metrics[m + 6] - along * offset[5]);
    }
    return norm(offset[0], offset[1], offset[2]);
  }
}
