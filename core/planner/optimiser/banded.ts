/**
 * Solves a symmetric positive definite banded system in place: `right` becomes the solution. `band` holds `width`
 * entries a row, from the diagonal on. Both have `width` spare rows of zeros after the first `size`.
 */
export function solveBanded(band: Float64Array, right: Float64Array, size: number, width: number): void {
  for (let row = 0; row < size; row++) {
    const start = row * width;
    const inversePivot = 1 / band[start];
    for (let below = 1; below < width; below++) {
      const factor = band[start + below] * inversePivot;
      if (factor === 0) continue;
      const target = start + below * width - below;
      for (let column = below; column < width; column++) band[target + column] -= factor * band[start + column];
      right[row + below] -= factor * right[row];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    let sum = right[row];
    for (let column = 1; column < width; column++) sum -= band[row * width + column] * right[row + column];
    right[row] = sum / band[row * width];
  }
}
