import { describe, expect, test } from 'vitest';
import * as protocol from '../../../core/drives/ethercat/protocol.ts';
import { MAX_DEVICES, MAX_SIGNALS } from '../../../core/machine/connection/ethercat.ts';
import { onEthercat } from '../../support/ethercat-profiles.js';
import { smallMill, writtenPreset } from '../../support/klipper-profiles.js';

const write = (more) => (c) => (c.devices[0].startup = [{ index: '0x6098', bytes: 1, value: 19, ...more }]);
const WRITE = 'connection.devices[0].startup[0]';

describe('the wiring', () => {
  test('may be as large as the bridge allows', () => {
    expect(protocol).toMatchObject({ MAX_DEVICES, MAX_SIGNALS });
  });

  test.each(['0x6098', '0X6098', ' 6098h', '#x6098', 24_728])('takes the index %j', (index) => {
    const { startup } = onEthercat(smallMill(), write({ index, value: '0xff' })).connection.devices[0];
    expect(startup).toEqual([{ index: 0x6098, subindex: 0, bytes: 1, value: 255 }]);
  });

  test.each([
    [(c) => (c.type = 'EtherCAT'), 'connection.type: must be "klipper", "grbl" or "ethercat"'],
    [(c) => (c.interface = '../lo'), 'connection.interface: must be the name of a network port'],
    [(c) => delete c.devices[1].vendor, 'connection.devices[1].vendor: is missing; give a whole number, or a hexa'],
    [(c) => (c.devices[1].product = true), 'connection.devices[1].product: must be a whole number, or a hexa'],
    [write({ index: '6098' }), `${WRITE}.index: must be a whole number, or a hexadecimal one in quotes`],
    [write({ index: 607 }), `${WRITE}.index: must be from 0x1000 to 0xFFFF; write a hexadecimal one in quotes`],
    [write({ subindex: 256 }), `${WRITE}.subindex: must be from 0 to 0xFF`],
    [write({ value: 1.5 }), `${WRITE}.value: must be a whole number`],
    [write({ value: 256 }), `${WRITE}.value: does not fit 1 byte; give -128 to 255`],
    [write({ bytes: 3 }), `${WRITE}.bytes: must be 1 or 2 or 4, not 3`],
    [write({ index: '0x6040' }), `${WRITE}.index: Fairpath sets a servo drive's 0x6040 itself`],
    [(c) => (c.devices[1].name = 'X drive'), 'connection.devices[1].name: is also the name of devices[0]'],
    [(c) => (c.devices = Array(33).fill(c.devices[0])), 'connection.devices: must list at most 32'],
    [(c) => (c.door.device = 'io'), 'connection.door.device: no device in connection.devices is named "io"'],
    [(c) => (c.motors[1].device = 'X drive'), 'connection.motors[1].device: is already the drive of X'],
    [(c) => c.motors.pop(), 'connection.motors: must list one motor for each of the 3 joints, not 2'],
    [(c, p) => (p.joints[1].secondMotor = { name: 'Y2' }), 'motors[1].secondMotor: is missing; give the drive of Y2'],
    [(c) => (c.motors[0].countsPerUnit = 0), 'connection.motors[0].countsPerUnit: must be from 1 to'],
    [(c) => (c.motors[0].maxFollowingError = 1e-4), "maxFollowingError: is too small for X's countsPerUnit"],
    [(c) => (c.motors[0].without = ['0x6064']), 'without[0]: must be one of 0x603F, 0x6065, 0x60C2, 0x60F4'],
    [(c) => Object.assign(c.motors[0], { countsPerUnit: 1e8, velocityFeedforward: true }), 'does not fit 32 bits'],
    [(c) => delete c.motors[2].home, "connection.motors[2].home: is missing; give the input of Z's home switch"],
    [(c) => (c.motors[2].home.bit = 32), 'connection.motors[2].home.bit: must be at most 31 on a servo drive'],
    [(c) => (c.door = c.probe), 'connection.door: bit 0 of terminal is already the input of connection.probe'],
    [(c) => (c.motors[0].minLimit.bit = 2), 'motors[0].minLimit: bit 2 of X drive is already the input of'],
    [(c) => (c.motors[0].maxLimit.bit = 2), 'its switchPosition must lie beyond the travel'],
    [(c) => (c.motors[0].maxLimit = { bit: 2, inverted: true }), 'maxLimit.inverted: must be as in'],
    [(c) => (c.flood.bit = 31), 'connection.flood: shares a bit of terminal with connection.spindle.speed'],
    [(c) => (c.flood.inverted = true), 'connection.flood.inverted: is not a known field'],
    [(c) => (c.spindle.speed.bit = 17), 'connection.spindle.speed.bit: an analogue output starts at a whole byte'],
    [(c) => (c.spindle.speed.device = 'X drive'), 'a servo drive has no analogue output'],
    [(c, p) => delete p.spindle, 'connection.spindle.speed: needs "spindle" in the profile'],
    [(c, p) => (p.laser = { fullPowerS: 1000 }), 'connection.laser: is missing'],
    [(c, p) => (p.period = 0.0003), "period: is the bus's cycle, so it must be one of 0.00025, 0.0005"],
    [(c) => (c.maxMissedCycles = 100), 'connection.watchdog: must be at least 0.102, to outlast the 100 cycles'],
  ])('refuses case %#', (change, message) => {
    expect(() => onEthercat(smallMill(), change)).toThrow(message);
  });

  test.each([
    ['simulated-corexy', 0, "an H-bot's X and Y each need both motors"],
    ['simulated-delta', 0, 'motors[1].homesItself: must be the same for all three carriages'],
    ['desktop-router', 2, 'with "homeSwitches" false the machine is homed by hand'],
  ])('refuses a drive that homes itself on %s', (preset, joint, message) => {
    expect(() => onEthercat(writtenPreset(preset))).not.toThrow();
    expect(() => onEthercat(writtenPreset(preset), (c) => (c.motors[joint].homesItself = true))).toThrow(message);
  });
});
