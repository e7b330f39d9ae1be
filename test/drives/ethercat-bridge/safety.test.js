import { describe, expect, test } from 'vitest';
import { SILENCE_SECONDS } from '../../../core/drives/ethercat/protocol.ts';
import { FAULT_CODE } from '../../emulators/ethercat/index.js';
import {
  expectBraked,
  expectFollowed,
  expectOutputsOff,
  expectQuickStop,
  expectSafe,
  peaksOf,
} from './expectations.js';
import { Move, SPEED } from './move.js';
import { COUNTS, INPUT, LIMITS, OUTPUT, Session, TERMINAL } from './session.js';

const WATCHDOG_EXPIRED = 0x1b;
const ALL = [0, 1, 2];

function cruising(change) {
  const session = Session.ready(change);
  const move = session.cruise();
  expect(session.iron.outputs).toMatchObject({ spindleOn: true, flood: true });
  return { session, move, cycle: session.bus.frameCycle };
}

describe('without its service', () => {
  test('it brakes after the silence, with the beam off at once and the rest off at rest', () => {
    const { session, move } = cruising();
    session.isTalking = false;
    session.send('alive');
    const silentFrom = session.time;
    expect(session.next('fault')).toMatchObject({ cause: 'silence', isFatal: false });
    expect(session.time - silentFrom).toBeCloseTo(SILENCE_SECONDS, 2);
    session.run(3);
    expect(session.iron.outputs).toMatchObject({ laserDuty: 0, spindleOn: true });
    expectBraked(session);
    expect(session.travel[0]).toBeGreaterThan(move.placeAt(move.end, 0) + 0.1);
  });

  test('it switches an output off even at rest, but otherwise waits', () => {
    const session = Session.ready();
    session.isTalking = false;
    session.untilTime(session.time + 2 * SILENCE_SECONDS);
    expect(session.states).toEqual(Array(3).fill('enabled'));
    session.send({ level: { output: OUTPUT.spindle, time: 0, value: 1 } });
    expect(session.next('fault')).toMatchObject({ cause: 'silence' });
    expectSafe(session);
  });

  // While it gathers speed, while it cruises, and while it slows down.
  test.each([0.03, 0.05, 0.08, 0.2, 0.52])('it brakes and ends when stdin ends %s s into a move', async (seconds) => {
    const session = Session.ready();
    session.send({ level: { output: OUTPUT.spindle, time: 0, value: 1 } });
    const move = session.move([-10, 5, -4]);
    session.untilTime(move.start + seconds);
    session.line.close();
    expect(await session.ended()).toBe(0);
    expectBraked(session);
    expect(session.travel[0]).toBeGreaterThan(move.placeAt(move.start + seconds, 0) - 1.7);
    expect(session.travel[0]).toBeGreaterThanOrEqual(-10.000001);
  });

  test.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('it brakes and ends at %s', async (signal) => {
    const { session } = cruising();
    session.rig.kill(signal);
    expect(await session.ended()).toBe(0);
    expectBraked(session);
    expect(session.travel[0]).toBeGreaterThan(-3);
  });

  test.each([1, 2, 3])('it brakes when only %i spans of a move come', (count) => {
    const session = Session.ready();
    session.send(...new Move(session.soon, [0, 0, 0, 0], [-4, -3, 2]).orders.slice(0, count));
    expect(session.next('fault')).toMatchObject({ cause: 'underrun', isFatal: false });
    expectBraked(session);
    // The move's own jerk is less than half the limit.
    expect(peaksOf(session.targets(0), session.period).jerk).toBeGreaterThan(0.9 * LIMITS.jerk);
  });

  test.each([
    ['text that is no JSON', 'G1 X10\n'],
    ['an unknown order', '{"fly":{}}\n'],
    ['a span that is too short', '{"span":{"start":9,"duration":1,"joints":[0]}}\n'],
    ['a line with no end', 'x'.repeat(300_000)],
  ])('it stops and ends at %s', async (_, text) => {
    const { session } = cruising();
    session.isTalking = false;
    session.write(text);
    expect(session.next('fault')).toMatchObject({ cause: 'badMessage', isFatal: true, detail: expect.any(String) });
    expect(await session.ended()).toBeTypeOf('number');
    expectBraked(session);
  });

  test.each([
    { home: { joint: 0 } },
    { hold: { servo: 3, isHeld: true } },
    { level: { output: 4, time: 0, value: 1 } },
    { level: { output: OUTPUT.speed, time: 0, value: 40_000 } },
    { arm: { input: 5, isActive: true, byDrives: false, ticket: 1 } },
    { arm: { input: INPUT.probe, isActive: true, byDrives: true, ticket: 1 } },
    { span: { start: 9, duration: -1, joints: Array(16).fill(0) } },
  ])('it brakes at the order %j, which it cannot obey', (order) => {
    const { session } = cruising();
    session.send(order);
    expect(session.next('fault').cause).toMatch(/^bad(Order|Message)$/);
    expectBraked(session);
  });
});

