// Lays a program's moves on a surface, one by one. Each result depends only on the moves before it.
// A move that follows the surface is raised by the height above `datum`. That is the map's level once the program has
// given a Z of its own. Where the tool really stands (at the start, after G53, a probe or a tool change), it is not
// raised, and moves that count from there rise and fall with the surface from there.
import { MoveList } from '../../gcode/move-list.ts';
import type { Move, PathMode, Traits } from '../../gcode/program.ts';
import type { Footing } from '../../gcode/reading.ts';
import { NOISE_MM } from '../../gcode/units.ts';
import type { Curve } from '../../geometry/curve.ts';
import { curveLength } from '../../geometry/flatten.ts';
import type { Pose } from '../../geometry/pose.ts';
import type { Vector } from '../../geometry/vector.ts';
import type { Profile } from '../../machine/profile.ts';
import { toleranceOf } from '../../planner/route.ts';
import { drape, halves, raised, type Piece } from './drape.ts';
import type { Surface } from './surface.ts';

/** Of the path tolerance. */
const ERROR_SHARE = 0.5;
/** A rapid only has to keep its clearance. */
const RAPID_ERROR_MM = 0.1;

export class Leveller {
  readonly moves: MoveList;
  /** The surface's height where Z zero was set. */
  level: number;
  /** How far the tool is above its programmed place. */
  raise = 0;
  #datum = 0;
  /** The tool has only crossed since it last stood at a height of the machine's, which it keeps. */
  #isParked = true;
  readonly #surface: Surface;
  readonly #profile: Profile;
  readonly #ceiling: number;

  constructor(start: Pose, capacity: number, surface: Surface, level: number, profile: Profile) {
    this.moves = new MoveList(start, capacity);
    this.level = level;
    this.#surface = surface;
    this.#profile = profile;
    this.#ceiling = profile.kinematics.type === 'delta' ? Infinity : profile.joints[2].max;
    this.#standAt([start[0], start[1], start[2]]);
  }

  /** Returns how far the move cuts beside the map. */
  add(move: Move, traits: Traits, footing: Footing, isTimed: boolean): number {
    const { from, to } = move.curve;
    const isRapid = move.feed === Infinity;
    const staysParked = footing === 'relative' && this.#isParked && isRapid && from[2] === to[2];
    if (footing === 'work') this.#datum = this.level;
    else if (footing !== 'relative' || staysParked) {
      const before = this.raise;
      if (footing === 'machine') this.raise = 0;
      this.moves.push(
        { ...move, curve: { kind: 'line', from: raised(from, before), to: raised(to, this.raise) } },
        traits,
      );
      if (footing === 'machine' || footing === 'probe') this.#standAt(to);
      return 0;
    }
    this.#isParked = false;
    if (!isRapid) return this.#cut(move, traits, isTimed);
    this.#rapid(move, traits);
    return 0;
  }

  #standAt([x, y]: Vector): void {
    this.#datum = this.#surface.heightAt(x, y) - this.raise;
    this.#isParked = true;
  }

  /** How much higher the tool is than following the surface would have it. */
  #excessAt([x, y]: Vector): number {
    return this.raise - (this.#surface.heightAt(x, y) - this.#datum);
  }

  /** It takes up any excess on its way, and the surface does not lift it beyond the top of the travel. */
  #rapid(move: Move, traits: Traits): void {
    const { from, to } = move.curve;
    const excess = this.#excessAt(from);
    const ceiling = Math.max(this.#ceiling, from[2], to[2]);
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const place = ([x, y, z]: Vector): Vector => {
      const left = length === 0 ? 0 : Math.hypot(to[0] - x, to[1] - y) / length;
      return [x, y, Math.min(ceiling, z - this.#datum + left * excess)];
    };
    this.#write(move, this.#placed(move.curve, drape(move.curve, this.#surface, RAPID_ERROR_MM).pieces, place), traits);
  }

  #cut(move: Move, traits: Traits, isTimed: boolean): number {
    const { curve } = move;
    const { from, to } = curve;
    const profile = this.#profile;
    const excess = this.#excessAt(from);
    const isUpright = curve.kind === 'line' && from[0] === to[0] && from[1] === to[1];
    if (Math.abs(excess) > NOISE_MM && !isUpright) {
      // The whole cut must be at its depth, so the tool gets there first.
      const step = { kind: 'line', from: raised(from, this.raise), to: raised(from, this.raise - excess) } as const;
      this.moves.push({ ...move, curve: step }, { ...traits, laserPower: 0, scalesWithSpeed: false });
      this.raise -= excess;
    }
    const error = ERROR_SHARE * Math.min(profile.pathTolerance, toleranceOf(move, profile));
    const draped = drape(curve, this.#surface, error);
    const pieces = this.#placed(curve, draped.pieces, (point) => raised(point, -this.#datum));
    const stretch = isTimed ? pieces.reduce((sum, piece) => sum + curveLength(piece), 0) / curveLength(curve) : 1;
    this.#write(
      stretch > 0 && stretch !== 1 && stretch < Infinity ? { ...move, feed: stretch * move.feed } : move,
      pieces,
      traits,
    );
    return draped.beyondMm;
  }

  /** The pieces at their final heights, from where the tool is. */
  #placed(curve: Curve, pieces: readonly Piece[], place: (point: Vector) => Vector): Piece[] {
    let at = raised(curve.from, this.raise);
    const placed = pieces.map((piece) => ({ ...piece, from: at, to: (at = place(piece.to)) }));
    this.raise = at[2] - curve.to[2];
    return placed;
  }

  /**
   * G61 and G61.1 hold at the move's own ends, and not where it is divided. A mode holds at both ends of a piece, so the
   * outer pieces are halved: their inner halves then meet them in a straight line.
   */
  #write(move: Move, pieces: readonly Piece[], traits: Traits): void {
    const last = pieces.length - 1;
    if (last === 0 || move.pathMode === 'blend') {
      for (const curve of pieces) this.moves.push({ ...move, curve }, traits);
      return;
    }
    [...halves(pieces[0]), ...pieces.slice(1, last), ...halves(pieces[last])].forEach((curve, index) => {
      const pathMode: PathMode = index === 0 ? 'exactPath' : index === last + 2 ? move.pathMode : 'blend';
      this.moves.push({ ...move, curve, pathMode }, traits);
    });
  }
}
