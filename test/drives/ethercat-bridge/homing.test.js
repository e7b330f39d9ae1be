import { describe, expect, test } from 'vitest';
import { PLATE_TOP } from '../../conformance/machines.ts';
import { expectFollowed, expectQuickStop, expectSafe } from './expectations.js';
import { SPEED } from './move.js';
import { COUNTS, INPUT, Session } from './session.js';

const SWITCH_POSITION = 1;
const NEAR_HOME = [-1, -1.5, -2, 0];
const ABOVE_PLATE = [-10, -10, -6.0137, 0];

const arm = (input, isActive, ticket, byDrives = false) => ({ arm: { input, isActive, byDrives, ticket } });
const home = (joint) => ({ home: { joint } });
const nearHome = (change) =>
  Session.ready((parts) => {
    parts.iron.position = NEAR_HOME;
    change?.(parts);
  });

/** X gets a second motor, on a drive of its own at the end of the bus. */
function withGantry({ wiring, configuration: { devices, servos } }) {
  wiring.push({ ...wiring[0], motor: 'second' });
  servos.push({ ...servos[0], device: devices.length });
  devices.push(devices[0]);
}

describe('a latch', () => {
  test('gives the position in the cycle in which a switch closes, once', () => {
    const session = nearHome();
    session.send(arm(INPUT.xHome, true, 5));
    const move = session.move([4]);
    session.untilTime(move.end);
    const [latched, ...others] = session.all('latched');
    expect([latched, others]).toMatchObject([{ input: INPUT.xHome, ticket: 5 }, []]);
    const beyond = NEAR_HOME[0] + latched.position[0] - SWITCH_POSITION;
    expect(beyond).toSatisfy((distance) => distance >= 0 && distance <= SPEED * session.period);
  });

  test('answers at once if the input is already in that state', () => {
    const session = Session.ready();
    session.send(arm(INPUT.xHome, false, 1));
    session.run(3);
    expect(session.all('latched')).toEqual([{ input: INPUT.xHome, ticket: 1, position: [0, 0, 0, 0] }]);
  });

  test('is replaced by the next for its input, and ended by `disarm`', () => {
    const session = Session.ready();
    session.send(arm(INPUT.xHome, true, 1), arm(INPUT.xHome, true, 2));
    session.run(3);
    session.iron.jamHomeSwitch(0, 'first', true);
    session.run(3);
    session.send(arm(INPUT.xHome, false, 3), 'disarm');
    session.run(3);
    session.iron.jamHomeSwitch(0, 'first', false);
    session.run(5);
    expect(session.all('latched').map(({ ticket }) => ticket)).toEqual([2]);
  });

  function abovePlate(change) {
    return Session.ready((parts) => {
      parts.iron.position = ABOVE_PLATE;
      parts.configuration.servos.forEach((servo) => (servo.hasTouchProbe = true));
      change?.(parts);
    });
  }

  test("takes the drives' own touch probes to a count, on either edge and again", () => {
    const session = abovePlate(({ wiring }) => (wiring[2].countsAtPowerUp = -(2 ** 31) + COUNTS));
    [true, false, true].forEach((isActive, ticket) => {
      session.send(arm(INPUT.probe, isActive, ticket, true));
      const [from, way] = isActive ? [[0, 0, 0, 0], 1] : [[1, 1, -4, 0], -1];
      session.untilTime(session.move([way, way, -4 * way], from).end + 0.01);
      const { position } = session.next('latched');
      const depth = PLATE_TOP - ABOVE_PLATE[2];
      [-depth / 4, -depth / 4, depth].forEach((place, joint) => expect(position[joint]).toBeCloseTo(place, 5));
    });
  });

  test('stops the axes if a drive has stored nothing', () => {
    const session = abovePlate(({ wiring }) => (wiring[1].isProbeWired = false));
    session.send(arm(INPUT.probe, true, 1, true));
    session.move([0, 0, -6]);
    expect(session.next('fault')).toMatchObject({ cause: 'probeNotLatched', device: 1 });
    expectSafe(session);
    expect(session.all('latched')).toEqual([]);
    expect(session.iron.truePosition[2]).toBeGreaterThan(PLATE_TOP - 0.5);
  });
});

