// One curve laid on a surface. An arc in the XY plane becomes helices, so it stays round; any other curve becomes lines.
import type { Arc, Curve, Line } from '../../geometry/curve.ts';
import { flatten } from '../../geometry/flatten.ts';
import { vectorOf, type Vector } from '../../geometry/vector.ts';
import { stationsAlong } from './stations.ts';
import type { Surface } from './surface.ts';

/** Of the error, for taking the heights under an arc's chords in place of its own. */
const CHORD_SHARE = 1 / 8;
const MAX_CHORD_ERROR_MM = 0.02;

export type Piece = Line | Arc;

export interface Draped {
  /** Each with the surface's whole height added to its Z. */
  readonly pieces: readonly Piece[];
  /** The furthest that the curve goes beside the map. */
  readonly beyondMm: number;
}

export function drape(curve: Curve, surface: Surface, error: number): Draped {
  const pieces: Piece[] = [];
  let at = raised(curve.from, surface.heightAt(curve.from[0], curve.from[1]));
  const divide = (whole: Piece, chords: readonly Vector[], allowed: number): void => {
    let done = 0;
    for (const { share, height } of stationsAlong(surface, whole.from, chords, allowed)) {
      const to = raised(pointAlong(whole, share), height);
      pieces.push(pieceOf(whole, at, to, share - done));
      [at, done] = [to, share];
    }
  };

  let vertices: Vector[];
  if (curve.kind === 'line') divide(curve, (vertices = [curve.to]), error);
  else if (curve.kind === 'arc' && curve.plane[2] === 2) {
    vertices = flatten(curve, Math.min(MAX_CHORD_ERROR_MM, (CHORD_SHARE * error) / surface.maxSlope));
    divide(curve, vertices, (1 - CHORD_SHARE) * error);
  } else {
    vertices = flatten(curve, error / 2 / (1 + surface.maxSlope));
    for (const [index, to] of vertices.entries()) {
      divide({ kind: 'line', from: vertices[index - 1] ?? curve.from, to }, [to], error / 2);
    }
  }
  const beyondMm = vertices.reduce(
    (most, vertex) => Math.max(most, surface.distanceTo(vertex)),
    surface.distanceTo(curve.from),
  );
  return { pieces, beyondMm };
}

export function raised([x, y, z]: Vector, height: number): Vector {
  return [x, y, z + height];
}

export function halves(piece: Piece): Piece[] {
  const middle = pointAlong(piece, 0.5);
  return [pieceOf(piece, piece.from, middle, 0.5), pieceOf(piece, middle, piece.to, 0.5)];
}

function pieceOf(whole: Piece, from: Vector, to: Vector, share: number): Piece {
  return whole.kind === 'line' ? { kind: 'line', from, to } : { ...whole, from, to, sweep: share * whole.sweep };
}

function pointAlong(piece: Piece, share: number): Vector {
  const { from, to } = piece;
  if (share === 1) return to;
  const straight = vectorOf((axis) => from[axis] + share * (to[axis] - from[axis]));
  if (piece.kind === 'line') return straight;
  const [x, y] = piece.centre;
  const radius = (1 - share) * Math.hypot(from[0] - x, from[1] - y) + share * Math.hypot(to[0] - x, to[1] - y);
  const angle = Math.atan2(from[1] - y, from[0] - x) + share * piece.sweep;
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), straight[2]];
}
