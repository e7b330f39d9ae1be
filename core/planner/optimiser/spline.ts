// The joints' motion as a cubic B-spline in time, with the slopes of everything that the limits look at.
// Span k depends on control points k..k+3 and on the durations of spans k-2..k+2; beyond the ends, durations are zero.
import { jointIndex, SPAN_SIZE, type Trajectory } from '../trajectory.ts';

/**
 * A row is one quantity of one span: its weights on the four control points, which all joints share, and then for
 * each joint its value and its slopes in the logarithms of the five durations.
 */
export const ROW_SIZE = 22;

export function valueIndex(row: number, joint: number): number {
  return row + 4 + 6 * joint;
}

/** Rows 0 to 3 are the position's coefficients in the fraction of the span that has passed. */
const POSITION = 0;
/** The velocity over a span lies between this row's value there and in the two neighbouring spans. */
export const VELOCITY_HULL = 4;
export const START_VELOCITY = 5;
export const START_ACCELERATION = 6;
export const END_ACCELERATION = 7;
export const JERK = 8;
const ROWS = 9;

export function rowOf(span: number, quantity: number): number {
  return (span * ROWS + quantity) * ROW_SIZE;
}

export class Spline {
  readonly spans: number;
  /** Three numbers for each of spans + 3 control points. */
  readonly controls: Float64Array;
  readonly durations: Float64Array;
  /** Valid after `update`. Two spare rows at the end are its working space. */
  readonly rows: Float64Array;
  private readonly nearDurations = new Float64Array(5);

  constructor(controls: Float64Array, durations: Float64Array) {
    this.spans = durations.length;
    this.controls = controls;
    this.durations = durations;
    this.rows = new Float64Array(rowOf(this.spans, 2));
  }

  get duration(): number {
    let sum = 0;
    for (let span = 0; span < this.spans; span++) sum += this.durations[span];
    return sum;
  }

  update(): void {
    for (let span = 0; span < this.spans; span++) this.updateSpan(span);
  }

  /** Writes the position, then its first two derivatives in the fraction: three numbers each. */
  evaluate(span: number, fraction: number, out: Float64Array): void {
    const { rows } = this;
    for (let joint = 0; joint < 3; joint++) {
      const i = valueIndex(rowOf(span, POSITION), joint);
      const c1 = rows[i + ROW_SIZE];
      const c2 = rows[i + 2 * ROW_SIZE];
      const c3 = rows[i + 3 * ROW_SIZE];
      out[joint] = rows[i] + fraction * (c1 + fraction * (c2 + fraction * c3));
      out[3 + joint] = c1 + fraction * (2 * c2 + 3 * fraction * c3);
      out[6 + joint] = 2 * c2 + 6 * fraction * c3;
    }
  }

  /** Writes the row of the position at a fraction of a span. */
  writePositionRow(span: number, fraction: number, out: Float64Array, offset: number): void {
    const { rows } = this;
    for (let i = 0, r = rowOf(span, POSITION); i < ROW_SIZE; i++, r++) {
      out[offset + i] =
        rows[r] +
        fraction * (rows[r + ROW_SIZE] + fraction * (rows[r + 2 * ROW_SIZE] + fraction * rows[r + 3 * ROW_SIZE]));
    }
  }

  toTrajectory(): Trajectory {
    const trajectory = new Float64Array(this.spans * SPAN_SIZE);
    const quantities = [POSITION, START_VELOCITY, START_ACCELERATION, JERK];
    for (let span = 0; span < this.spans; span++) {
      trajectory[span * SPAN_SIZE] = this.durations[span];
      for (let joint = 0; joint < 3; joint++) {
        for (let order = 0; order < 4; order++) {
          trajectory[jointIndex(span, joint) + order] = this.rows[valueIndex(rowOf(span, quantities[order]), joint)];
        }
      }
    }
    return trajectory;
  }

