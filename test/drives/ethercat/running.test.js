import { afterEach, describe, expect, test } from 'vitest';
import { MAX_SPANS } from '../../../core/drives/ethercat/protocol.ts';
import { sideBySide } from '../../../core/planner/s-curve-spans.ts';
import { moveTo } from '../../../core/planner/s-curve.ts';
import { joinTrajectories, partOfSpan, restAt, spanCount, spanDuration } from '../../../core/planner/trajectory.ts';
import { verifyJoints } from '../../../core/planner/verifier/joints.ts';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { endRigs, EthercatRig, readyRig, watchTargets } from '../../support/ethercat-rig.js';
import { writtenPreset } from '../../support/klipper-profiles.js';
import { Rig } from '../../support/rig.js';

afterEach(endRigs);

/** A cubic loop that crosses itself, from wherever the tool stands. */
const loopAt = ([x, y]) =>
  `G21 G90 F6000\n${[
    [0, 0, 0],
    [0, -12, -9],
    [0, -18, 4],
    [0, 3, -15],
    [0.3, -2, -22],
    [0.55, -16, -17],
    [0.8, 0, 0],
  ]
    .map(([knot, dx, dy], index) => `${index === 0 ? 'G6.2 P4 ' : ''}K${knot} X${x + dx} Y${y + dy} R1`)
    .join('\n')}\nK1\nK1\nK1\nK1\nM2\n`;

const SLALOM = `G21 G90 M3 S9000\nG1 Z-1 F1200\n${Array.from(
  { length: 6 },
  (_, turn) => `G${2 + (turn % 2)} X${-6 * (turn + 1)} Y0 I-3 F2400`,
).join('\n')}\nG0 Z0\nM2\n`;

function expectAsPlanned({ cycles, missed, worstCounts }, leastCycles) {
  expect(cycles).toBeGreaterThan(leastCycles);
  expect(missed).toBe(0);
  expect(worstCounts).toBeLessThanOrEqual(1);
}

