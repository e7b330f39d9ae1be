import { afterEach, describe, expect, test } from 'vitest';
import { prepareProgram } from '../../../core/control/preflight.ts';
import { FAULT_CODE } from '../../emulators/ethercat/index.js';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { endRigs, EthercatRig, readyRig } from '../../support/ethercat-rig.js';
import { smallMill } from '../../support/klipper-profiles.js';
import { START } from '../../support/machines.js';

afterEach(endRigs);

const rigWith = (options, change) => new EthercatRig(onEthercat(smallMill(), change), options);

describe('connecting', () => {
  test.each([
    [
      { rewire: (wiring) => wiring.pop() },
      undefined,
      'The bus has 3 devices, and the profile lists 4. Check each cable',
    ],
    [
      { rewire: (wiring) => (wiring[1].product = 0x999) },
      undefined,
      "Y's drive, device 2 on the bus, should be vendor 0x00000ABC product 0x00000402, but is vendor 0x00000ABC product 0x00000999",
    ],
    [
      {},
      ({ devices }) => (devices[2].startup = [{ index: '0x2ABC', bytes: 2, value: 1 }]),
      /^Z's drive could not be set up: .*0x2ABC/i,
    ],
    [{ rewire: (wiring) => delete wiring[3].inputs[900] }, (c) => (c.door.bit = 900), /^The device "terminal" .* 900/],
  ])('says what differs from the profile, case %#', (options, change, notice) => {
    const { status, iron } = rigWith(options, change);
    expect(status).toMatchObject({ state: 'alarm', link: { state: 'lost' } });
    expect(status.notice).toMatch(notice);
    expect(iron.outputs.motorsEnabled).toBe(false);
  });

  test("leaves a drive's fault for the operator to reset", () => {
    const rig = rigWith({ prepare: ({ servos }) => servos[0].axis.fail(FAULT_CODE.overcurrent) });
    expect(rig.status.notice).toMatch(/^X's drive has a fault \(0x2310/);
    rig.wait(0.2);
    expect(rig.servos[0].axis.state).toBe('fault');
    expect(rig.reset()).toMatchObject({ state: 'unhomed', link: { state: 'connected' } });
    expect(rig.iron.outputs.motorsEnabled).toBe(true);
  });

  test('enables nothing under a pressed emergency stop', () => {
    const rig = rigWith({ prepare: ({ iron }) => iron.setEmergencyStop(true) });
    rig.wait(0.1);
    expect(rig.status).toMatchObject({ state: 'alarm', inputs: { emergencyStop: true } });
    expect(rig.servos[0].received.map(({ state }) => state)).not.toContain('enabled');
    rig.iron.setEmergencyStop(false);
    rig.wait(0.01);
    expect(rig.reset().state).toBe('unhomed');
  });
});

test('the status shows each drive and the timing, and changes only as fast as it can be read', () => {
  const rig = readyRig(({ door }) => (door.inverted = true));
  const seen = new Set();
  rig.start('G21 G1 X-60 F3000\nM2\n');
  rig.until(({ link, job }) => seen.add(link.bus) && job?.elapsed > 1.1);
  expect(seen.size).toBeLessThanOrEqual(7);
  const { servos, timing, realTime } = rig.status.link.bus;
  expect(servos[0]).toMatchObject({ name: 'X', device: 'X drive', state: 'enabled', faultCode: 0 });
  // The emulated motor lags by 0.5 ms.
  expect(servos.map(({ followingError }) => followingError)).toEqual([expect.closeTo(0.025, 1), 0, 0]);
  expect(servos[0].followingError).toBeGreaterThan(0);
  expect(timing.cycles).toBeGreaterThan(900);
  expect(realTime.isLockStep).toBe(true);
  rig.iron.setDoorOpen(true);
  rig.until('held');
  expect(rig.status.notice).toMatch(/^The door was opened/);
});

test.each([
  ['G38.2 Z-1 F100', (c) => delete c.probe, 'the bus has no probe input; give its bit as connection.probe'],
  ['M64 P2', undefined, 'output P2 has no bit; add it to connection.digitalOutputs'],
  ['M4 S100', (c) => delete c.spindle.direction, 'the bus cannot reverse the spindle; give connection.spindle'],
])('pre-flight refuses %s where it is not wired', (line, change, message) => {
  const { findings } = prepareProgram(`G21\n${line}\nM2\n`, START, onEthercat(smallMill(), change));
  expect(findings).toContainEqual({ severity: 'fault', line: 2, message: expect.stringContaining(message) });
});
