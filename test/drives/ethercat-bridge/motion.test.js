import { describe, expect, test } from 'vitest';
import { MAX_LEVELS, MAX_SPANS } from '../../../core/drives/ethercat/protocol.ts';
import { expectBraked, expectFollowed } from './expectations.js';
import { Move, SPEED, stateAfter } from './move.js';
import { COUNTS, INPUT, OUTPUT, Session } from './session.js';

const xSpan = (start, duration, x) => ({ span: { start, duration, joints: [...x, ...Array(12).fill(0)] } });

describe('spans', () => {
  test.each([0.00025, 0.001])('reach the drives to the nearest count, one target each cycle of %s s', (period) => {
    const session = Session.ready(({ configuration }) => (configuration.period = period));
    // It starts between two cycles.
    const move = new Move(session.soon + 0.37 * period, [0, 0, 0, 0], [-5, 3, -1]);
    session.send(...move.orders);
    session.untilTime(move.end + 0.02);
    expectFollowed(session, move);
    for (const { received, overwrittenFrames } of session.servos) {
      expect(received.at(-1).cycle - received[0].cycle).toBe(received.length - 1);
      expect(overwrittenFrames).toBe(0);
    }
    [-5, 3, -1].forEach((distance, joint) => expect(session.travel[joint]).toBeCloseTo(distance, 5));
  });

  test('take counts across the 32-bit wrap, either way', () => {
    const session = Session.ready(({ wiring }) => {
      wiring[0].countsAtPowerUp = -(2 ** 31) + COUNTS;
      wiring[1].countsAtPowerUp = 2 ** 31 - COUNTS;
    });
    const move = session.move([-3, -3]);
    session.untilTime(move.end + 0.02);
    expectFollowed(session, move);
    expect(session.servos.slice(0, 2).map(({ objects }) => Math.sign(objects.position.value))).toEqual([1, -1]);
    for (const joint of [0, 1]) expect(session.report.actual[joint]).toBeCloseTo(-3, 5);
  });

  test('replace the motion from their start on', () => {
    const session = Session.ready();
    const long = session.move([-10]);
    const short = new Move(long.start, [0, 0, 0, 0], [-4]);
    session.untilTime(long.start + 0.12);
    session.send(...short.orders.slice(3));
    session.untilTime(long.end);
    expectFollowed(session, short);
  });

  test('may come cut at any byte', () => {
    const session = Session.ready();
    const move = new Move(session.time + 0.1, [0, 0, 0, 0], [-3]);
    const text = move.orders.map((order) => `${JSON.stringify(order)}\n`).join('');
    session.isTalking = false;
    for (const piece of text.match(/[^]{1,23}/g)) {
      session.write(piece);
      session.run();
    }
    session.isTalking = true;
    session.untilTime(move.end + 0.01);
    expectFollowed(session, move);
  });

  test('give a drive that asks for it their velocity', () => {
    const session = Session.ready(({ configuration }) => (configuration.servos[1].hasVelocityFeedforward = true));
    const move = session.move([0, -4]);
    session.untilTime(move.end + 0.01);
    const errors = session.servos[1].received.map(({ cycle, velocityOffset }) =>
      Math.abs(velocityOffset + move.statesAt(session.timeOf(cycle))[1][1] * COUNTS),
    );
    expect(Math.max(...errors)).toBeLessThan(1);
  });
});

