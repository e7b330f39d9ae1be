import { expect } from 'vitest';
import { largest } from '../../support/measure.js';
import { COUNTS, LIMITS } from './session.js';

const OFF = { spindleOn: false, spindleDuty: 0, flood: false, laserDuty: 0 };
/** Differences over one cycle would show the rounding to counts rather than the jerk. */
const STRIDE = 2;

/** The most velocity, acceleration and jerk in targets that come once a cycle. */
export function peaksOf(targets, period) {
  const difference = (values) => values.slice(STRIDE).map((value, at) => (value - values[at]) / (STRIDE * period));
  const velocities = difference(targets.map(({ place }) => place));
  const accelerations = difference(velocities);
  return {
    velocity: largest(velocities),
    acceleration: largest(accelerations),
    jerk: largest(difference(accelerations)),
  };
}

/** Every target from the move's start on is the move's, rounded to a count. */
export function expectFollowed(session, move, servos = [0, 1, 2]) {
  for (const servo of servos) {
    const { joint } = session.servos[servo].options;
    const targets = session.targets(servo, move.start);
    expect(targets.at(-1).time).toBeGreaterThanOrEqual(move.end);
    expect(largest(targets.map(({ time, place }) => place - move.placeAt(time, joint))) * COUNTS).toBeLessThan(0.501);
  }
}

export function expectOutputsOff({ iron }) {
  expect(iron.outputs).toMatchObject(OFF);
}

/** At rest, without torque, and with the outputs off. */
export function expectSafe(session) {
  session.run(Math.round(0.15 / session.period));
  const { travel } = session;
  session.run(20);
  expect(session.travel).toEqual(travel);
  expect(session.servos.map(({ axis }) => axis.hasTorque)).not.toContain(true);
  expectOutputsOff(session);
}

/** The targets came to rest within the limits, and only then were the drives switched off. */
export function expectBraked(session) {
  expectSafe(session);
  const rounding = (order) => 2 ** (order - 1) / COUNTS / (STRIDE * session.period) ** order;
  session.servos.forEach(({ axis }, servo) => {
    const targets = session.targets(servo);
    const peaks = peaksOf([...targets, ...Array(3 * STRIDE).fill(targets.at(-1))], session.period);
    Object.entries(LIMITS).forEach(([name, limit], order) =>
      expect(peaks[name], name).toBeLessThanOrEqual(limit + rounding(order + 1)),
    );
    expect(axis.faults).toEqual([]);
    expect(axis.speedWhenDisabled / COUNTS).toBeLessThan(0.1);
  });
}

/** Each of these was told to stop within so many cycles of `cycle`, and kept its torque until it was at rest. */
export function expectQuickStop(session, servos, cycle, within) {
  expectSafe(session);
  for (const { received, axis } of servos.map((servo) => session.servos[servo])) {
    const stop = received.find(
      (entry) => entry.cycle >= cycle && entry.controlword !== 0x0f && entry.controlword !== 0x1f,
    );
    expect(stop).toMatchObject({ controlword: 0x02, state: 'quickStop' });
    expect(stop.cycle - cycle).toBeLessThanOrEqual(within);
    expect(axis.speedWhenDisabled / COUNTS).toBeLessThan(0.1);
  }
}
