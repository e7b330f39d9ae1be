import { describe, expect, test } from 'vitest';
import { prepareProgram } from '../../../core/control/preflight.ts';
import { StepBudget } from '../../../core/machine/connection/klipper-limits.ts';
import { onKlipper, smallMill, writtenPreset } from '../../support/klipper-profiles.js';
import { START } from '../../support/machines.js';

const tmc = (more) => ({ uart: 'PG0', runCurrent: 0.8, ...more });

describe('the wiring', () => {
  test.each([
    [(c) => (c.probe = '!^PA4'), 'connection.probe: must be a pin as Klipper writes it, such as "^!PA4"'],
    [(c) => (c.flood = '^PG1'), 'an output takes no ^ or ~'],
    [(c) => (c.door = '^!PA1'), 'connection.door: PA1 is already the pin of connection.motors[0].step'],
    [
      (c) => (c.motors[1].enable = 'PA0'),
      'motors[1].enable: shares its pin with connection.motors[0].enable, so write',
    ],
    [(c) => c.motors.pop(), 'connection.motors: must list one motor for each of the 3 joints, not 2'],
    [(c) => delete c.motors[2].home, "connection.motors[2].home: is missing; give the pin of Z's home switch"],
    [(c, p) => (p.joints[1].secondMotor = { name: 'Y2' }), 'motors[1].secondMotor: is missing; give the pins of Y2'],
    [(c) => (c.motors[0].secondMotor = { step: 'PG0', dir: 'PG1' }), 'motors[0].secondMotor: X has one motor'],
    [(c) => (c.motors[0].minLimit = c.motors[0].home), 'motors[0].minLimit: PA3 is already the pin of'],
    [(c) => (c.motors[0].maxLimit = c.motors[0].home), 'its switchPosition must lie beyond the travel'],
    [
      (c) => (c.motors[0].tmc2209 = c.motors[1].tmc2209 = tmc()),
      'tmc2209.address: is also that of connection.motors[0]',
    ],
    [(c) => (c.motors[0].tmc2209 = tmc({ holdCurrent: 1 })), 'holdCurrent: must be at most runCurrent (0.8)'],
    [(c) => (c.motors[0].microsteps = 10), 'microsteps: must be 1 or 2 or 4'],
    [(c, p) => delete p.spindle, 'connection.spindle.pwm: needs "spindle" in the profile'],
    [(c, p) => (p.laser = { fullPowerS: 1000 }), 'connection.laser: is missing'],
    [(c) => Object.assign(c.spindle, { hardwarePwm: false, pwmFrequency: 5000 }), 'must be at most 2000 without'],
  ])('refuses case %#', (change, message) => {
    expect(() => onKlipper(smallMill(), change)).toThrow(message);
  });

  test("an H-bot's missing switch is named by its axis, and a machine without switches needs none", () => {
    expect(() => onKlipper(writtenPreset('simulated-corexy'), (c) => delete c.motors[1].home)).toThrow(
      "Y's home switch",
    );
    expect(onKlipper(writtenPreset('desktop-router')).connection.motors[0].home).toBeUndefined();
  });
});

