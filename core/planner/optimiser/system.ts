// The linear system of one Newton step. Its unknowns alternate: the logarithm of a duration, then a control point's
// moving joints. A span therefore touches one short run of them, and the matrix is banded.
import { solveBanded } from './banded.ts';
import { valueIndex } from './spline.ts';

/** A diagonal entry this large holds its unknown still. */
const PINNED = 1e30;

export class System {
  /** The joints that move; the others cost nothing. */
  readonly joints: Int32Array;
  /** After `solve`, the step in each unknown; before it, the force on each. */
  readonly step: Float64Array;
  private readonly stride: number;
  private readonly width: number;
  private readonly size: number;
  private readonly band: Float64Array;
  /** For each moving joint, a stiffness row times the quantity's Jacobian. */
  private readonly product: Float64Array;

  constructor(spans: number, joints: readonly number[]) {
    this.joints = Int32Array.from(joints);
    this.stride = joints.length + 1;
    this.width = 4 * this.stride + 1;
    this.size = (spans + 3) * this.stride + 1;
    this.band = new Float64Array((this.size + this.width) * this.width);
    this.step = new Float64Array(this.size + this.width);
    this.product = new Float64Array(this.width);
  }

  durationIndex(span: number): number {
    return (span + 2) * this.stride;
  }

  /** `slot` counts among the moving joints. */
  controlIndex(control: number, slot: number): number {
    return control * this.stride + 1 + slot;
  }

  clear(): void {
    this.band.fill(0);
    this.step.fill(0);
  }

  /** `column` is not before `row`. */
  addEntry(row: number, column: number, value: number): void {
    this.band[row * this.width + column - row] += value;
  }

  pin(index: number): void {
    this.addEntry(index, index, PINNED);
  }

  solve(): void {
    solveBanded(this.band, this.step, this.size, this.width);
  }

  /** Adds a spring and a force on one joint's value in a row. */
  addScalar(span: number, rows: Float64Array, row: number, slot: number, stiffness: number, force: number): void {
    const { band, step, stride, width } = this;
    const slopes = valueIndex(row, this.joints[slot]) + 1;
    const offset = 1 + slot;
    for (let i = 0; i < 5; i++) {
      const durationUnknown = (span + i) * stride;
      const slope = rows[slopes + i];
      if (slope !== 0) {
        step[durationUnknown] += force * slope;
        const factor = stiffness * slope;
        let at = durationUnknown * width;
        for (let k = i; k < 4; k++, at += stride) {
          band[at] += factor * rows[slopes + k];
          band[at + offset] += factor * rows[row + k];
        }
        band[at] += factor * rows[slopes + 4];
      }
      const weight = i < 4 ? rows[row + i] : 0;
      if (weight !== 0) {
        step[durationUnknown + offset] += force * weight;
        const factor = stiffness * weight;
        for (let k = i, at = (durationUnknown + offset) * width; k < 4; k++, at += stride) {
          band[at] += factor * rows[row + k];
          band[at + stride - offset] += factor * rows[slopes + k + 1];
        }
      }
    }
  }

  /** Adds a spring (3 x 3, symmetric) and a force on all joints' values in a row. */
  addVector(span: number, rows: Float64Array, row: number, stiffness: Float64Array, force: Float64Array): void {
    const { band, step, stride, width, joints, product } = this;
    const first = span * stride;
    for (let slot = 0; slot < joints.length; slot++) {
      const joint = joints[slot];
      for (let i = 0; i < 5; i++) product[i * stride] = 0;
      for (let other = 0; other < joints.length; other++) {
        const spring = stiffness[3 * joint + joints[other]];
        const slopes = valueIndex(row, joints[other]) + 1;
        for (let i = 0; i < 4; i++) {
          product[i * stride] += spring * rows[slopes + i];
          product[i * stride + 1 + other] = spring * rows[row + i];
        }
        product[4 * stride] += spring * rows[slopes + 4];
      }

      const slopes = valueIndex(row, joint) + 1;
      for (let i = 0; i < 9; i++) {
        const local = (i >> 1) * stride + (i & 1 ? 1 + slot : 0);
        const factor = rows[(i & 1 ? row : slopes) + (i >> 1)];
        if (factor === 0) continue;
        step[first + local] += factor * force[joint];
        const at = (first + local) * width - local;
        for (let column = local; column < width; column++) band[at + column] += factor * product[column];
      }
    }
  }

  /** After `solve`: how much the whole step changes one joint's value in a row, to first order. */
  changeOf(span: number, rows: Float64Array, row: number, slot: number): number {
    const { step, stride } = this;
    const slopes = valueIndex(row, this.joints[slot]) + 1;
    let at = span * stride;
    let change = 0;
    for (let i = 0; i < 4; i++, at += stride)
      change += rows[slopes + i] * step[at] + rows[row + i] * step[at + 1 + slot];
    return change + rows[slopes + 4] * step[at];
  }
}