describe('the targets that the drives receive', () => {
  test.each(['simulated-delta', 'simulated-corexy'])('equal the plan to a count at 250 µs on %s', (preset) => {
    const profile = onEthercat({ ...writtenPreset(preset), period: 0.00025, homeSwitches: false }, ({ motors }) => {
      motors[1].countsPerUnit = -26_214.4;
    });
    // The first count wraps on the way.
    const rig = new EthercatRig(profile, {
      rewire: (wiring) => (wiring[0].countsAtPowerUp = -(2 ** 31) + 5000),
    }).home();
    const [x, y, z] = rig.status.machinePosition;
    const start = preset === 'simulated-delta' ? [x, y, z - 25] : [x + 25, y + 25, z];
    rig.mdi(`G90 G0 X${start[0]} Y${start[1]} Z${start[2]}`);
    const judge = watchTargets(rig);
    rig.start(loopAt(start));
    expect(rig.finish()).toMatchObject({ outcome: 'finished', fallbacks: 0 });
    expectAsPlanned(judge(), 2000);
  });

  test('keep to it through holds, overrides and stalls of the service', () => {
    const rig = readyRig();
    const judge = watchTargets(rig);
    rig.start(SLALOM);
    rig.until(({ machinePosition }) => machinePosition[0] < -1);
    rig.stall(0.1);
    rig.send('setFeedOverride', { percent: 40 });
    rig.stall(0.1);
    rig.wait(0.1);
    expect(rig.status.speed).toBeCloseTo(16, 0);
    rig.send('setFeedOverride', { percent: 120 });
    rig.wait(0.2);
    expect(rig.carryOut('feedHold').state).toBe('held');
    rig.stall(0.25);
    rig.send('cycleStart');
    rig.wait(0.1);
    rig.stall(0.25);
    expect(rig.finish()).toMatchObject({ outcome: 'finished', fallbacks: 0 });
    expectAsPlanned(judge(), 2000);
    rig.wait(0.02);
    expect(rig.errorFrom([-36, 0, 0])).toBeLessThan(0.001);
  });

  test("come to a feed hold no more than 30 ms after the simulator's", () => {
    const real = readyRig();
    const [distance, simulated] = [real, new Rig({ profile: real.profile })].map((rig) => {
      rig.start('G21 G1 X-90 F3000\nM2\n');
      rig.until(({ machinePosition }) => machinePosition[0] < -10);
      const [pressedAt] = rig.status.machinePosition;
      return pressedAt - rig.carryOut('feedHold').machinePosition[0];
    });
    expect((distance - simulated) / 50).toBeLessThanOrEqual(0.03);
  });

  test('keep to a plan with more spans than the bridge can hold', () => {
    const rig = readyRig();
    const judge = watchTargets(rig);
    const limits = { velocity: 10, acceleration: 100, jerk: 1000 };
    const whole = sideBySide([moveTo({ position: 0, velocity: 0, acceleration: 0 }, -5, limits)]);
    const pieces = Array.from({ length: spanCount(whole) }, (_, span) => {
      const count = Math.ceil(spanDuration(whole, span) / 50e-6);
      const seconds = spanDuration(whole, span) / count;
      return Array.from({ length: count }, (_, piece) => partOfSpan(whole, span, piece * seconds, seconds));
    }).flat();
    expect(pieces.length).toBeGreaterThan(1.5 * MAX_SPANS);
    rig.drive.followFromRest(verifyJoints(joinTrajectories(pieces), restAt([0, 0, 0, 0]), rig.profile, 0), 0);
    rig.wait(0.8);
    expect(rig.status).toMatchObject({ state: 'idle', notice: undefined });
    expectAsPlanned(judge(), 700);
    expect(rig.errorFrom([-5, 0, 0])).toBeLessThan(0.001);
  });

  test('take up backlash, also after the joints were moved without power', () => {
    const rig = readyRig((_, { joints }) => (joints[0].backlash = 0.2));
    const placeAfter = (text) => (rig.mdi(text), rig.wait(0.02), rig.iron.truePosition[0]);
    const far = placeAfter('G90 G0 X-5');
    expect(placeAfter('X-2') - far).toBeCloseTo(3, 3);
    rig.iron.setEmergencyStop(true);
    rig.until('alarm');
    rig.iron.setEmergencyStop(false);
    rig.wait(0.01);
    rig.send('resetAlarm');
    rig.servos[0].motor.position -= 700;
    rig.connect();
    rig.home();
    const again = placeAfter('G90 G0 X-5');
    expect(placeAfter('X-2') - again).toBeCloseTo(3, 3);
  });
});

