// What the plots show: a row for each period, thinned evenly once there are too many, so that every peak is kept.

const MAX_ROWS = 32_768;

export interface JointTraces {
  readonly velocity: Float32Array;
  readonly acceleration: Float32Array;
  readonly jerk: Float32Array;
}

/** An entry a row in each, in mm and seconds. */
export interface Traces {
  /** How many periods a row stands for. */
  readonly periodsPerRow: number;
  /** From Cycle start. A wait has no rows. */
  readonly time: Float32Array;
  /** How far the tool has gone, which is nearly the same for every method at the same place. */
  readonly distance: Float32Array;
  /** In machine coordinates. */
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly z: Float32Array;
  readonly line: Float32Array;
  readonly feed: Float32Array;
  /** What the feed and the bend allow there. */
  readonly feedLimit: Float32Array;
  readonly pathError: Float32Array;
  /** By what share the step is longer than was asked for. */
  readonly feedError: Float32Array;
  readonly joints: readonly JointTraces[];
}

/** Of the periods in one row, these keep the first's value, the limit the least, and the others the largest in size. */
const FIRSTS = 7;
const LIMIT = 7;
const BEFORE_JOINTS = 10;

export class TraceRecorder {
  private readonly columns: Float32Array[];
  private periods = 0;
  private periodsPerRow = 1;

  constructor(jointCount: number) {
    this.columns = Array.from({ length: BEFORE_JOINTS + 3 * jointCount }, () => new Float32Array(MAX_ROWS));
  }

  /** The values in the order of Traces, with the three rates of each joint last. */
  add(values: readonly number[]): void {
    if (this.periods === MAX_ROWS * this.periodsPerRow) this.thin();
    const row = Math.floor(this.periods / this.periodsPerRow);
    const isFirst = this.periods++ % this.periodsPerRow === 0;
    this.columns.forEach((column, i) => (column[row] = isFirst ? values[i] : merge(i, column[row], values[i])));
  }

  finish(): Traces {
    const { periodsPerRow } = this;
    const [time, distance, x, y, z, line, feed, feedLimit, pathError, feedError, ...rates] = this.columns.map(
      (column) => column.slice(0, Math.ceil(this.periods / periodsPerRow)),
    );
    const joints = Array.from({ length: rates.length / 3 }, (_, joint) => {
      const [velocity, acceleration, jerk] = rates.slice(3 * joint);
      return { velocity, acceleration, jerk };
    });
    return { periodsPerRow, time, distance, x, y, z, line, feed, feedLimit, pathError, feedError, joints };
  }

  private thin(): void {
    this.columns.forEach((column, i) => {
      for (let row = 0; row < MAX_ROWS / 2; row++) column[row] = merge(i, column[2 * row], column[2 * row + 1]);
    });
    this.periodsPerRow *= 2;
  }
}

function merge(column: number, earlier: number, later: number): number {
  if (column < FIRSTS) return earlier;
  if (column === LIMIT) return Math.min(earlier, later);
  return Math.abs(later) > Math.abs(earlier) ? later : earlier;
}
