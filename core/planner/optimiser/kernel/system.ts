// The linear system of one Newton step. Its unknowns alternate: the logarithm of a duration, then a control point's
// joints. A span therefore touches one short run of them, and the matrix is banded.
import { allocate, Numbers } from './numbers';
import { joints, spans } from './spline';

/** After `solveSystem`, the step in each unknown; before it, the force on each. */
export let step: Numbers = changetype<Numbers>(0);
export let stride = 0;
/** Each row holds `width` entries from the diagonal on, and a zero that makes their number even. */
let band: Numbers = changetype<Numbers>(0);
let width = 0;
let size = 0;

/** A diagonal entry this large holds its unknown still. */
const PINNED = 1e30;

export function beginSystem(): void {
  stride = joints + 1;
  width = 4 * stride + 1;
  size = (spans + 3) * stride + 1;
  // Spare rows spare the loops a test for the end.
  band = allocate((size + width) * (width + 1));
  step = allocate(size + width + 1);
}

export function durationIndex(span: i32): i32 {
  return (span + 2) * stride;
}

export function controlIndex(control: i32, joint: i32): i32 {
  return control * stride + 1 + joint;
}

export function clearSystem(): void {
  band.clear(size * (width + 1));
  step.clear(size);
}

/** Indexed by column, from the diagonal on. */
export function matrixRow(row: i32): Numbers {
  return band.from(row * width);
}

export function pin(index: i32): void {
  matrixRow(index)[index] += PINNED;
}

/** Gaussian elimination without pivoting, which a symmetric positive definite matrix allows. */
export function solveSystem(): void {
  for (let row = 0; row < size; row++) {
    const source = matrixRow(row).from(row);
    const inversePivot = 1 / source[0];
    const force = step[row];
    for (let below = 1; below < width; below++) {
      const factor = -source[below] * inversePivot;
      if (factor === 0) continue;
      const target = matrixRow(row + below).from(row);
      for (let column = below; column < width; column += 2) target.addToPair(column, factor, source.pair(column));
      step[row + below] += factor * force;
    }
    source[0] = inversePivot;
  }
  for (let row = size - 1; row >= 0; row--) {
    const source = matrixRow(row).from(row);
    let rest = step[row];
    for (let column = width - 1; column > 0; column--) rest -= source[column] * step[row + column];
    step[row] = rest * source[0];
  }
}
