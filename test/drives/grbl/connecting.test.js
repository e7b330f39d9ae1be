import { describe, expect, it } from 'vitest';
import { withBoardFigures } from '../../../core/machine/connection/grbl-figures.ts';
import { readProfile } from '../../../core/machine/read-profile.ts';
import { FIRMWARES, grblMill, GrblRig, homedRig } from './rig.js';

const NAMES = { grbl: 'Grbl 1.1h', grblHAL: 'grblHAL 1.1f', FluidNC: 'FluidNC v3.9.1' };

describe.each(FIRMWARES)('on %s', (firmware) => {
  it('connects without moving, and homes to the numbers of the profile', () => {
    const rig = new GrblRig({ firmware });
    const { state, link, abilities } = rig.connect();
    expect([state, link.firmware, rig.iron.edges(0)]).toEqual(['unhomed', NAMES[firmware], 0]);
    expect(abilities).toMatchObject({ limitsJerk: false, mist: firmware !== 'grbl' });
    const zeros = link.remarks.filter((remark) => remark.includes('other senders'));
    const shifted = [expect.stringContaining("Machine X0 Y0 Z0 is the board's X-21 Y-21 Z-21,")];
    expect(zeros).toEqual(firmware === 'FluidNC' ? [] : shifted);
    rig.recover().expectAt([0, 0, 0]);
    rig.expectClean();
  });

  it('stops homing at Stop, and homes again', () => {
    const rig = new GrblRig({ firmware, iron: { position: [-50, -50, -50, 0] } });
    rig.connect();
    rig.send('home');
    rig.wait(0.5);
    expect(rig.carryOut('stop')).toMatchObject({ state: 'unhomed', notice: expect.stringMatching(/was stopped/) });
    const stoppedAt = rig.iron.truePosition;
    rig.wait(1);
    expect(rig.iron.truePosition).toEqual(stoppedAt);
    expect(stoppedAt[2]).toBeLessThan(-15);
    rig.carryOut('home');
    rig.expectAt([0, 0, 0]);
  });

  it('says why homing failed', () => {
    const rig = new GrblRig({ firmware });
    rig.connect();
    rig.iron.jamHomeSwitch(2, 'first', true);
    expect(rig.carryOut('home')).toMatchObject({ homed: false, notice: expect.stringMatching(/stayed closed/) });
    rig.iron.jamHomeSwitch(2, 'first', undefined);
    expect(rig.carryOut('home').homed).toBe(true);
  });

  it('names an emergency stop that is pressed from the start', () => {
    const rig = new GrblRig({ firmware });
    rig.iron.setEmergencyStop(true);
    rig.until('alarm');
    expect(rig.status.notice).toMatch(/emergency stop/);
    rig.iron.setEmergencyStop(false);
    rig.wait(0.2);
    rig.recover();
  });
});

it('homes a grblHAL that stays locked until then, and puts its zero at the switches', () => {
  const rig = new GrblRig({ firmware: 'grblHAL', settings: { 22: 0b1101 } });
  rig.connect();
  expect(rig.send('jogStep', { axis: 0, distance: -1, speed: 5 })).toMatch(/until it is homed/);
  rig.recover().expectAt([0, 0, 0]);
});

it('works from where it stands on a machine without switches', () => {
  const rig = homedRig({ profile: grblMill({ homeSwitches: false }) });
  rig.mdi('G1 X-3 Y-2 F3000');
  expect(rig.status.machinePosition).toEqual([-3, -2, 0, 0]);
  expect(rig.iron.truePosition).toEqual([12, 14, 17, 0]);
});

it.each([
  [{ 22: 0 }, /homing is off \(\$22=0\)/],
  [{ 23: 2 }, /homes Y to its lower end/],
  [{ 130: 100, 20: 1 }, /lets X go from -120 to 20, but the board has only -79 to 21 \(\$130\)/],
  [{ 32: 1 }, /is in laser mode/],
  [{ N1: 'M3S1000' }, /start-up block \$N1=M3S1000/],
  [{ 39: 0 }, /Set \$39=1/, 'grblHAL'],
])('refuses a board with %j, and keeps its listing', (settings, message, firmware) => {
  const { state, notice, link } = new GrblRig({ settings, firmware }).connect();
  expect([state, link.state]).toEqual(['alarm', 'lost']);
  expect(notice).toMatch(message);
  expect(link.listing).toContain('$110=6000');
});

it.each([
  [{ 110: 3000 }, /keeps X below the profile's speed/],
  [{ 122: 3000 }, /allows Z more than the profile/],
  [{ 101: 400 }, /top speed of Y \(\$111\): above 30000 steps a second/],
  [{ 30: 1000 }, /full speed at S1000/],
  [{ 10: 0b101111 }, /not report its switches.*not report where a probe trips/, 'grblHAL'],
])('remarks on a board with %j', (settings, remark, firmware) => {
  const { state, link } = new GrblRig({ settings, firmware }).connect();
  expect(state).toBe('unhomed');
  expect(link.remarks.join(' ')).toMatch(remark);
});

it("agrees with a board once it has taken the board's figures", () => {
  const settings = { 11: 0.02, 21: 1, 23: 1, 27: 2, 110: 2400, 121: 300, 130: 100, 131: 80, 132: 60, 20: 1 };
  const joint = { maxVelocity: 100, maxAcceleration: 1000, maxJerk: 30_000, min: -120, max: 20 };
  const written = {
    ...{ name: 'taken', kinematics: { type: 'cartesian' }, period: 0.001, pathTolerance: 0.01 },
    connection: { type: 'grbl', port: 'emulated' },
    joints: ['X', 'Y', 'Z'].map((name) => ({ name, ...joint, homing: { switchPosition: 21 } })),
  };
  const { listing } = new GrblRig({ settings }).connect().link;
  const profile = readProfile(JSON.stringify(withBoardFigures(written, listing)));
  expect(profile.connection.junctionDeviation).toBe(0.02);
  expect(profile.joints.slice(0, 2)).toMatchObject([
    { maxVelocity: 40, min: -98, max: -2, homing: { towards: 'min' } },
    { maxAcceleration: 300, min: -57, max: 19 },
  ]);
  const rig = homedRig({ profile, settings, iron: { position: [-95, 16, 17, 0] } });
  expect(rig.status.link.remarks.filter((remark) => !remark.startsWith('Machine'))).toEqual([]);
  rig.mdi('G53 G0 X-2 Y-57 Z-37');
  rig.expectAt([-2, -57, -37]);
  rig.expectClean();
});

it.each([
  ['an old Grbl', "Grbl 0.9j ['$' for help]\r\n", /has Grbl 0.9j.*Flash it with Grbl 1.1/],
  ['Marlin', 'start\necho:Marlin 2.1\n', /says "start", so its firmware is not GRBL/],
  ['another baud rate', '\xf0\x80\xfe', /cannot be read at 115200 baud/],
  ['silence', '', /Nothing answers at 115200 baud/],
])('tells %s from a board, and sends it no line', (_, greeting, message) => {
  const rig = new GrblRig();
  const heard = [];
  const output = [{ time: 0, bytes: Buffer.from(greeting, 'latin1') }];
  rig.cable.device = { receive: (bytes) => heard.push(...bytes), runUntil() {}, takeOutput: () => output.splice(0) };
  expect(rig.connect().notice).toMatch(message);
  expect(heard).not.toContain(0x0a);
});
