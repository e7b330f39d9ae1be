import { expect, it } from 'vitest';
import { Surface } from '../../core/control/height-map/surface.ts';
import { boardHeightAt, trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { turned } from '../../core/gcode/offsets/frames.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { preset } from '../support/presets.js';
import { figuresOf, pace, probe, rigAt } from './support.js';

const board = { from: [-30, -30], to: [30, 30], top: 0, warp: 0.4 };
const table = { stylusDiameter: 2, board };
const touchPlate = { min: [500, 500, 500], max: [501, 501, 501] };
const area = { from: [-20, -10], to: [20, 10], columns: 6, rows: 3 };
const request = { routine: 'heightMap', pace, ...area, clearance: 1, depth: 1 };
const onSurface = { routine: 'zPlate', pace, search: 30, thickness: 0 };
/** What straight lines between points 8 mm apart leave out of the board's bow, and the latch. */
const BOW_MM = 0.011;
/** The same, with the path's tolerance. */
const FOLLOWING_MM = 0.03;

/** With Z zero set on the board, away from its highest and lowest. */
function mapped(profile, workState) {
  const rig = rigAt(profile, [12, 6, 2], { table, touchPlate, workState });
  probe(rig, onSurface);
  probe(rig, request);
  return rig;
}

/** How far from 0.1 mm the depth of a cut right across the area gets. */
function depthErrorOf(rig, toolLength = 0) {
  rig.start('G21 G0 Z2\nX-19 Y-9\nG1 Z-0.1 F3000\nG4 P0.05\nX19 Y9\nG4 P0.05\nG0 Z2');
  rig.until(({ job }) => job?.line === 5);
  const errors = [];
  rig.until(({ job }) => {
    const [x, y, z] = kinematicsOf(rig.profile).toTool(rig.drive.truePosition);
    errors.push(Math.abs(z - toolLength - boardHeightAt(board, x, y) + 0.1));
    return job.line !== 5;
  });
  expect(rig.finish().outcome).toBe('finished');
  return Math.max(...errors);
}

it.each(['mill', 'corexy', 'delta'])('maps the board on the %s, and a job then keeps its depth', (name) => {
  const rig = mapped(preset(name));
  const { heightMap, offsets, workPosition } = rig.status;
  expect(heightMap).toMatchObject({ ...area, level: offsets.G54[2] });
  const truth = heightMap.heights.map((_, i) => boardHeightAt(board, -20 + 8 * (i % 6), -10 + 10 * Math.floor(i / 6)));
  expect(Math.max(...truth.map((height, i) => Math.abs(height - heightMap.heights[i])))).toBeLessThan(0.0021);
  expect(figuresOf(rig.status).Range).toBeCloseTo(Math.max(...truth) - Math.min(...truth), 2);
  expect(workPosition[2]).toBeCloseTo(5, 6);
  expect(depthErrorOf(rig)).toBeLessThan(FOLLOWING_MM);
  rig.send('followHeightMap', { enabled: false });
  expect(depthErrorOf(rig)).toBeGreaterThan(0.1);
});

it.each([2, 35])('probes only inside an area that is rotated by %i degrees, and is as true there', (degrees) => {
  const rig = mapped(preset('mill'), { offsets: { ...ZERO_OFFSETS, G54: [3, -2, 0, 0] }, rotations: { G54: degrees } });
  const low = rig.setpoints.filter(([, , z]) => z < 0.5).map(([x, y]) => turned([x - 3, y + 2, 0], -degrees));
  expect(low.filter(([x, y]) => Math.abs(x) > 20.001 || Math.abs(y) > 10.001)).toEqual([]);
  const surface = new Surface(rig.status.heightMap);
  for (const place of low) {
    const [x, y] = turned(place, degrees);
    expect(Math.abs(surface.heightAt(x + 3, y - 2) - boardHeightAt(board, x + 3, y - 2))).toBeLessThan(BOW_MM);
  }
  expect(depthErrorOf(rig)).toBeLessThan(FOLLOWING_MM);
});

it('keeps the depth after a new tool is zeroed elsewhere on the board, and after that is undone', () => {
  const rig = mapped(preset('mill'));
  rig.mdi('G0 X-20 Y10 Z28');
  rig.drive.setTool(2);
  probe(rig, onSurface);
  rig.mdi('G0 Z30');
  expect(depthErrorOf(rig, trueToolLength(rig.profile, 2))).toBeLessThan(FOLLOWING_MM);
  rig.drive.setTool(0);
  rig.carryOut('undoOffsetChange');
  expect(depthErrorOf(rig)).toBeLessThan(FOLLOWING_MM);
});

it('keeps the old map when a point is missed', () => {
  const rig = mapped(preset('mill'));
  const { heightMap } = rig.status;
  const status = rig.carryOut('probe', { request: { ...request, to: [40, 10], columns: 2 } });
  expect(status).toMatchObject({ notice: expect.stringMatching(/no contact/), heightMap });
});
