// A rule's pulses along a whole block, one iteration at a time.
import type { Arc, Line } from '../../geometry/curve.ts';
import { vectorOf, type Vector } from '../../geometry/vector.ts';
import type { Count, PulseRule } from './rules.ts';

const QUARTER_TURN = Math.PI / 2;

export interface Train {
  /** Makes one iteration, unless the block's end has been reached. */
  advance(): boolean;
  /** Where the pulses so far have led, in mm. */
  point(): Vector;
}

/** `unit` is the mm of one pulse. The pulses end on the nearest whole unit, or on the radius through an arc's end. */
export function trainOf(rule: PulseRule, block: Line | Arc, unit: number): Train {
  return block.kind === 'line' ? alongLine(rule, block, unit) : roundArc(rule, block, unit);
}

function alongLine(rule: PulseRule, { from, to }: Line, unit: number): Train {
  const end = vectorOf((axis) => Math.round(Math.abs(to[axis] - from[axis]) / unit));
  const iterate = rule.line(end);
  const at: Count = [0, 0, 0];
  return {
    advance() {
      if (at[0] === end[0] && at[1] === end[1] && at[2] === end[2]) return false;
      iterate(at);
      return true;
    },
    point: () => vectorOf((axis) => from[axis] + Math.sign(to[axis] - from[axis]) * at[axis] * unit),
  };
}

function turnedClockwise([x, y]: Readonly<Count>, quarters: number): [number, number] {
  for (let turns = quarters & 3; turns > 0; turns--) [x, y] = [y, -x];
  return [x, y];
}

/** The paper's table of eight cases is one case, mirrored for an anticlockwise arc and turned for each quadrant. */
function roundArc(rule: PulseRule, { from, centre, plane: [u, v], sweep }: Arc, unit: number): Train {
  const mirror = -Math.sign(sweep);
  const [x, y] = [(mirror * (from[u] - centre[u])) / unit, (from[v] - centre[v]) / unit];
  const radius = Math.hypot(x, y);
  if (radius < 1) return { advance: () => false, point: () => from };
  const squaredRadius = Math.round(radius ** 2);

  // Angles run clockwise from +Y.
  const countAt = (angle: number, quadrant: number): Count => {
    const within = angle - quadrant * QUARTER_TURN;
    return [Math.round(radius * Math.sin(within)), Math.round(radius * Math.cos(within)), 0];
  };
  const startAngle = Math.atan2(x, y);
  const endAngle = startAngle + Math.abs(sweep);
  const lastQuadrant = Math.ceil(endAngle / QUARTER_TURN) - 1;
  const end = countAt(endAngle, lastQuadrant);
  let quadrant = Math.floor(startAngle / QUARTER_TURN);
  let at = countAt(startAngle, quadrant);
  let iterate = rule.quadrant(at, squaredRadius);
  return {
    advance() {
      if (at[1] === 0) {
        quadrant++;
        at = [0, at[0], 0];
        iterate = rule.quadrant(at, squaredRadius);
      }
      if (quadrant > lastQuadrant || (quadrant === lastQuadrant && at[0] * end[1] >= at[1] * end[0])) return false;
      iterate(at);
      return true;
    },
    point() {
      const [across, up] = turnedClockwise(at, quadrant);
      const point: [number, number, number] = [...from];
      point[u] = centre[u] + mirror * across * unit;
      point[v] = centre[v] + up * unit;
      return point;
    },
  };
}
