import { afterEach, expect, test } from 'vitest';
import { FAULT_CODE } from '../../emulators/ethercat/index.js';
import { endRigs, readyRig } from '../../support/ethercat-rig.js';

afterEach(endRigs);

const CUTS = 'G21 G90 M3 S5000 M8\nG1 X-20 Y-10 F1800\nX-24\nX-28\nX-90\nM2\n';

function cutting(change, options) {
  const rig = readyRig(change, options);
  rig.start(CUTS);
  rig.until(({ machinePosition }) => machinePosition[0] < -10);
  return rig;
}

function expectAtRestAndOff(rig) {
  rig.wait(0.3);
  const before = rig.iron.truePosition;
  rig.wait(0.05);
  expect(rig.errorFrom(before)).toBeLessThan(1e-4);
  expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false, motorsEnabled: false });
}

test.each([
  ['frames are lost', ({ bus }) => bus.dropFrames(20), 'lost', /^The bus has stopped answering .* cable on emulated/],
  ['a cable comes out', ({ bus }) => bus.unplug(2), 'lost', /^Z's drive, device 3 on the bus, no longer .* cable/],
  ['an old frame comes back', ({ bus }) => bus.repeatReply(), 'lost', /^An old frame came back/],
  ['the bridge is held up', ({ bus }) => bus.stall(10), 'lost', /^This computer held the EtherCAT bridge up for 10/],
  ['a drive leaves OP', ({ servos }) => servos[1].leaveOp(0x1a), 'lost', /^Y's drive .* 0x001A, frames came out of/],
  ['the bridge is killed', ({ bridge }) => bridge.kill(), 'lost', /^The EtherCAT bridge has ended/],
  [
    'a drive has a fault',
    ({ servos }) => servos[1].axis.fail(FAULT_CODE.overcurrent),
    'connected',
    /^Y's drive has a fault \(0x2310, continuous overcurrent\)/,
  ],
  ['a motor jams', ({ iron }) => iron.jam(0), 'connected', /^X.* following error/],
])('when %s, the machine ends at rest with the cause, and works again after a reset', (_, harm, link, notice) => {
  const rig = cutting();
  harm(rig);
  expect(rig.until('alarm')).toBeLessThan(0.1);
  expect(rig.status).toMatchObject({ homed: false, interruptedLine: 2, link: { state: link } });
  expect(rig.status.notice).toMatch(notice);
  expectAtRestAndOff(rig);
  if (link === 'connected') expect(rig.errorFrom()).toBeLessThan(0.001);
  else expect(rig.status.link.bus.servos.map(({ state }) => state)).toEqual([undefined, undefined, undefined]);

  rig.bus.plugIn();
  rig.iron.jam(0, false);
  const restedAt = rig.iron.truePosition;
  expect(rig.reset()).toMatchObject({ state: 'unhomed', notice: undefined });
  rig.carryOut('jogStep', { axis: 0, distance: -1, speed: 10 });
  rig.wait(0.02);
  expect(rig.errorFrom(restedAt.with(0, restedAt[0] - 1))).toBeLessThan(0.001);
});

test('a service that falls silent finds the machine braked within its limits, and names the line at which that was', () => {
  const rig = cutting();
  const { received } = rig.servos[0];
  const from = received.length;
  rig.stall(2);
  expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false, motorsEnabled: false });
  const targets = received.slice(from).flatMap(({ target, state }) => (state === 'enabled' ? target / 10_000 : []));
  const accelerations = targets.slice(2).map((x, i) => Math.abs(x - 2 * targets[i + 1] + targets[i]) / 0.001 ** 2);
  // Rounding to counts adds up to 200 mm/s².
  expect(Math.max(...accelerations)).toBeLessThanOrEqual(1000 + 200);
  expect(rig.servos[0].axis.speedWhenDisabled).toBeLessThan(10);
  rig.wait(0.01);
  expect(rig.status).toMatchObject({ state: 'alarm', homed: false, interruptedLine: 2, speed: 0 });
  expect(rig.status.notice).toMatch(/^Fairpath was silent for over 0.3 s, so the bridge braked the machine/);
  expect(rig.errorFrom()).toBeLessThan(0.001);
});

test('a few lost frames are ridden through, and a stall at rest harms nothing', () => {
  const rig = cutting();
  rig.bus.dropFrames(3);
  rig.wait(0.6);
  expect(rig.status).toMatchObject({ state: 'running', link: { bus: { timing: { missedCycles: 3 } } } });
  rig.carryOut('stop');
  rig.stall(3);
  expect(rig.carryOut('jogStep', { axis: 2, distance: -1, speed: 10 })).toMatchObject({ state: 'idle', homed: true });
  rig.wait(0.02);
  expect(rig.errorFrom()).toBeLessThan(0.001);
});

test('an emergency stop that takes the torque is named as such, and cannot be reset while it is pressed', () => {
  const rig = cutting(undefined, { rewire: (wiring) => wiring.forEach((wired) => (wired.hasSafeTorqueOff = true)) });
  rig.iron.setEmergencyStop(true);
  rig.until('alarm');
  expect(rig.status.notice).toMatch(/^The emergency stop was pressed/);
  expectAtRestAndOff(rig);
  expect(rig.errorFrom()).toBeLessThan(0.001);
  expect(rig.send('resetAlarm')).toMatch(/emergency stop/);
});

test('a cut by the control stops the drives, and so does closing', () => {
  const rig = cutting();
  rig.drive.cut('Something is in doubt');
  expectAtRestAndOff(rig);
  expect(rig.status.notice).toMatch(/^Something is in doubt/);
  expect(rig.errorFrom()).toBeLessThan(0.001);
  rig.reset();
  rig.home().mdi('M3 S1000');
  rig.drive.close();
  expectAtRestAndOff(rig);
  expect(rig.bridge.isRunning).toBe(false);
});

test('a fault that lasts comes back after a reset, and shows beside its drive', () => {
  const rig = readyRig();
  rig.servos[2].axis.isFaultLasting = true;
  rig.servos[2].axis.fail(0x4310);
  rig.until('alarm');
  expect(rig.reset().notice).toMatch(/^Z's drive has a fault \(0x4310, the drive is too hot\)/);
  expect(rig.status.link.bus.servos[2]).toMatchObject({
    name: 'Z',
    state: 'fault',
    fault: '0x4310, the drive is too hot',
  });
});
