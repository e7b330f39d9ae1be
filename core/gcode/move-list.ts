// A program's moves in typed arrays: some 50 bytes for a line, where objects take several hundred.
import type { Curve, Nurbs, Plane } from '../geometry/curve.ts';
import { poseAt, POSE_SIZE, ROTARY, type Pose } from '../geometry/pose.ts';
import { AXES, type Vector } from '../geometry/vector.ts';
import { PLANES } from './codes.ts';
import { MAX_MOVES } from './limits.ts';
import { FEED_MEASURES, PLAIN_TRAITS } from './program.ts';
import type { Box, Move, Moves, TraitRuns, Traits } from './program.ts';
import { WORK_SYSTEMS } from './start.ts';
import { TraitList, traitsAt } from './traits.ts';

/** A move's shape is its arc's normal axis, or one of these. */
const LINE = 3;
const NURBS = 4;
const PLANE_BY_NORMAL: readonly Plane[] = [PLANES.G19, PLANES.G18, PLANES.G17];

/** Spare room costs nothing until it is used, but each copy does. */
const GROWTH = 4;
/** A list that outgrows this takes all the room it can ever need, since a late copy would double its memory. */
const LONG_LIST = 100_000;
const RECENT_STYLES = 8;

type Style = Pick<Move, 'pathMode' | 'tolerance'>;

/** An entry a move in each, unless said otherwise. Pages that no move has touched cost no memory. */
interface Columns {
  /** The start, then the end of each move. */
  readonly points: Float64Array;
  readonly feeds: Float64Array;
  /** Centre and sweep. */
  readonly arcs: Float64Array;
  readonly shapes: Uint8Array;
  readonly feedMeasures: Uint8Array;
  readonly lines: Uint32Array;
  readonly passes: Uint32Array;
  readonly workSystems: Uint8Array;
  readonly styleIndices: Uint32Array;
}

function emptyColumns(capacity: number): Columns {
  // One block goes back to the system when it is freed, where several smaller ones would stay with the allocator.
  const pointsEnd = POSE_SIZE * (capacity + 1);
  const numbers = new Float64Array(pointsEnd + 5 * capacity);
  return {
    points: numbers.subarray(0, pointsEnd),
    feeds: numbers.subarray(pointsEnd, pointsEnd + capacity),
    arcs: numbers.subarray(pointsEnd + capacity),
    shapes: new Uint8Array(capacity),
    feedMeasures: new Uint8Array(capacity),
    lines: new Uint32Array(capacity),
    passes: new Uint32Array(capacity),
    workSystems: new Uint8Array(capacity),
    styleIndices: new Uint32Array(capacity),
  };
}

export class MoveList implements Moves {
  length = 0;
  #columns: Columns;
  #hasArcs = false;
  #hasPasses = false;
  readonly #nurbs = new Map<number, Nurbs>();
  /** Programs have few of these, so moves share them. */
  readonly #styles: Style[] = [];
  #lastStyle = -1;
  readonly #traits = new TraitList();

  /** The list grows beyond its capacity, at the cost of a copy. */
  constructor(start: Pose, capacity: number) {
    this.#columns = emptyColumns(capacity);
    this.#columns.points.set(start);
  }

  get lines(): Uint32Array {
    return this.#columns.lines.subarray(0, this.length);
  }

  get passes(): Uint32Array | undefined {
    return this.#hasPasses ? this.#columns.passes.subarray(0, this.length) : undefined;
  }

  get workSystems(): Uint8Array {
    return this.#columns.workSystems.subarray(0, this.length);
  }

