// How far a point is from some of a program's moves.
import Flatbush from 'flatbush';
import type { Moves } from '../../gcode/program.ts';
import { flatten } from '../../geometry/flatten.ts';
import type { Vector } from '../../geometry/vector.ts';

export class PathGauge {
  readonly firstMove: number;
  readonly lastMove: number;
  /** Piece i runs from vertex i to the next, in the move `movesOfPieces[i]`. */
  private readonly vertices: Vector[];
  private readonly movesOfPieces: number[] = [];
  private readonly boxes: Flatbush;
  private piece = 0;

  /** `resolution` is how far, in mm, the flattened curves may be from the true ones. */
  constructor(moves: Moves, firstMove: number, lastMove: number, resolution: number) {
    this.firstMove = firstMove;
    this.lastMove = lastMove;
    this.vertices = [moves.get(firstMove).curve.from];
    for (let move = firstMove; move <= lastMove; move++) {
      for (const vertex of flatten(moves.get(move).curve, resolution)) {
        this.vertices.push(vertex);
        this.movesOfPieces.push(move);
      }
    }
    this.boxes = new Flatbush(this.movesOfPieces.length);
    this.movesOfPieces.forEach((_, piece) => {
      const [[x, y], [toX, toY]] = [this.vertices[piece], this.vertices[piece + 1]];
      this.boxes.add(Math.min(x, toX), Math.min(y, toY), Math.max(x, toX), Math.max(y, toY));
    });
    this.boxes.finish();
  }

  /** That which the last point was nearest to. */
  get move(): number {
    return this.movesOfPieces[this.piece];
  }

  /** Quick for points in their order along the path: the next pieces give a bound, and only what lies within it is tried. */
  gapAt(point: Vector): number {
    let gap = this.gapTo(this.piece, point);
    while (this.piece + 1 < this.movesOfPieces.length) {
      const next = this.gapTo(this.piece + 1, point);
      if (next >= gap) break;
      [gap, this.piece] = [next, this.piece + 1];
    }
    for (const piece of this.boxes.search(point[0] - gap, point[1] - gap, point[0] + gap, point[1] + gap)) {
      const other = this.gapTo(piece, point);
      if (other < gap) [gap, this.piece] = [other, piece];
    }
    return gap;
  }

  private gapTo(piece: number, point: Vector): number {
    const [from, to] = [this.vertices[piece], this.vertices[piece + 1]];
    const [runX, runY, runZ] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    const [x, y, z] = [point[0] - from[0], point[1] - from[1], point[2] - from[2]];
    const share = Math.min(1, Math.max(0, (x * runX + y * runY + z * runZ) / (runX ** 2 + runY ** 2 + runZ ** 2) || 0));
    return Math.sqrt((x - share * runX) ** 2 + (y - share * runY) ** 2 + (z - share * runZ) ** 2);
  }
}
