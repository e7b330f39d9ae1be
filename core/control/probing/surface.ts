// Probes a height map. Its `level` is where the tip reads work Z0, so a job's Z0 lands on the surface everywhere,
// wherever on that surface zero was set.
import type { HeightMap } from '../../gcode/start.ts';
import { withCoordinate, type Vector } from '../../geometry/vector.ts';
import { RoutineFailure, type Routine } from '../routines/routine.ts';
import { DOWN, type Prober } from './prober.ts';
import { MAX_MAP_POINTS, MIN_PROBING_MM, type RequestFor } from './requests.ts';

type Grid = Pick<HeightMap, 'from' | 'to' | 'columns' | 'rows'>;
type Surface = Omit<HeightMap, 'level'>;

/** How many times finer a rotated grid's copy is, so that copying rounds off little. */
const RESAMPLING = 3;

/** Row by row, as a map's heights are. */
function nodesOf({ from, to, columns, rows }: Grid, z: number): Vector[] {
  return Array.from({ length: columns * rows }, (_, index) => [
    from[0] + ((to[0] - from[0]) * (index % columns)) / (columns - 1),
    from[1] + ((to[1] - from[1]) * Math.floor(index / columns)) / (rows - 1),
    z,
  ]);
}

/** Bilinear. The slope at the border goes on for one more cell, so that a copy's border cells are true too. */
function extendedHeightAt({ from, to, columns, rows, heights }: Surface, place: Vector): number {
  const [[column, u], [row, v]] = [columns, rows].map((count, axis) => {
    const cells = ((place[axis] - from[axis]) / (to[axis] - from[axis])) * (count - 1);
    const cell = Math.max(0, Math.min(count - 2, Math.floor(cells)));
    return [cell, Math.max(-1, Math.min(2, cells - cell))];
  });
  const along = (first: number): number => heights[first] + u * (heights[first + 1] - heights[first]);
  return (1 - v) * along(row * columns + column) + v * along((row + 1) * columns + column);
}

/** A map lies along the machine's axes, so one probed in a rotated system is copied on to the box around it. */
function inMachineCoordinates(prober: Prober, probed: Surface): HeightMap {
  const positions = nodesOf(probed, 0).map((node) => prober.positionAt(node));
  const extreme = (pick: (...values: number[]) => number): [number, number] => [
    pick(...positions.map(([x]) => x)),
    pick(...positions.map(([, y]) => y)),
  ];
  const finer = Math.min(MAX_MAP_POINTS, RESAMPLING * Math.max(probed.columns, probed.rows));
  const { columns, rows } = prober.context.rotation === 0 ? probed : { columns: finer, rows: finer };
  const grid = { from: extreme(Math.min), to: extreme(Math.max), columns, rows };
  const level = positions[0][2];
  const heights = nodesOf(grid, 0).map(([x, y]) => level + extendedHeightAt(probed, prober.placeOf([x, y, 0, 0])));
  // Every status carries the map, so it is kept to a tenth of a micrometre.
  return { ...grid, level, heights: heights.map((height) => Number(height.toFixed(4))) };
}

export function* heightMap(prober: Prober, request: RequestFor<'heightMap'>): Routine {
  const { routine, from, to, columns, rows, clearance, depth } = request;
  if (to[0] - from[0] < MIN_PROBING_MM || to[1] - from[1] < MIN_PROBING_MM) {
    throw new RoutineFailure('The area must end at a higher X and Y than it starts');
  }
  const nodes = nodesOf(request, clearance);
  const crossing = Math.max(clearance, prober.start[2]);
  const overFirst = withCoordinate(nodes[0], 2, crossing);
  prober.requireInTravel([...nodes, ...nodesOf(request, 0)], 'Part of the area');
  prober.requireInTravel([overFirst], 'At this height, the first point');

  prober.caption = 'Going to the first point';
  yield* prober.riseTo(crossing);
  yield* prober.travel(overFirst, 'start higher, clear of the work and its clamps');
  const heights = nodes.map(() => 0);
  for (let count = 0; count < nodes.length; count++) {
    // Every other row runs backwards, to save the way back.
    const row = Math.floor(count / columns);
    const index = row % 2 === 0 ? count : (row + 1) * columns - 1 - (count % columns);
    prober.caption = `Point ${count + 1} of ${nodes.length}`;
    yield* prober.travel(nodes[index], 'check that Z zero is on the surface, or cross higher');
    heights[index] = (yield* prober.touch(DOWN, clearance + depth))[2];
  }
  yield* prober.riseTo(crossing);

  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
  const figures = [
    { name: 'Highest', value: highest, unit: 'mm' },
    { name: 'Lowest', value: lowest, unit: 'mm' },
    { name: 'Range', value: highest - lowest, unit: 'mm' },
  ] as const;
  return {
    heightMap: inMachineCoordinates(prober, { from, to, columns, rows, heights }),
    report: { routine, summary: 'The surface is mapped', figures },
  };
}
