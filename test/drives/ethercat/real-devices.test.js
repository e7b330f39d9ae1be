// What real drives and terminals do, and the emulated ones do only when they are made to.
import { afterEach, expect, test } from 'vitest';
import { FAULT_CODE } from '../../emulators/ethercat/index.js';
import { REGISTER } from '../../emulators/ethercat/registers.js';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { endRigs, EthercatRig, readyRig } from '../../support/ethercat-rig.js';
import { smallMill } from '../../support/klipper-profiles.js';

afterEach(endRigs);

const rigWith = (options, change) => new EthercatRig(onEthercat(smallMill(), change), options);

function moving() {
  const rig = readyRig();
  rig.start('G21 G90 G1 X-90 F1800\nM2\n');
  rig.until(({ machinePosition }) => machinePosition[0] < -2);
  return rig;
}

test('one reset powers a drive once, even if it trips again as it is switched on', () => {
  const rig = readyRig();
  const { axis } = rig.servos[1];
  axis.fail(0x2340);
  rig.until('alarm');
  rig.bus.onStep = () => axis.state === 'switchedOn' && axis.fail(0x2340);
  expect(rig.reset().notice).toMatch(/^Y's drive has a fault \(0x2340/);
  expect(axis.faults).toHaveLength(2);
});

test('a motor that runs away is stopped, while another drive is still to be enabled', () => {
  const rig = rigWith(
    {
      prepare: ({ servos: [{ axis, motor }, , slow] }) => {
        slow.axis.isTorqueOff = true;
        const follow = motor.follow.bind(motor);
        motor.follow = (demand, seconds) => follow(axis.state === 'enabled' ? motor.demand - 10 : demand, seconds);
        axis.options.maxSpeed = Infinity;
      },
    },
    ({ motors }) => (motors[0].without = ['0x6065']),
  );
  expect(rig.status.notice).toMatch(/^X was more than .*following error/);
});

// ethercrab panics on the first, and cannot read the second.
test.each([0x3220, 0x2310])('the emergency message %i during the set-up leaves the fault to be named', (code) => {
  const rig = rigWith({
    rewire: (wiring) => (wiring[1].mailboxSeconds = 0.003),
    prepare: ({ servos: [, servo], bus }) => {
      bus.onStep = () => servo.managerOf('mailboxOut').isFull && servo.axis.fail(code);
    },
  });
  expect(rig.status.notice).toContain(`Y's drive has a fault (0x${code.toString(16)}`);
  rig.bus.onStep = undefined;
  expect(rig.reset().state).toBe('unhomed');
});

test('no PDO has more than the eight entries that many drives allow', () => {
  const rig = rigWith({}, ({ probe }) => (probe.latchedByDrives = true));
  expect(rig.status.state).toBe('unhomed');
  expect(rig.servos.map(({ dictionary }) => dictionary.mapped('inputs').length)).toEqual([8, 8, 8]);
});

test.each([0x603f, 0x60c2])('a drive that lacks the optional object %i is told how to do without', (index) => {
  const { notice } = rigWith({ rewire: (wiring) => (wiring[1].without = [index]) }).status;
  expect(notice).toContain(`add "0x${index.toString(16).toUpperCase()}" to connection.motors[1].without`);
});

test('a terminal that only echoes the acknowledgement of errors is not blamed for a lost frame', () => {
  const { notice } = rigWith({
    prepare: ({ devices, bus }) => {
      const terminal = devices.at(-1);
      terminal.stateRequested = (value) => {
        terminal.controller.memory[REGISTER.status] = value;
        bus.dropFrames(1);
      };
    },
  }).status;
  expect(notice).toMatch(/a frame did not come back/);
});

test('the drive with the reference clock is named when it loses its power', () => {
  const rig = moving();
  // A reading of 0 would now pass for a 32-bit clock that has wrapped.
  rig.wait(1);
  rig.servos[0].losePower();
  rig.until('alarm');
  expect(rig.status.notice).toMatch(/^X's drive, device 1 on the bus, no longer answers/);
});

test('the cycles that go by in waiting for a lost frame are blamed on the cable', () => {
  const rig = moving();
  const { bus } = rig;
  const pass = bus.pass.bind(bus);
  bus.dropFrames(1);
  bus.pass = (...parts) => {
    const reply = pass(...parts);
    bus.pass = pass;
    bus.stall(4);
    return reply;
  };
  rig.until('alarm');
  expect(rig.status.notice).toMatch(/^The bus has stopped answering\. Check the cable/);
});

test('a stall at rest that outlasts the watchdogs is named as a stall', () => {
  const rig = readyRig();
  rig.mdi('M3 S1000');
  rig.bus.stall(60);
  rig.until('alarm');
  expect(rig.status.notice).toMatch(/^This computer held the EtherCAT bridge up for 60/);
  expect(rig.servos[0].axis.faults).toEqual([FAULT_CODE.communication]);
});