describe('without its bridge', () => {
  test('each device stops by its watchdog, and a new bridge starts where the axes stand', async () => {
    const { session } = cruising(({ configuration, wiring }) => {
      configuration.resetsFaults = true;
      // The EEPROMs of these two leave the watchdog off.
      wiring[1].outputControl = wiring[TERMINAL].outputControl = 0x24;
    });
    session.rig.kill('SIGKILL');
    session.run(18);
    expect(session.iron.outputs.spindleOn).toBe(true);
    session.run(4);
    expectOutputsOff(session);
    expect(session.devices.map(({ errors }) => errors)).toEqual(Array(4).fill([WATCHDOG_EXPIRED]));
    expectSafe(session);
    expect(await session.ended()).toBe('SIGKILL');

    const { travel } = session;
    session.connect();
    expect(session.next('ready').position).toEqual([0, 0, 0, 0]);
    session.run(50);
    ALL.forEach((joint) => expect(session.travel[joint]).toBeCloseTo(travel[joint], 5));
    expectOutputsOff(session);
  });
});

describe('all axes stop quickly, with the outputs off,', () => {
  test.each([
    [
      'a fault of a drive',
      ({ servos }) => servos[1].axis.fail(FAULT_CODE.overcurrent),
      { cause: 'driveFault', device: 1, code: FAULT_CODE.overcurrent },
      [0, 2],
    ],
    [
      'a drive that loses its torque',
      ({ servos }) => (servos[2].axis.isTorqueOff = true),
      { cause: 'driveDisabled', device: 2, code: 0x0240 },
      [0, 1],
    ],
    [
      'the emergency stop',
      ({ iron }) => iron.setEmergencyStop(true),
      { cause: 'emergencyStop', input: INPUT.emergencyStop },
      ALL,
    ],
  ])('within three cycles of %s', (_, upset, fault, others) => {
    const { session, cycle } = cruising();
    upset(session);
    session.run(4);
    expectOutputsOff(session);
    expectQuickStop(session, others, cycle, 3);
    expect(session.all('fault')).toMatchObject([{ ...fault, isFatal: false, turn: 0 }]);
  });

  test('and the emergency stop is named, not the drives whose torque it takes', () => {
    const { session } = cruising(({ wiring }) => wiring.forEach((wired) => (wired.hasSafeTorqueOff = true)));
    session.iron.setEmergencyStop(true);
    expect(session.next('fault')).toMatchObject({ cause: 'emergencyStop' });
    expectSafe(session);
  });

  test.each([
    ['with 0x60F4', []],
    ['without 0x60F4', [0x60f4]],
  ])('when an axis jams, on a drive %s that does not notice', (_, without) => {
    const { session, cycle } = cruising(
      ({ configuration }) => (configuration.servos[1].without = [0x6065, ...without]),
    );
    session.iron.jam(1);
    expect(session.next('fault')).toMatchObject({ cause: 'followingError', device: 1 });
    const cyclesToLimit = 0.5 / (0.8 * SPEED) / session.period;
    expect(session.bus.frameCycle - cycle).toBeGreaterThan(cyclesToLimit - 4);
    expectQuickStop(session, ALL, cycle, cyclesToLimit + 3);
  });

  test('when an axis jams on a drive that notices', () => {
    const { session, cycle } = cruising();
    session.iron.jam(0);
    expect(session.next('fault')).toMatchObject({
      cause: expect.stringMatching(/^(followingError|driveFault)$/),
      device: 0,
    });
    expectQuickStop(session, [1, 2], cycle, 28);
  });

  test('when a drive takes the targets for a jump', () => {
    const session = Session.ready(({ wiring }) => (wiring[0].maxSpeed = 0.9 * SPEED * COUNTS));
    session.move([-5, -5]);
    expect(session.next('fault')).toMatchObject({ cause: 'driveFault', device: 0, code: FAULT_CODE.targetJump });
    expectQuickStop(session, [1, 2], session.bus.frameCycle, 1);
  });

  test('at `cut`, which has no answer', () => {
    const { session, cycle } = cruising();
    session.send('cut');
    expectQuickStop(session, ALL, cycle, 2);
    expect(session.all('fault')).toEqual([]);
  });

  test('and a drive that stays in Quick stop is switched off once at rest', () => {
    const stays = { index: 0x605a, subindex: 0, bytes: 2, value: 6 };
    const { session, cycle } = cruising(({ configuration }) => (configuration.devices[0].startup = [stays]));
    session.send('cut');
    session.until(() => session.states[0] === 'switchOnDisabled');
    expectQuickStop(session, ALL, cycle, 2);
  });

  test('at a limit switch, from which the axis may then only move away', () => {
    const session = Session.ready(({ iron }) => (iron.position = [4, -4, -3, 0]));
    session.move([6]);
    expect(session.next('fault')).toMatchObject({ cause: 'limitSwitch', input: INPUT.xMax });
    expectQuickStop(session, ALL, session.bus.frameCycle, 1);
    session.send({ reset: { turn: 1 } });
    session.move([3], session.next('ready').position);
    expect(session.next('fault')).toMatchObject({ cause: 'limitSwitch', turn: 1 });
    expectSafe(session);
    session.send({ reset: { turn: 2 } });
    const away = session.move([-3], session.next('ready').position);
    session.untilTime(away.end + 0.01);
    expectFollowed(session, away);
    expect(session.report.inputs & (1 << INPUT.xMax)).toBe(0);
  });
});

