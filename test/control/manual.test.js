import { describe, expect, it } from 'vitest';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const OFF = { direction: 'off', rpm: 0 };
const place = ({ machinePosition }) => machinePosition.slice(0, 3);

describe('MDI', () => {
  it('keeps its own modes from line to line', () => {
    const rig = new Rig();
    for (const line of ['G91', 'G1 X10 F3000', 'X5']) rig.mdi(line);
    expect(place(rig.status)).toEqual([15, 0, 0]);
    expect(rig.status.mdiModes).toMatch(/G1 .*G91.*F3000/);
    expect(rig.events.filter(({ type }) => type.startsWith('job'))).toEqual([]);
  });

  it("complaint 12: takes none of a program's modes, nor do jogs, and gives it none", () => {
    const rig = new Rig();
    rig.mdi('G91');
    rig.start('G20\nG0 X1\nG0 X1\nG91\nM2');
    rig.finish();
    expect(place(rig.carryOut('jogStep', { axis: 0, distance: 1, speed: 10 }))).toEqual([26.4, 0, 0]);
    expect(place(rig.mdi('G0 X2'))).toEqual([2, 0, 0]);
    expect(place(rig.mdi('G0 X2', 'inch'))).toEqual([50.8, 0, 0]);
  });

  it('leaves the outputs, the work system and the offsets as it has set them', () => {
    const rig = new Rig();
    for (const line of ['M3 S5000', 'M8', 'M64 P1', 'G55', 'G10 L20 P2 X7', 'G0 X8']) rig.mdi(line);
    expect(rig.status).toMatchObject({
      spindle: { direction: 'clockwise', rpm: 5000 },
      coolant: { flood: true },
      digitalOutputs: 2,
      workSystem: 'G55',
      workPosition: [8, 0, 0, 0],
      machinePosition: [1, 0, 0, 0],
    });
    expect(rig.carryOut('stop')).toMatchObject({ spindle: OFF, coolant: { flood: false }, digitalOutputs: 0 });
  });

  it.each([
    ['G0 X999', /^Not run: X reaches 999/],
    ['G1 X5', /^Not run: .*feed/],
    ['G92 X5', /^Not run: .*G92/],
  ])('refuses %s, and changes nothing', (line, notice) => {
    const rig = new Rig();
    rig.mdi('M3 S100');
    expect(rig.mdi(line)).toMatchObject({ notice: expect.stringMatching(notice), spindle: { rpm: 100 } });
    expect(place(rig.status)).toEqual([0, 0, 0]);
  });

  it('is held and resumed as a job is, and leaves the open program alone', () => {
    const rig = new Rig();
    rig.controller.loadProgram('G0 Y5');
    rig.send('mdi', { text: 'G1 X20 F600', units: 'mm' });
    rig.wait(0.5);
    expect(rig.carryOut('feedHold')).toMatchObject({ state: 'held', job: undefined, manual: { kind: 'mdi' } });
    expect(place(rig.carryOut('cycleStart'))).toEqual([20, 0, 0]);
    expect(place(rig.carryOut('cycleStart'))).toEqual([20, 5, 0]);
  });

  it('complaint 25: shares the spindle with its buttons, so an aborted probe does not start it', () => {
    const rig = new Rig();
    rig.mdi('M3 S5000');
    rig.send('stopSpindle');
    rig.send('mdi', { text: 'G38.2 Z-20 F100', units: 'mm' });
    rig.until(({ machinePosition }) => machinePosition[2] < -1);
    expect(rig.status.spindle).toEqual(OFF);
    expect(rig.carryOut('stop').spindle).toEqual(OFF);
    expect(rig.mdi('G0 Z0').spindle).toEqual(OFF);
  });
});

describe('a macro', () => {
  it('starts from plain modes, can pause, and names its line when it fails', () => {
    const rig = new Rig();
    rig.mdi('G20 G91');
    const text = '#1=4\nG0 X#1\nM0\nG38.2 Z-1 F300\nG10 L20 P1 Z0';
    expect(rig.carryOut('runMacro', { name: 'Touch', text })).toMatchObject({
      state: 'paused',
      manual: { kind: 'macro', name: 'Touch', step: 'Line 3' },
    });
    expect(rig.carryOut('cycleStart').notice).toMatch(/no contact.*at line 4 of Touch/);
    expect(rig.status.workPosition).toEqual([4, 0, -1, 0]);
  });
});