describe('a span is refused, and the axes brake,', () => {
  function cruising(change) {
    const session = Session.ready(change);
    const move = session.cruise();
    const joining = (start, change = () => {}) => {
      const joints = move.statesAt(start).map((state) => [...state, 0]);
      change(joints);
      return { span: { start, duration: 0.05, joints: joints.flat() } };
    };
    return { session, joining };
  }

  test.each([
    ['position', 0, 0.01],
    ['velocity', 1, 1],
    ['acceleration', 2, 100],
  ])('if it jumps in %s', (_, order, jump) => {
    const { session, joining } = cruising();
    session.send(joining(session.soon, (joints) => (joints[1][order] += jump)));
    expect(session.next('fault')).toMatchObject({ cause: 'spanJump', isFatal: false, joint: 1 });
    expectBraked(session);
  });

  test.each([
    ['jerk', 0.001, -21_000],
    ['acceleration', 0.03, 19_000],
    ['velocity', 0.2, -2000],
  ])('if it breaks the limit of %s', (name, duration, jerk) => {
    const { session, joining } = cruising();
    const { span } = joining(session.soon, (joints) => (joints[2][3] = jerk));
    session.send({ span: { ...span, duration: name === 'velocity' ? 0.21 : duration } });
    const detail = expect.stringContaining(name);
    expect(session.next('fault')).toMatchObject({ cause: 'spanLimit', joint: 2, detail });
    expectBraked(session);
  });

  test('if it is too fast only between its ends', () => {
    const session = Session.ready();
    const first = [0, 0, 0, -16_000];
    const start = session.soon;
    session.send(xSpan(start, 0.03, first), xSpan(start + 0.03, 0.4, [...stateAfter(first, 0.03), 2400]));
    expect(session.next('fault')).toMatchObject({
      cause: 'spanLimit',
      joint: 0,
      detail: expect.stringContaining('velocity'),
    });
    expectBraked(session);
  });

  test('if it needs too much effort', () => {
    const session = Session.ready(
      ({ configuration }) => (configuration.joints[0].effort = { inertia: 1, damping: 10, limit: 450 }),
    );
    session.move([-5]);
    expect(session.next('fault')).toMatchObject({
      cause: 'spanLimit',
      joint: 0,
      detail: expect.stringContaining('effort'),
    });
    expectBraked(session);
  });

  test('if its start has passed', () => {
    const { session, joining } = cruising();
    session.send(joining(session.time - 0.005));
    expect(session.next('fault')).toMatchObject({ cause: 'lateSpan', isFatal: false });
    expectBraked(session);
  });

  test('if it follows a gap in motion', () => {
    const session = Session.ready();
    const { spans } = new Move(session.soon, [0, 0, 0, 0], [-5]);
    session.send(...spans.map((span, at) => ({ span: { ...span, start: span.start + (at > 1 ? 0.01 : 0) } })));
    expect(session.next('fault').cause).toMatch(/^(spanJump|underrun)$/);
    expectBraked(session);
  });

  test('if it is one more than the bridge can hold', () => {
    const session = Session.ready();
    const rest = (at) => xSpan(session.time + 1 + at / 1024, 1 / 1024, [0, 0, 0, 0]);
    const orders = Array.from({ length: MAX_SPANS + 1 }, (_, at) => rest(at));
    session.send(...orders.slice(0, -1));
    session.untilTime(session.time + 0.3);
    session.send(orders.at(-1));
    expect(session.next('fault')).toMatchObject({ cause: 'overflow' });
    expectBraked(session);
  });
});

