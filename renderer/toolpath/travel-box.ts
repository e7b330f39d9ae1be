import { Box3, BufferGeometry, Group, LineBasicMaterial, LineSegments, Vector3 } from 'three';
import type { Profile } from '../../core/machine/profile.ts';

export const GRID_MILLIMETRES = 50;

/** The tool's reach, where it is a box: only a Cartesian machine's joints are its axes. */
export function travelOf({ kinematics, joints: [x, y, z] }: Profile): Box3 | undefined {
  if (kinematics.type !== 'cartesian') return undefined;
  return new Box3(new Vector3(x.min, y.min, z.min), new Vector3(x.max, y.max, z.max));
}

/** Corner i takes the maximum on each axis whose bit is set in i. */
export function cornersOf({ min, max }: Box3): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, i) => new Vector3((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z),
  );
}

function edgeEnds(box: Box3): Vector3[] {
  const corners = cornersOf(box);
  return corners.flatMap((corner, i) => [1, 2, 4].flatMap((bit) => (i & bit ? [] : [corner, corners[i | bit]])));
}

function gridEnds({ min, max }: Box3): Vector3[] {
  const ends: Vector3[] = [];
  const firstAbove = (low: number): number => (Math.floor(low / GRID_MILLIMETRES) + 1) * GRID_MILLIMETRES;
  for (let x = firstAbove(min.x); x < max.x; x += GRID_MILLIMETRES) {
    ends.push(new Vector3(x, min.y, min.z), new Vector3(x, max.y, min.z));
  }
  for (let y = firstAbove(min.y); y < max.y; y += GRID_MILLIMETRES) {
    ends.push(new Vector3(min.x, y, min.z), new Vector3(max.x, y, min.z));
  }
  return ends;
}

/** The edges of the machine's travel, with a grid on its floor. */
export class TravelBox extends Group {
  readonly #grid = this.#addLines();
  readonly #edges = this.#addLines();

  setTravel(travel: Box3 | undefined): void {
    this.#setEnds(this.#grid, travel ? gridEnds(travel) : []);
    this.#setEnds(this.#edges, travel ? edgeEnds(travel) : []);
  }

  setColours(edges: string, grid: string): void {
    this.#edges.material.color.set(edges);
    this.#grid.material.color.set(grid);
  }

  #setEnds(lines: LineSegments, ends: Vector3[]): void {
    lines.geometry.dispose();
    lines.geometry = new BufferGeometry().setFromPoints(ends);
  }

  #addLines(): LineSegments<BufferGeometry, LineBasicMaterial> {
    // Drawn first and without depth, so that they never cross over the path.
    const lines = new LineSegments(new BufferGeometry(), new LineBasicMaterial({ depthWrite: false }));
    lines.renderOrder = -1;
    this.add(lines);
    return lines;
  }
}
