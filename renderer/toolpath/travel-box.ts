import { BufferGeometry, Group, LineBasicMaterial, LineSegments, Vector3 } from 'three';
import { chordOf, type FloorPoint, type Travel } from './travel-outline.ts';

export const GRID_MILLIMETRES = { mm: 50, inch: 50.8 };

const at = ([x, y]: FloorPoint, z: number): Vector3 => new Vector3(x, y, z);

export function edgeEnds({ floor, posts, heights: { min, max } }: Travel): Vector3[] {
  const rim = floor.flatMap((point, i) => [point, floor[(i + 1) % floor.length]]);
  return [
    ...[min, max].flatMap((z) => rim.map((point) => at(point, z))),
    ...posts.flatMap((post) => [at(post, min), at(post, max)]),
  ];
}

function gridEnds({ floor, heights }: Travel, pitch: number): Vector3[] {
  const ends: FloorPoint[] = [];
  for (const axis of [0, 1] as const) {
    const places = floor.map((point) => point[axis]);
    const first = (Math.floor(Math.min(...places) / pitch) + 1) * pitch;
    for (let place = first; place < Math.max(...places); place += pitch) {
      ends.push(...chordOf(floor, axis, place));
    }
  }
  return ends.map((end) => at(end, heights.min));
}

/** The edges of the machine's travel, with a grid on its floor. */
export class TravelBox extends Group {
  readonly #grid = this.#addLines();
  readonly #edges = this.#addLines();

  setTravel(travel: Travel | undefined, gridMillimetres: number): void {
    this.#setEnds(this.#grid, travel ? gridEnds(travel, gridMillimetres) : []);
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