describe('a gantry', () => {
  test('moves both motors alike, and squares by holding one', () => {
    const session = Session.ready(withGantry);
    const first = session.move([-3]);
    session.untilTime(first.end + 0.01);
    expectFollowed(session, first, [0, 3]);
    session.send({ hold: { servo: 3, isHeld: true } });
    session.untilTime(session.move([-2.5], [-3, 0, 0, 0]).end + 0.01);
    session.send({ hold: { servo: 3, isHeld: false } });
    session.untilTime(session.move([3], [-5.5, 0, 0, 0]).end + 0.02);
    expect(session.travel[0]).toBeCloseTo(-2.5, 5);
    expect(session.iron.trueSkew[0]).toBeCloseTo(2.5, 5);
  });

  test('holds no motor after a fault, and neither jumps on the reset', () => {
    const session = Session.ready(withGantry);
    session.send({ hold: { servo: 3, isHeld: true } });
    session.untilTime(session.move([-5]).start + 0.1);
    session.send('cut');
    expectSafe(session);
    const [skew] = session.iron.trueSkew;
    expect(skew).toBeGreaterThan(0.5);
    session.send({ reset: { turn: 1 } });
    session.untilTime(session.move([-3], session.next('ready').position).end + 0.02);
    expect(session.iron.trueSkew[0]).toBeCloseTo(skew, 5);
  });
});

describe("a drive's own homing", () => {
  /** The movement in the cycle in which a drive renumbers its position cannot be known. */
  function expectAtRestAt(session, { joint, position }) {
    session.run(20);
    expect(session.travel[joint]).toBeCloseTo(position, 2);
    expect(session.servos[joint].axis.faults).toEqual([]);
  }

  test('finds the switch, for several joints at once and a second time, and spans go on from there', () => {
    const session = nearHome();
    const position = [0, 0, 0, 0];
    for (let turn = 0; turn < 2; turn++) {
      session.send(home(0), home(1));
      for (const homed of [session.next('homed'), session.next('homed')]) {
        expectAtRestAt(session, homed);
        expect(session.iron.truePosition[homed.joint]).toBeCloseTo(SWITCH_POSITION + homed.position - homed.home, 5);
        position[homed.joint] = homed.position;
      }
      const before = session.travel;
      session.untilTime(session.move([-2.5, -2.5], position).end + 0.02);
      for (const joint of [0, 1]) {
        expect(session.travel[joint] - before[joint]).toBeCloseTo(-2.5, 5);
        position[joint] -= 2.5;
      }
    }
  });

  test('takes a method that does not move, on a slow drive whose last homing still shows', () => {
    const session = nearHome(({ configuration, wiring }) => {
      configuration.devices[0].startup = [{ index: 0x6098, subindex: 0, bytes: 1, value: 37 }];
      wiring[0].reactionCycles = 8;
    });
    session.send(home(0));
    expect(session.next('homed')).toEqual({ joint: 0, position: 0, home: 0 });
    session.untilTime(session.move([-3]).end + 0.02);
    session.send(home(0));
    const again = session.next('homed');
    expect([again.position, again.home]).toEqual([expect.closeTo(-3, 5), expect.closeTo(-3, 5)]);
    expectAtRestAt(session, again);
  });

  test('is halted by `endHoming`, with no home', () => {
    const session = Session.ready();
    session.send(home(0));
    session.run(100);
    expect(session.report.commanded[0]).toBeGreaterThan(1);
    session.send('endHoming');
    const homed = session.next('homed');
    expect(homed).not.toHaveProperty('home');
    expect(homed.position).toBeLessThan(2.5);
    expectAtRestAt(session, homed);
  });

  test('names a drive that fails in it', () => {
    const session = nearHome();
    session.iron.jamHomeSwitch(1, 'first', false);
    session.send(home(1));
    expect(session.next('fault')).toMatchObject({ cause: 'homingFailed', device: 1 });
    expectSafe(session);
    session.send({ reset: { turn: 1 } });
    expect(session.next('ready').position[1]).toBeCloseTo(session.travel[1], 5);
  });

  test.each([
    ['the emergency stop', 'emergencyStop', ({ iron }) => iron.setEmergencyStop(true)],
    ['silence', 'silence', (session) => (session.isTalking = false)],
    ['a span', 'badOrder', (session) => session.move([0, -3])],
  ])('is stopped by %s', (_, cause, upset) => {
    const session = Session.ready(({ iron }) => (iron.position = [-20, -4, -3, 0]));
    session.send(home(0));
    session.run(60);
    upset(session);
    expect(session.next('fault')).toMatchObject({ cause });
    const [place] = session.travel;
    expectSafe(session);
    expect(session.travel[0] - place).toBeLessThan(0.6);
    expect(session.servos[0].axis.speedWhenDisabled / COUNTS).toBeLessThan(0.1);
  });

  test('is stopped by the end of stdin', async () => {
    const session = Session.ready();
    session.send(home(0));
    session.run(60);
    session.line.close();
    await session.ended();
    expectSafe(session);
    expect(session.travel[0]).toBeLessThan(1.5);
    expect(session.servos[0].axis.speedWhenDisabled / COUNTS).toBeLessThan(0.1);
  });

  test('gives way to `cut`', () => {
    const session = Session.ready();
    session.send(home(0));
    session.run(60);
    const cycle = session.bus.frameCycle;
    session.send('cut');
    expectQuickStop(session, [0], cycle, 2);
  });
});
