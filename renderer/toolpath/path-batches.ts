// The path as line segments, a frame's worth at a time: only what is in view, and no finer than the screen shows.
import { findInterval } from '../../core/geometry/polyline.ts';
import type { PathPreview } from '../../core/service/protocol/messages.ts';
import { BLOCK_PIECES } from '../../core/service/protocol/path-index.ts';
import { mayShow, type ScreenMap } from './screen-map.ts';

/** x, y, z, the distance along the path, 1 in a rapid, and how much of the colour shows. */
export const VERTEX_SIZE = 6;
export const SLACK_PX = 0.4;
/** Filling this many pixels costs about as much as one more segment. */
const PX_PER_SEGMENT = 12;
/** A path of more points fills its area solid, so it is shaded by its slope, which shows the relief. */
const MAX_UNSHADED_POINTS = 30_000;
/** Blocks are taken in this many rounds, so that the first frame already shows something of the whole. */
const ROUNDS = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

/** As if lit from -X and a little from -Y, whichever way the cut goes. */
function lightOn({ points, distances }: PathPreview, start: number, end: number): number {
  const step = (axis: number): number => points[3 * end + axis] - points[3 * start + axis];
  const slope = (Math.sign(step(0) + step(1) / 3) * step(2)) / (distances[end] - distances[start]);
  return Math.min(1, Math.max(0.3, 0.75 + 1.2 * slope));
}

export class PathBatches {
  readonly vertices: Float32Array;
  readonly #budget: number;
  #count = 0;
  #cost = 0;

  /** `budget` is in short segments. */
  constructor(budget: number) {
    this.#budget = budget;
    this.vertices = new Float32Array(2 * VERTEX_SIZE * (budget + BLOCK_PIECES));
  }

  /** Each step fills `vertices` with segments between two distances, and gives their count. The last one returns it. */
  *of(path: PathPreview, map: ScreenMap, from: number, to: number): Generator<number, number> {
    const [firstBlock, lastBlock] = [from, to].map((distance) =>
      Math.floor(findInterval(path.distances, distance) / BLOCK_PIECES),
    );
    const [corner, farCorner] = [
      { x: 0, y: 0 },
      { x: map.width, y: map.height },
    ];
    this.#count = this.#cost = 0;
    for (const round of ROUNDS) {
      for (let block = firstBlock + round; block <= lastBlock; block += ROUNDS.length) {
        if (!mayShow(path, block, map, corner, farCorner)) continue;
        if (this.#cost >= this.#budget) {
          yield this.#count;
          this.#count = this.#cost = 0;
        }
        this.#addBlock(path, block, map, from, to);
      }
    }
    return this.#count;
  }

  #addBlock(path: PathPreview, block: number, map: ScreenMap, from: number, to: number): void {
    const { distances, errors, rapids } = path;
    const slack = SLACK_PX / map.pxPerMillimetre;
    const last = Math.min(distances.length - 1, (block + 1) * BLOCK_PIECES);
    for (let start = block * BLOCK_PIECES, end = start + 1; end <= last; end++) {
      if (errors[end] < slack) continue;
      if (distances[end] >= from && distances[start] <= to) {
        const light = distances.length > MAX_UNSHADED_POINTS ? lightOn(path, start, end) : 1;
        this.#addVertex(path, start, rapids[end], light);
        this.#addVertex(path, end, rapids[end], light);
        this.#cost +=
          1 + Math.min(map.width, (distances[end] - distances[start]) * map.pxPerMillimetre) / PX_PER_SEGMENT;
      }
      start = end;
    }
  }

  #addVertex({ points, distances }: PathPreview, point: number, rapid: number, light: number): void {
    const at = VERTEX_SIZE * this.#count++;
    for (let axis = 0; axis < 3; axis++) this.vertices[at + axis] = points[3 * point + axis];
    this.vertices[at + 3] = distances[point];
    this.vertices[at + 4] = rapid;
    this.vertices[at + 5] = light;
  }
}