describe('after a fault', () => {
  test('orders are ignored, and a reset enables the drives where they stand', () => {
    const { session } = cruising();
    session.servos[0].axis.fail(FAULT_CODE.overcurrent);
    session.next('fault');
    session.send({ level: { output: OUTPUT.spindle, time: 0, value: 1 } }, { home: { joint: 1 } });
    session.move([-3]);
    expectSafe(session);
    expect(session.report.servos[0]).toMatchObject({ state: 'fault', faultCode: FAULT_CODE.overcurrent });
    const { travel } = session;
    session.send({ reset: { turn: 7 } });
    const { turn, position } = session.next('ready');
    session.run(400);
    expect(turn).toBe(7);
    for (const joint of ALL) {
      expect(position[joint]).toBeCloseTo(travel[joint], 5);
      expect(session.travel[joint]).toBeCloseTo(travel[joint], 5);
    }
    expectOutputsOff(session);
    const move = session.move([2, 2, 2], position);
    session.untilTime(move.end + 0.01);
    expectFollowed(session, move);
  });

  test.each([
    ['a cut', (session) => session.send('cut')],
    ['braking', (session) => session.send({ home: { joint: 0 } })],
    [
      'coasting',
      ({ iron, servos }) => {
        iron.setEmergencyStop(true);
        servos.forEach(({ axis }) => (axis.isTorqueOff = true));
      },
    ],
  ])('a reset in the middle of %s waits for the axes to rest', (_, upset) => {
    const { session } = cruising();
    upset(session);
    session.run(4);
    session.iron.setEmergencyStop(false);
    session.servos.forEach(({ axis }) => (axis.isTorqueOff = false));
    session.run(3);
    session.send({ reset: { turn: 1 } });
    const { position, time } = session.next('ready');
    session.run(50);
    for (const servo of ALL) {
      expect(session.servos[servo].axis.faults).toEqual([]);
      expect(session.travel[servo]).toBeCloseTo(position[servo], 5);
      expect(peaksOf(session.targets(servo, time - 0.005), session.period).velocity).toBeLessThan(0.5);
    }
  });

  test('a reset is refused while the emergency stop is pressed', () => {
    const session = Session.ready();
    session.iron.setEmergencyStop(true);
    session.next('fault');
    session.run(50);
    const { cycle } = session.bus;
    session.send({ reset: { turn: 1 } });
    expect(session.next('fault')).toMatchObject({ cause: 'emergencyStop', turn: 1 });
    expectSafe(session);
    expect(session.targets(0, session.timeOf(cycle))).toEqual([]);
  });

  test('a drive that cannot be enabled is named, and the others are switched off again', () => {
    const session = new Session(({ configuration }) => Object.assign(configuration, { period: 0.004 }));
    session.servos[2].axis.isTorqueOff = true;
    session.connect();
    expect(session.next('fault')).toMatchObject({ cause: 'cannotEnable', device: 2, code: 0x0240, isFatal: false });
    expectSafe(session);
  });
});