describe('outputs', () => {
  const level = (output, time, value) => ({ level: { output, time, value } });

  test('change at once for a time that has passed, and are reported', () => {
    const session = Session.ready();
    session.send(level(OUTPUT.spindle, 0, 1), level(OUTPUT.speed, 0, -32_767), level(OUTPUT.flood, 0, 1));
    session.run(5);
    expect(session.iron.outputs).toMatchObject({ spindleOn: true, spindleDuty: 1, spindleReverse: true, flood: true });
    expect(session.report.outputs).toEqual([1, -32_767, 1, 0]);
  });

  test('change in the cycle of their time, and a later order replaces what comes after its own', () => {
    const session = Session.ready();
    const start = session.soon;
    const at = (cycles) => start + (cycles - 0.5) * session.period;
    session.send(level(OUTPUT.laser, at(0), 100), level(OUTPUT.laser, at(3), 200), level(OUTPUT.laser, at(6), 300));
    session.send(level(OUTPUT.laser, at(5), 0));
    const levels = [];
    session.bus.onStep = () => session.time > at(-1) && levels.push(session.devices[3].outputBytes.readInt16LE(4));
    session.run(25);
    expect(levels.slice(0, 9)).toEqual([0, 100, 100, 100, 200, 200, 0, 0, 0]);
  });

  test('take no more levels than the bridge can hold', () => {
    const session = Session.ready();
    const orders = Array.from({ length: MAX_LEVELS + 1 }, (_, at) =>
      level(OUTPUT.laser, session.time + 1 + at / 1024, at),
    );
    session.send(...orders.slice(0, -1));
    session.untilTime(session.time + 0.2);
    session.send(orders.at(-1));
    expect(session.next('fault')).toMatchObject({ cause: 'overflow' });
  });
});

describe('reports', () => {
  test('give the setpoint, the position, the following error and the state', () => {
    const session = Session.ready();
    const move = session.cruise();
    const { time, commanded, actual, servos } = session.report;
    const speeds = [-1, -0.8, -0.4].map((share) => share * SPEED);
    speeds.forEach((speed, joint) => {
      expect(commanded[joint]).toBeCloseTo(move.placeAt(time, joint), 9);
      expect((commanded[joint] - actual[joint]) / speed).toSatisfy((lag) => lag > 0.001 && lag < 0.004);
      expect(servos[joint]).toMatchObject({ state: 'enabled', faultCode: 0 });
      expect(servos[joint].followingError).toBeCloseTo(speed * 0.0005, 4);
    });
    const times = session
      .all('report')
      .map((report) => Math.round(report.time * 1000))
      .slice(-20);
    expect(times).toEqual(times.map((_, at) => times[0] + 2 * at));
  });

  test('give the inputs, from the drives and from the terminal', () => {
    const session = Session.ready(({ iron }) => (iron.position = [-10, -10, -6, 0]));
    expect(session.report.inputs).toBe(0);
    session.iron.jamHomeSwitch(0, 'first', true);
    session.untilTime(session.move([0, 0, -3]).end);
    expect(session.report.inputs).toBe(2 ** INPUT.xHome + 2 ** INPUT.probe);
  });

  test('are skipped while the service does not read, and the motion goes on', () => {
    const session = Session.ready();
    session.rig.isReading = false;
    const move = session.move([-20]);
    session.untilTime(move.end + 0.5);
    session.iron.setEmergencyStop(true);
    session.run(10);
    session.rig.isReading = true;
    expect(session.next('fault')).toMatchObject({ cause: 'emergencyStop' });
    expectFollowed(session, move);
    expect(session.all('report').length).toBeLessThan((0.9 * session.time) / 0.002);
  });
});

test('the cycles allocate nothing, through every kind of order and a fault', () => {
  const session = Session.ready(({ configuration }) =>
    configuration.servos.forEach((servo) => (servo.hasTouchProbe = true)),
  );
  session.send(
    { arm: { input: INPUT.probe, isActive: false, byDrives: false, ticket: 1 } },
    { hold: { servo: 2, isHeld: true } },
  );
  session.cruise();
  session.send('disarm', { home: { joint: 0 } });
  session.next('fault');
  session.run(200);
  session.send({ reset: { turn: 1 } });
  session.next('ready');
  session.send({ home: { joint: 0 } });
  session.run(50);
  session.send('endHoming');
  session.next('homed');
  session.send('cut');
  session.run(600);
  const statistics = session.all('statistics');
  expect(statistics.at(-1)).toMatchObject({ allocations: 0, missedCycles: 0 });
  expect(statistics.at(-1).cycles - statistics.at(-2).cycles).toBe(500);
  expect(statistics.at(-1).lateness.reduce((sum, count) => sum + count)).toBe(statistics.at(-1).cycles);
});