  get tolerances(): Move['tolerance'][] {
    return [...new Set(this.#styles.map((style) => style.tolerance))];
  }

  get traitRuns(): TraitRuns {
    return this.#traits.runs;
  }

  traitsAt(index: number): Traits {
    return traitsAt(this.#traits.runs, index);
  }

  /** The move must start where the last one ends. */
  push(move: Move, traits = PLAIN_TRAITS): void {
    const index = this.length;
    if (index === this.#columns.shapes.length) this.#grow();
    const columns = this.#columns;
    this.length++;
    this.#traits.add(index, traits);
    this.#setCurve(index, move.curve);
    columns.points[POSE_SIZE * (index + 1) + ROTARY] = move.toAngle;
    columns.feeds[index] = move.feed;
    // Most moves have the first of each, which the fresh memory says already.
    if (move.feedMeasure !== FEED_MEASURES[0]) columns.feedMeasures[index] = FEED_MEASURES.indexOf(move.feedMeasure);
    if (move.workSystem !== WORK_SYSTEMS[0]) columns.workSystems[index] = WORK_SYSTEMS.indexOf(move.workSystem);
    columns.lines[index] = move.line;
    if (move.pass !== undefined) {
      this.#hasPasses = true;
      columns.passes[index] = move.pass;
    }
    columns.styleIndices[index] = this.#styleIndexOf(move.pathMode, move.tolerance);
  }

  /** Gives a move another end in X and Y. The moves after it must be lines along Z, and are taken along. */
  reshape(index: number, curve: Curve): void {
    this.#setCurve(index, curve);
    for (let point = index + 2; point <= this.length; point++) {
      this.#columns.points.set(curve.to.slice(0, 2), POSE_SIZE * point);
    }
  }

  get(index: number): Move {
    const feed = this.feedAt(index);
    const { pathMode, tolerance } = this.#styles[this.#columns.styleIndices[index]];
    const workSystem = WORK_SYSTEMS[this.#columns.workSystems[index]];
    return {
      curve: this.#curveAt(index),
      fromAngle: this.#columns.points[POSE_SIZE * index + ROTARY],
      toAngle: this.#columns.points[POSE_SIZE * (index + 1) + ROTARY],
      feed,
      feedMeasure: FEED_MEASURES[this.#columns.feedMeasures[index]],
      pathMode,
      tolerance,
      workSystem,
      line: this.#columns.lines[index],
      pass: (this.#hasPasses && this.#columns.passes[index]) || undefined,
    };
  }

  feedAt(index: number): number {
    if (!(index >= 0 && index < this.length)) throw new RangeError(`the program has no move ${index + 1}`);
    return this.#columns.feeds[index];
  }

  poseAfter(count: number): Pose {
    const { points } = this.#columns;
    return poseAt(vectorAt(points, POSE_SIZE * count), points[POSE_SIZE * count + ROTARY]);
  }

  boxAround(first: number, end: number): Box {
    const low: [...Pose] = [Infinity, Infinity, Infinity, Infinity];
    const high: [...Pose] = [-Infinity, -Infinity, -Infinity, -Infinity];
    const include = (axis: number, value: number): void => {
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    };
    for (let at = POSE_SIZE * first; at < POSE_SIZE * (end + 1); at++)
      include(at % POSE_SIZE, this.#columns.points[at]);
    for (let index = first; index < end; index++) {
      if (this.#columns.shapes[index] === LINE) continue;
      const curve = this.#curveAt(index);
      // With positive weights, a NURBS curve stays in the hull of its control points.
      if (curve.kind === 'nurbs') for (const point of curve.points) for (const axis of AXES) include(axis, point[axis]);
      if (curve.kind !== 'arc') continue;
      const { from, to, centre, plane } = curve;
      const [u, v] = plane;
      const radiusAt = (point: Vector): number => Math.hypot(point[u] - centre[u], point[v] - centre[v]);
      const radius = Math.max(radiusAt(from), radiusAt(to));
      for (const axis of [u, v]) {
        include(axis, centre[axis] - radius);
        include(axis, centre[axis] + radius);
      }
    }
    return { low, high };
  }

  *[Symbol.iterator](): Iterator<Move> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  #setCurve(index: number, curve: Curve): void {
    const { points, shapes, arcs } = this.#columns;
    for (let axis = 0; axis < 3; axis++) points[POSE_SIZE * (index + 1) + axis] = curve.to[axis];
    if (curve.kind === 'line') shapes[index] = LINE;
    else if (curve.kind === 'arc') {
      this.#hasArcs = true;
      shapes[index] = curve.plane[2];
      for (let axis = 0; axis < 3; axis++) arcs[4 * index + axis] = curve.centre[axis];
      arcs[4 * index + 3] = curve.sweep;
    } else {
      shapes[index] = NURBS;
      this.#nurbs.set(index, curve);
    }
  }

  #styleIndexOf(pathMode: Style['pathMode'], tolerance: Style['tolerance']): number {
    const styles = this.#styles;
    const last = this.#lastStyle;
    if (last >= 0 && styles[last].pathMode === pathMode && styles[last].tolerance === tolerance) return last;
    for (let index = Math.max(0, styles.length - RECENT_STYLES); index < styles.length; index++) {
      if (styles[index].pathMode === pathMode && styles[index].tolerance === tolerance)
        return (this.#lastStyle = index);
    }
    return (this.#lastStyle = styles.push({ pathMode, tolerance }) - 1);
  }

  #grow(): void {
    const old = this.#columns;
    this.#columns = emptyColumns(
      this.length < LONG_LIST ? GROWTH * this.length + 16 : Math.max(MAX_MOVES, this.length + LONG_LIST),
    );
    for (const name of Object.keys(old) as (keyof Columns)[]) {
      const isUnused = (name === 'arcs' && !this.#hasArcs) || (name === 'passes' && !this.#hasPasses);
      if (!isUnused) this.#columns[name].set(old[name]);
    }
  }

  #curveAt(index: number): Curve {
    const shape = this.#columns.shapes[index];
    const nurbs = shape === NURBS && this.#nurbs.get(index);
    if (nurbs) return nurbs;
    const from = vectorAt(this.#columns.points, POSE_SIZE * index);
    const to = vectorAt(this.#columns.points, POSE_SIZE * (index + 1));
    if (shape === LINE) return { kind: 'line', from, to };
    const centre = vectorAt(this.#columns.arcs, 4 * index);
    return { kind: 'arc', from, to, centre, plane: PLANE_BY_NORMAL[shape], sweep: this.#columns.arcs[4 * index + 3] };
  }
}

function vectorAt(numbers: Float64Array, offset: number): Vector {
  return [numbers[offset], numbers[offset + 1], numbers[offset + 2]];
}
