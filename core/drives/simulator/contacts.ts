// Whether the tool's tip touches anything that closes the probe input. The stylus is an upright cylinder.
import {
  boardHeightAt,
  type Block,
  type Board,
  type Round,
  type SimulatedTable,
  type TouchPlate,
} from '../../control/probing/simulated-table.ts';
import { AXES, type Vector } from '../../geometry/vector.ts';
import type { ToolSetter } from '../../machine/profile.ts';

const SETTER_RADIUS_MM = 8;

export interface Touchables extends SimulatedTable {
  readonly plate: TouchPlate;
  readonly setter: ToolSetter | undefined;
}

export function touches({ plate, setter, block, board, stylusDiameter }: Touchables, tip: Vector): boolean {
  return (
    AXES.every((axis) => tip[axis] >= plate.min[axis] && tip[axis] <= plate.max[axis]) ||
    (setter !== undefined && touchesSetter(setter, tip)) ||
    (block !== undefined && touchesBlock(block, tip, stylusDiameter / 2)) ||
    (board !== undefined && touchesBoard(board, tip))
  );
}

function touchesSetter(setter: ToolSetter, [x, y, z]: Vector): boolean {
  return z <= setter.z && Math.hypot(x - setter.x, y - setter.y) <= SETTER_RADIUS_MM;
}

function touchesBlock(block: Block, [x, y, z]: Vector, radius: number): boolean {
  const { centre, size, degrees, top, bore, pocket, boss } = block;
  const beyondWall = (round: Round): number =>
    Math.hypot(x - round.centre[0], y - round.centre[1]) - round.diameter / 2;
  if (boss && z <= boss.top && beyondWall(boss) <= radius) return true;
  if (z > top || (bore && beyondWall(bore) < -radius)) return false;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [dx, dy] = [x - centre[0], y - centre[1]];
  const [along, across] = [Math.abs(dx * cos + dy * sin), Math.abs(dy * cos - dx * sin)];
  if (pocket && z > pocket.floor && Math.max(along, across) + radius < pocket.side / 2) return false;
  return Math.hypot(Math.max(0, along - size[0] / 2), Math.max(0, across - size[1] / 2)) <= radius;
}

function touchesBoard(board: Board, [x, y, z]: Vector): boolean {
  const { from, to } = board;
  return x >= from[0] && x <= to[0] && y >= from[1] && y <= to[1] && z <= boardHeightAt(board, x, y);
}