  /** Each line that forms a row is followed by the slopes of its factors, which depend on durations too. */
  private updateSpan(span: number): void {
    const { rows, nearDurations } = this;
    for (let i = 0, k = span - 2; i < 5; i++, k++) nearDurations[i] = k >= 0 && k < this.spans ? this.durations[k] : 0;
    const before = nearDurations[1];
    const own = nearDurations[2];
    const after = nearDurations[3];
    const hullBefore = rowOf(this.spans, 0);
    const hullAfter = rowOf(this.spans, 1);
    const hull = rowOf(span, VELOCITY_HULL);
    this.writeHull(hullBefore, span, 0);
    this.writeHull(hull, span, 1);
    this.writeHull(hullAfter, span, 2);

    const acceleration = rowOf(span, START_ACCELERATION);
    combine(rows, acceleration, hull, 2 / (before + own), hullBefore, -2 / (before + own));
    addSlope(rows, acceleration, 1, acceleration, -before / (before + own));
    addSlope(rows, acceleration, 2, acceleration, -own / (before + own));

    const endAcceleration = rowOf(span, END_ACCELERATION);
    combine(rows, endAcceleration, hullAfter, 2 / (own + after), hull, -2 / (own + after));
    addSlope(rows, endAcceleration, 2, endAcceleration, -own / (own + after));
    addSlope(rows, endAcceleration, 3, endAcceleration, -after / (own + after));

    const jerk = rowOf(span, JERK);
    combine(rows, jerk, endAcceleration, 1 / own, acceleration, -1 / own);
    addSlope(rows, jerk, 2, jerk, -1);

    const velocity = rowOf(span, START_VELOCITY);
    combine(rows, velocity, hull, 1, acceleration, -own / 2);
    addSlope(rows, velocity, 2, acceleration, -own / 2);

    const position = rowOf(span, POSITION);
    const bend = (before * own) / 6;
    combine(rows, position, velocity, (before - own) / 3, acceleration, bend);
    addSlope(rows, position, 1, velocity, before / 3);
    addSlope(rows, position, 2, velocity, -own / 3);
    addSlope(rows, position, 1, acceleration, bend);
    addSlope(rows, position, 2, acceleration, bend);
    rows[position + 1] += 1;
    for (let joint = 0; joint < 3; joint++) rows[valueIndex(position, joint)] += this.controls[3 * span + 3 + joint];

    scaleByOwn(rows, position + ROW_SIZE, velocity, own, 1);
    scaleByOwn(rows, position + 2 * ROW_SIZE, acceleration, (own * own) / 2, 2);
    scaleByOwn(rows, position + 3 * ROW_SIZE, jerk, (own * own * own) / 6, 3);
  }

  /** The velocity's control point between the span's control points `first` and `first + 1`. */
  private writeHull(row: number, span: number, first: number): void {
    const { rows, controls, nearDurations } = this;
    const rate = 1 / (nearDurations[first] + nearDurations[first + 1] + nearDurations[first + 2]);
    for (let i = 0; i < 4; i++) rows[row + i] = 0;
    rows[row + first] = -3 * rate;
    rows[row + first + 1] = 3 * rate;
    for (let joint = 0, c = 3 * (span + first); joint < 3; joint++, c++) {
      const value = 3 * rate * (controls[c + 3] - controls[c]);
      const at = valueIndex(row, joint);
      rows[at] = value;
      for (let i = 0; i < 5; i++) rows[at + 1 + i] = i >= first && i < first + 3 ? -value * rate * nearDurations[i] : 0;
    }
  }
}

function combine(rows: Float64Array, out: number, a: number, aFactor: number, b: number, bFactor: number): void {
  for (let i = 0; i < ROW_SIZE; i++) rows[out + i] = aFactor * rows[a + i] + bFactor * rows[b + i];
}

/** Adds `factor` times the value of row `source` to row `out`'s slope in one of the five durations. */
function addSlope(rows: Float64Array, out: number, duration: number, source: number, factor: number): void {
  for (let joint = 0; joint < 3; joint++) {
    rows[valueIndex(out, joint) + 1 + duration] += factor * rows[valueIndex(source, joint)];
  }
}

/** Multiplies a row by a factor that goes with the span's own duration to the given power. */
function scaleByOwn(rows: Float64Array, out: number, source: number, factor: number, power: number): void {
  for (let i = 0; i < ROW_SIZE; i++) rows[out + i] = factor * rows[source + i];
  addSlope(rows, out, 2, out, power);
}