describe('a fault of the bus', () => {
  test.each([
    ['a stale reply', ({ bus }) => bus.repeatReply(), { cause: 'staleReply' }, ALL],
    ['a stale reply that looks new', ({ bus }) => bus.repeatReply({ isDisguised: true }), { cause: 'staleReply' }, ALL],
    ['a drive that is unplugged', ({ bus }) => bus.unplug(2), { cause: 'workingCounter', device: 2 }, [0, 1]],
    [
      'a terminal that is unplugged',
      ({ bus }) => bus.unplug(TERMINAL),
      { cause: 'workingCounter', device: TERMINAL },
      ALL,
    ],
    [
      'a drive that loses its power',
      ({ servos }) => servos[1].losePower(),
      { cause: 'workingCounter', device: 1 },
      [0, 2],
    ],
    [
      'a drive that takes no outputs',
      ({ servos }) => (servos[1].managerOf('outputs').isLocked = true),
      { cause: 'workingCounter', device: 1 },
      [0, 2],
    ],
    [
      'a drive that leaves OP',
      ({ servos }) => servos[1].leaveOp(0x1a),
      { cause: 'leftOp', device: 1, code: 0x1a },
      [0, 2],
    ],
    [
      'a terminal that leaves OP',
      ({ devices }) => devices[TERMINAL].leaveOp(0x51),
      { cause: 'leftOp', device: TERMINAL, code: 0x51 },
      ALL,
    ],
    ['four lost frames', ({ bus }) => bus.dropFrames(4), { cause: 'framesLost', code: 4 }, ALL],
    ['four lost replies', ({ bus }) => bus.dropReplies(4), { cause: 'framesLost', code: 4 }, ALL],
    ['a stall of four cycles', ({ bus }) => bus.stall(4), { cause: 'lateCycles', code: 4 }, ALL],
  ])('stops every axis and ends the bridge: %s', async (_, upset, fault, reachable) => {
    const { session, cycle } = cruising();
    upset(session);
    expect(session.next('fault')).toMatchObject({ ...fault, isFatal: true });
    expect(await session.ended()).toBeTypeOf('number');
    expectQuickStop(session, reachable, cycle, 'code' in fault && !('device' in fault) ? 6 : 3);
    expect(session.all('fault')).toHaveLength(1);
  });

  test("ends even at rest when the bus's clock falls ever further behind its own cycles", async () => {
    const session = Session.ready();
    const { bus } = session;
    const { dueTime } = bus;
    const lastHurried = bus.frames + 1000;
    bus.dueTime = (frame) => (bus.frames < lastHurried ? bus.time + 1e-5 : dueTime.call(bus, frame));
    expect(session.next('fault')).toMatchObject({ cause: 'lateCycles', isFatal: true });
    expect(await session.ended()).toBeTypeOf('number');
  });

  test('names a drive that takes fewer missed frames than the bridge does', () => {
    const { session } = cruising(({ wiring }) => (wiring[1].syncErrorLimit = 4));
    session.bus.dropFrames(2);
    expect(session.next('fault')).toMatchObject({ cause: 'leftOp', device: 1, code: 0x1a });
    expectSafe(session);
  });

  test('leaves it to the watchdogs when the cable is pulled', async () => {
    const { session } = cruising();
    session.bus.unplug(0);
    expect(session.next('fault')).toMatchObject({ cause: 'framesLost', isFatal: true });
    expect(await session.ended()).toBeTypeOf('number');
    expectSafe(session);
  });

  test.each(['dropFrames', 'dropReplies', 'stall'])(
    'is ridden out up to the limit, with each target on time: %s',
    (upset) => {
      const { session, move } = cruising();
      session.bus[upset](3);
      session.untilTime(session.time + 0.02);
      session.bus[upset](1);
      session.untilTime(move.end + 0.5);
      expect(session.servos.map(({ overwrittenFrames }) => overwrittenFrames)).toEqual([0, 0, 0]);
      // The frame that was ready when the host stalled has the target of its own cycle.
      const late = session
        .targets(0, move.start)
        .filter(({ time, place }) => Math.abs(place - move.placeAt(time, 0)) > 1 / COUNTS);
      expect(late).toHaveLength(upset === 'stall' ? 2 : 0);
      expect(session.all('statistics').at(-1).missedCycles).toBe(4);
    },
  );

  test.each([10, 300])('sends no burst of overdue setpoints after a stall of %i cycles', async (cycles) => {
    const { session, cycle } = cruising(({ configuration }) => (configuration.watchdog = 0.5));
    session.bus.stall(cycles);
    expect(session.next('fault')).toMatchObject({ cause: 'lateCycles', code: cycles });
    await session.ended();
    expectSafe(session);
    const [{ overwrittenFrames, axis }] = session.servos;
    expect([overwrittenFrames, axis.faults]).toEqual([0, []]);
    const places = session.targets(0, session.timeOf(cycle)).map(({ place }) => place);
    expect(Math.max(...places) - Math.min(...places)).toBeLessThan(LIMITS.velocity * session.period);
  });

  test('blames the stall, not the devices whose watchdogs it has tripped', async () => {
    const { session } = cruising();
    session.bus.stall(100);
    expect(session.next('fault')).toMatchObject({ cause: 'lateCycles', code: 100 });
    await session.ended();
    expectSafe(session);
  });

  test('is told even after another fault', async () => {
    const { session } = cruising();
    session.iron.setEmergencyStop(true);
    session.next('fault');
    session.bus.unplug(1);
    expect(session.next('fault')).toMatchObject({ cause: 'workingCounter', device: 1, isFatal: true });
    await session.ended();
    expectSafe(session);
  });
});