describe('the outputs', () => {
  /** Where X's target stood in each cycle in which `read` of the outputs changed, with the new value. */
  function changesOf(rig, read) {
    const changes = [];
    const { received } = rig.servos[0];
    const zero = received.at(-1).target;
    rig.iron.catchUp = () => {};
    rig.bus.onStep = () => {
      const value = read(rig.iron.outputs);
      if (value !== (changes.at(-1)?.[1] ?? 0)) changes.push([(received.at(-1).target - zero) / 10_000, value]);
    };
    return changes;
  }
  const withLaser = (connection, written) => {
    Object.assign(written, { laser: { fullPowerS: 1000 }, spindle: undefined });
    Object.assign(connection, { spindle: undefined, laser: { power: { device: 'terminal', bit: 32 } } });
  };
  /** A cycle's travel at 20 mm/s. */
  const at = (x) => expect.toSatisfy((place) => Math.abs(place - x) <= 0.0201);

  test('work the spindle either way, and the coolant', () => {
    const rig = readyRig();
    rig.mdi('M4 S5000 M7');
    rig.wait(0.01);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: true, spindleReverse: true, mist: true, flood: false });
    expect(rig.iron.outputs.spindleDuty).toBeCloseTo(0.25, 4);
    rig.mdi('M5 M9');
    rig.wait(0.01);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: false, spindleReverse: false, spindleDuty: 0, mist: false });
  });

  test('switch at their places on the path, through a stall and a change of feed', () => {
    const rig = readyRig();
    const changes = changesOf(rig, ({ digital }) => digital);
    rig.start('G21 G1 X-4 F1200\nM62 P0\nX-8\nM62 P1\nM63 P0\nX-9\nM63 P1\nX-12\nM2\n');
    rig.until(({ machinePosition }) => machinePosition[0] < -3);
    rig.stall(0.1);
    rig.send('setFeedOverride', { percent: 60 });
    expect(rig.finish().outcome).toBe('finished');
    expect(changes).toEqual([
      [at(-4), 1],
      [at(-8), 2],
      [at(-9), 0],
    ]);
  });

  test('burn where the program says, and not in a hold', () => {
    const rig = readyRig(withLaser);
    const changes = changesOf(rig, ({ laserDuty }) => Math.round(100 * laserDuty));
    rig.start('G21 M3 S0\nG1 X-2 F1200\nX-8 S500\nX-10 S1000\nX-12 S0\nM2\n');
    rig.until(({ machinePosition }) => machinePosition[0] < -3);
    const [heldAt] = rig.carryOut('feedHold').machinePosition;
    rig.wait(0.7);
    rig.send('cycleStart');
    expect(rig.finish().outcome).toBe('finished');
    expect(changes).toEqual([
      [at(-2), 50],
      [at(heldAt), 0],
      [at(heldAt), 50],
      [at(-8), 100],
      [at(-10), 0],
    ]);
  });

  test('burn for the length of a dwell, by the bus alone', () => {
    const rig = readyRig(withLaser);
    let litCycles = 0;
    rig.iron.catchUp = () => {};
    rig.bus.onStep = () => (litCycles += rig.iron.outputs.laserDuty > 0);
    rig.start('G21 M3 S1000\nG1 X-0.1 F600\nG4 P0.1\nG0 X-1\nM2\n');
    rig.until(({ job }) => job?.waitingFor === 'dwell');
    const before = litCycles;
    rig.stall(0.25);
    expect(litCycles - before).toBe(100);
  });

  test("hold the cut when the spindle's own signal says that it has lost its speed", () => {
    const rig = readyRig(({ spindle }) => (spindle.atSpeed = { device: 'terminal', bit: 5 }));
    rig.start('G21 M3 S5000\nG1 X-50 F600\nM2\n');
    rig.until(({ speed }) => speed > 0);
    rig.iron.setSpindleStall(true);
    expect(rig.until('held')).toBeLessThan(1);
    expect(rig.status.notice).toMatch(/^The spindle lost its speed/);
  });

  test('scale the power with the speed under M4', () => {
    const rig = readyRig(withLaser);
    const changes = changesOf(rig, ({ laserDuty }) => laserDuty);
    rig.start('G21 M4 S800\nG1 X-5 F1200\nM2\n');
    rig.finish();
    const powers = changes.map(([, power]) => power);
    expect(powers.length).toBeGreaterThan(60);
    expect([Math.max(...powers), powers.at(-1)]).toEqual([expect.closeTo(0.8, 3), 0]);
  });
});

describe('probing', () => {
  const TOP = -1.2345;
  const touchPlate = { min: [-5, -5, -30], max: [5, 5, TOP] };

  test.each([
    [false, 0.0101],
    [true, 0.0002],
  ])('with latchedByDrives %s is within %d mm at 10 mm/s', (latchedByDrives, tolerance) => {
    const rig = readyRig(({ probe }) => Object.assign(probe, { latchedByDrives }), { iron: { touchPlate } });
    rig.start('G21 G90 G38.2 Z-5 F600\nG38.4 Z0\nM2\n');
    expect(rig.finish().outcome).toBe('finished');
    const results = rig.events.findLast(({ type }) => type === 'probed').start.probeResults;
    expect(results).toHaveLength(2);
    for (const { position } of results) expect(Math.abs(position[2] - TOP)).toBeLessThanOrEqual(tolerance);
  });

  test('names a drive to which the probe is not wired', () => {
    const rewire = (wiring) => (wiring[1].isProbeWired = false);
    const rig = readyRig(({ probe }) => (probe.latchedByDrives = true), { iron: { touchPlate }, rewire });
    rig.start('G21 G90 G38.2 Z-5 F600\nM2\n');
    expect(rig.finish()).toMatchObject({ outcome: 'alarm', reason: expect.stringContaining("Y's drive stored no") });
  });
});
