// Ways in which drives differ. KickCAT's simulated drive has all of these but the last.
import { expect, test } from 'vitest';
import { expectFollowed, expectSafe } from './expectations.js';
import { COUNTS, Session } from './session.js';

const drivesWith =
  (options) =>
  ({ wiring }) =>
    wiring.slice(0, 3).forEach((wired) => Object.assign(wired, options));

async function expectCleanEnd(session) {
  session.line.close();
  expect(await session.ended()).toBe(0);
  expectSafe(session);
  expect(session.states).toEqual(Array(3).fill('switchOnDisabled'));
  for (const { axis } of session.servos) expect(axis.speedWhenDisabled / COUNTS).toBeLessThan(0.1);
}

test('a drive that never confirms that it follows is driven, but one that stops confirming is at fault', () => {
  const session = Session.ready(({ wiring }) => (wiring[0].confirmsFollowing = false));
  const move = session.move([-3, -3]);
  session.untilTime(move.end + 0.01);
  expectFollowed(session, move);
  session.servos[1].options.confirmsFollowing = false;
  expect(session.next('fault')).toMatchObject({ cause: 'driveDisabled', device: 1 });
});

test('a jam is found on a drive whose own following error is always 0', () => {
  const session = Session.ready((parts) => {
    drivesWith({ measuresFollowingError: false })(parts);
    parts.configuration.servos[0].without = [0x6065];
  });
  session.cruise();
  session.iron.jam(0);
  expect(session.next('fault')).toMatchObject({ cause: 'followingError', device: 0 });
  expectSafe(session);
});

test('drives that lag 25 ms and ignore quick stop keep their torque until they rest', async () => {
  const session = Session.ready((parts) => {
    drivesWith({ hasQuickStop: false, lagSeconds: 0.025 })(parts);
    for (const servo of parts.configuration.servos) servo.maxFollowingError = 1;
  });
  session.cruise();
  const [{ place }] = session.targets(0).slice(-1);
  session.send('cut');
  session.until(() => !session.states.includes('enabled'));
  expect(session.travel[0]).toBeCloseTo(place, 1);
  session.send({ reset: { turn: 1 } });
  session.untilTime(session.move([5], session.next('ready').position).start + 0.15);
  await expectCleanEnd(session);
});

test('drives that stay enabled when their bridge is killed do not jump for the next', () => {
  const session = Session.ready(drivesWith({ faultsWithoutBus: false }));
  session.cruise();
  session.rig.kill('SIGKILL');
  session.run(100);
  expect(session.states).toEqual(Array(3).fill('enabled'));
  const { travel } = session;
  session.connect();
  session.next('ready');
  session.run(20);
  travel.forEach((place, joint) => expect(session.travel[joint]).toBeCloseTo(place, 5));
});

test('a drive that takes a PDO entry for an object that it lacks is named when it refuses SAFE-OP', () => {
  const session = new Session(({ wiring }) => Object.assign(wiring[0], { checksEachEntry: false, without: [0x60fd] }));
  session.connect();
  expect(session.next('fault')).toMatchObject({ cause: 'setup', device: 0, code: 0x1e });
});

test('drives that stay in Quick stop are switched off before the bridge leaves the bus', async () => {
  const stays = { index: 0x605a, subindex: 0, bytes: 2, value: 6 };
  const session = Session.ready(({ configuration: { devices } }) =>
    devices.slice(0, 3).forEach((device) => (device.startup = [stays])),
  );
  await expectCleanEnd(session);
});