describe('pre-flight', () => {
  const findingsOf = (text, change) =>
    prepareProgram(
      `G21 ${/^G[01] /.test(text) ? 'M3 S1000' : ''} ${text}`,
      START,
      onKlipper(smallMill(), change),
    ).findings.map((f) => `${f.severity} ${f.line}: ${f.message}`);
  const fine = (stepsPerMm, more) => (connection) => {
    for (const motor of connection.motors) motor.stepsPerMm = stepsPerMm;
    Object.assign(connection, more);
  };
  const unnamed = fine(800, { mcu: undefined });

  test('names the line, the axis and the feed that the board can step, and accepts that feed', () => {
    const [fault] = findingsOf('G1 X-10 F600\nG1 X-50 Y-20 F4800\nM2', unnamed);
    expect(fault).toMatch(
      /^fault 2: this move needs 85865 steps\/s, most of them for X, but the board \(a 16 MHz AVR, unless/,
    );
    const feed = Number(/lower the feed to (\d+) mm\/min/.exec(fault)[1]);
    const isRefusedAt = (feed) => findingsOf(`G1 X-40 Y-20 F${feed}\nM2`, unnamed).some((f) => f.startsWith('fault'));
    expect([feed, feed + 5].map(isRefusedAt)).toEqual([false, true]);
  });

  test('judges a rapid by the joints, and an arc where it is worst', () => {
    expect(findingsOf('G0 Y-50\nM2', unnamed)).toEqual([
      expect.stringMatching(/^fault 1: .* lower Y's maxVelocity to \d+,/),
    ]);
    const atmega = fine(800, { mcu: 'atmega2560' });
    expect(findingsOf('G1 X-40 F3000\nG1 Y-40\nG2 X-40 Y-40 I-10\nM2', atmega)).toEqual([
      expect.stringMatching(/^warning 1: a raised feed override counts only up to 120 %/),
      expect.stringMatching(/^fault 3: this move needs 565\d\d steps\/s.* but the board makes only 49500/),
    ]);
  });

  test('a faster processor passes, until the line or the pulse is what limits', () => {
    expect(findingsOf('G0 X-50 Y-50\nM2', fine(800))).toEqual([]);
    expect(findingsOf('G0 X-50 Y-50\nM2', fine(800, { baud: 57_600 }))[0]).toContain('57600 baud cannot carry that');
    expect(findingsOf('G0 X-50\nM2', fine(800, { stepPulse: 1e-5 }))[0]).toContain(
      'pulses of 10 µs allow a motor only 50000',
    );
  });

  test('counts the switchings of a laser', () => {
    const raster = (feed) => `M3 S0\nG91 G1 F${feed}\n${'X-0.02 S100\nX-0.02 S900\n'.repeat(400)}M2`;
    const profile = onKlipper({ ...smallMill(), spindle: undefined, laser: { fullPowerS: 1000 } });
    const faultsAt = (feed) =>
      prepareProgram(raster(feed), START, profile).findings.filter((f) => f.severity === 'fault');
    expect(faultsAt(3000)[0].message).toMatch(/switchings a second, but 250000 baud cannot carry that; lower the feed/);
    expect(faultsAt(1000)).toEqual([]);
    // 833 switchings a second, where the line has room for some 1270.
    expect(prepareProgram(raster(1000), START, profile).topFeedPercents[700]).toBe(150);
  });

  test('refuses a probing feed from which a motor cannot stop dead', () => {
    expect(findingsOf('G38.2 Z-10 F700\nM2', fine(800))).toEqual([
      expect.stringContaining('probe at 600 mm/min or less'),
    ]);
    expect(findingsOf('G38.2 Z-10 F600\nM2', fine(800))).toEqual([]);
  });

  test.each([
    ['G38.2 Z-10 F100', (c) => delete c.probe, 'fault 1: the board has no probe input'],
    ['M4 S1000', (c) => delete c.spindle.direction, 'fault 1: the board cannot reverse the spindle'],
    ['M3 S1000', (c) => delete c.spindle, 'warning 1: the board does not switch the spindle'],
    ['M8', (c) => delete c.flood, 'warning 1: the board has no pin for this coolant'],
    ['M64 P2', undefined, 'fault 1: output P2 has no pin'],
    ['M62 P5\nG1 X-1 F100', undefined, 'fault 2: output P5 has no pin'],
  ])('%s needs its pin', (text, change, finding) => {
    expect(findingsOf(`${text}\nM2`, change)).toContainEqual(expect.stringContaining(finding));
  });

  test("jogs' top speeds are together within the board's rate, and spare a joint that needs few steps", () => {
    const profile = onKlipper(smallMill(), (c) => (fine(800, { mcu: 'atmega2560' })(c), (c.motors[2].stepsPerMm = 80)));
    const [x, y, z] = new StepBudget(profile, profile.connection).topSpeeds();
    expect([x, z]).toEqual([y, 80]);
    expect(800 * (x + y) + 80 * z).toBeCloseTo(49_500, -1);
  });
});