describe('a job', () => {
  it('starts from the outputs as they are, so its M5 stops a spindle that was started by hand', () => {
    const rig = new Rig();
    rig.mdi('M3 S5000 M64 P0');
    rig.start('G1 X5 F600\nM5\nG1 X10');
    rig.until(({ machinePosition }) => machinePosition[0] > 1);
    expect(rig.status.spindle.rpm).toBe(5000);
    rig.until(({ machinePosition }) => machinePosition[0] > 6);
    expect(rig.status).toMatchObject({ spindle: OFF, digitalOutputs: 1 });
  });

  it('shows the position in its own coordinates, with every offset', () => {
    const rig = new Rig({ profile: mill({ tools: [{ number: 1, length: 20 }] }) });
    rig.start('G43 H1\nG52 X5\nG68 X0 Y0 R90\nG0 X10 Y0 Z3\nM0');
    rig.until('paused');
    expect(place(rig.status)).toEqual([5, 10, 23]);
    rig.status.workPosition.forEach((value, axis) => expect(value).toBeCloseTo([10, 0, 3, 0][axis], 9));
  });
});

describe('work offsets', () => {
  it('undo takes back the last change, whoever made it, and a second undo makes it again', () => {
    const rig = new Rig();
    const x = () => rig.status.offsets.G54[0];
    expect(rig.send('undoOffsetChange')).toMatch(/No work offset/);
    rig.send('setWorkOffset', { workSystem: 'G54', offset: [3, 0, 0, 0], rotation: 0 });
    rig.send('setWorkPosition', { axes: [0], position: 0 });
    rig.send('setWorkPosition', { axes: [0], position: 0 });
    expect([0, 1, 2].map(() => (rig.send('undoOffsetChange'), x()))).toEqual([3, 0, 3]);
    rig.mdi('G10 L2 P1 X9 R10');
    rig.send('undoOffsetChange');
    expect([x(), rig.status.rotations]).toEqual([3, {}]);
  });

  it("zero is set at the tool's tip, and holds for another tool", () => {
    const tools = [20, 35].map((length, index) => ({ number: index + 1, length }));
    const rig = new Rig({ profile: mill({ tools }) });
    rig.send('setToolInSpindle', { tool: 1 });
    rig.send('setWorkPosition', { axes: [2], position: 0 });
    expect(rig.status).toMatchObject({ toolLength: 20, workPosition: [0, 0, 0, 0], offsets: { G54: [0, 0, -20, 0] } });
    rig.send('setToolInSpindle', { tool: 2 });
    expect(place(rig.carryOut('goTo', { place: 'workZero' }))).toEqual([0, 0, 15]);
    expect(place(rig.mdi('G0 Z1'))).toEqual([0, 0, 16]);
  });
});

describe('going to a place', () => {
  it.each([
    ['safeHeight', [0, 0, 40]],
    ['workZeroXY', [30, -20, 40]],
    ['workZero', [30, -20, -10]],
    ['park', [195, 195, 40]],
    ['toolChange', [-50, -60, 70]],
  ])('%s: rises before it crosses', (name, end) => {
    const rig = new Rig({ profile: mill({ safeZ: 40, toolChangePosition: { x: -50, y: -60, z: 70 } }) });
    rig.send('setWorkOffset', { workSystem: 'G54', offset: [30, -20, -10, 0], rotation: 0 });
    expect(place(rig.carryOut('goTo', { place: name }))).toEqual(end);
    const crossing = rig.setpoints.filter(([x]) => Math.abs(x) > 1e-9 && Math.abs(x - end[0]) > 1e-9);
    expect(crossing.every(([, , z]) => z >= 40 - 1e-9)).toBe(true);
  });

  it('says so where the place is beyond the travel, or unknown', () => {
    const rig = new Rig();
    expect(rig.send('goTo', { place: 'toolChange' })).toMatch(/no tool-change position/);
    rig.send('setWorkOffset', { workSystem: 'G54', offset: [300, 0, 0, 0], rotation: 0 });
    expect(rig.carryOut('goTo', { place: 'workZero' }).notice).toMatch(
      /X reaches 300.*beyond its travel \(-200 to 200\)\.$/,
    );
  });
});

describe('the outline trace', () => {
  it('goes round the cuts, bulges included, above them, and comes back', () => {
    const rig = new Rig();
    rig.controller.loadProgram('G0 X-90\nG0 X10 Y10 Z2\nM3 S100\nG1 Z-5 F300\nG2 X30 I10\nG1 X20 Y5\nM2');
    expect(place(rig.carryOut('traceOutline'))).toEqual([0, 0, 7]);
    const away = rig.setpoints.filter(([x, y]) => Math.hypot(x, y) > 0.1);
    const reach = (axis) => Math.max(...away.map((point) => point[axis]));
    expect([reach(0), reach(1)].map((value) => Math.round(value * 5) / 5)).toEqual([30, 20]);
    expect(away.every(([x, , z]) => x > 0 && Math.abs(z - 7) < 0.02)).toBe(true);
    expect(rig.status.spindle).toEqual(OFF);
  });

  it('does not move where the outline leaves the travel', () => {
    const rig = new Rig();
    rig.controller.loadProgram('G1 X300 F300');
    expect(rig.carryOut('traceOutline').notice).toMatch(/X reaches 300/);
    expect(place(rig.status)).toEqual([0, 0, 0]);
  });
});
