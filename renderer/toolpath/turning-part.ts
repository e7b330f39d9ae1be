// A rotary job's path is drawn on the part, and turns with it under the tool.
import { Group, MathUtils, type Object3D } from 'three';
import type { PathPreview } from '../../core/service/protocol/messages.ts';

const FITTED_SIDES = 12;
/** A longer path is fitted by the boxes of its blocks. */
const MAX_FITTED_POINTS = 30_000;

export class TurningPart extends Group {
  readonly #lines: Object3D;
  #isWrapped = false;
  #degrees = 0;

  constructor(lines: Object3D) {
    super();
    this.#lines = lines;
    this.add(lines);
  }

  setPath(path: PathPreview | undefined): void {
    const [y, z] = path?.rotaryAxis ?? [0, 0];
    this.#isWrapped = path?.rotaryAxis !== undefined;
    this.position.set(0, y, z);
    this.#lines.position.set(0, -y, -z);
    this.turnTo(this.#degrees);
  }

  /** Whether it would show. */
  wouldTurnTo(degrees: number): boolean {
    return this.#isWrapped && degrees !== this.#degrees;
  }

  /** Takes A in machine degrees. */
  turnTo(degrees: number): void {
    this.#degrees = degrees;
    this.rotation.x = this.#isWrapped ? -MathUtils.degToRad(degrees % 360) : 0;
  }
}

function cornersOf(boxes: Float32Array): Float32Array {
  const corners = new Float32Array(4 * boxes.length);
  for (let i = 0; i < corners.length; i++) {
    const axis = i % 3;
    const corner = (i - axis) / 3;
    corners[i] = boxes[6 * (corner >> 3) + axis + 3 * ((corner >> axis) & 1)];
  }
  return corners;
}

/** Points (x, y, z of each) that keep the path in view; for a wrapped one, its cuts at every angle. */
export function pointsToFit({ points, rapids, boxes, rotaryAxis }: PathPreview): ArrayLike<number> {
  if (!rotaryAxis) return rapids.length > MAX_FITTED_POINTS ? cornersOf(boxes) : points;
  const [axisY, axisZ] = rotaryAxis;
  const hasCuts = rapids.includes(0, 1);
  let [left, right, radius] = [Infinity, -Infinity, 0];
  for (let piece = 1; piece < rapids.length; piece++) {
    if (hasCuts && rapids[piece]) continue;
    for (let i = 3 * (piece - 1); i <= 3 * piece; i += 3) {
      left = Math.min(left, points[i]);
      right = Math.max(right, points[i]);
      radius = Math.max(radius, Math.sqrt((points[i + 1] - axisY) ** 2 + (points[i + 2] - axisZ) ** 2));
    }
  }
  const around = Array.from({ length: FITTED_SIDES }, (_, side) => (2 * Math.PI * side) / FITTED_SIDES);
  return around.flatMap((radians) =>
    [left, right].flatMap((x) => [x, axisY + radius * Math.cos(radians), axisZ + radius * Math.sin(radians)]),
  );
}
