import { describe, expect, test } from 'vitest';
import { onKlipper, smallMill } from '../../support/klipper-profiles.js';
import { klipperRig, NEAR_HOME, readyRig, watchSteps } from '../../support/klipper-rig.js';

const CUT = 'G21 M3 S10000 M8\nM64 P1\nG1 X-90 F1200\nM2';
const ALL_OFF = { spindleOn: false, spindleDuty: 0, flood: false, digital: 0 };

function cutting(change) {
  const rig = readyRig(change);
  rig.start(CUT);
  rig.until(({ machinePosition }) => machinePosition[0] < -1);
  expect(rig.iron.outputs).toMatchObject({ spindleOn: true, spindleDuty: expect.closeTo(0.5, 2) });
  return rig;
}

const pwmOnly = (hardwarePwm) => (connection) => {
  for (const motor of connection.motors) delete motor.enable;
  Object.assign(connection, { flood: undefined, spindle: { pwm: `!${connection.spindle.pwm}`, hardwarePwm } });
};

describe('the board stops the motors and the spindle by itself within 0.5 s', () => {
  const failures = {
    'the host dies': (rig) => rig.stall(0.5),
    'the cable is pulled': (rig) => (rig.cable.pull(), rig.wait(0.5)),
    'the cable goes dead': (rig) => (rig.cable.pull({ silently: true }), rig.wait(0.5)),
  };
  const wirings = { 'every pin': undefined, 'only a PWM pin': pwmOnly(true), 'only a toggled PWM pin': pwmOnly(false) };
  const cases = Object.keys(failures).flatMap((failure) => Object.keys(wirings).map((wiring) => [failure, wiring]));

  test.each(cases)('when %s, with %s', (failure, wiring) => {
    const rig = cutting(wirings[wiring]);
    failures[failure](rig);
    const steps = rig.iron.steps(0);
    expect(rig.iron.outputs).toMatchObject(ALL_OFF);
    rig.stall(1);
    expect(rig.iron.steps(0)).toBe(steps);
  });
});

describe('a lost link', () => {
  test.each([
    ['pulled', (cable) => cable.pull(), /./],
    ['dead', (cable) => cable.pull({ silently: true }), /^The board has stopped answering/],
    ['reset', (cable) => cable.resetDevice(), /restarted/],
  ])('(%s) is reported within 1 s with a line that was executed, and a reset connects again', (_, fail, notice) => {
    const rig = readyRig();
    rig.start('G21 G1 X-2 F600\nX-4\nX-6\nM2');
    // The board already holds steps of line 3, and makes some of them unheard.
    rig.until(() => rig.iron.truePosition[0] < -3.5);
    fail(rig.cable);
    expect(rig.until('alarm')).toBeLessThan(1);
    expect(rig.status).toMatchObject({ homed: false, interruptedLine: 2, link: { state: 'lost' } });
    expect(rig.result).toMatchObject({ outcome: 'alarm', line: 2, reason: expect.stringMatching(notice) });
    expect(rig.status.machinePosition[0]).toBeGreaterThanOrEqual(rig.iron.truePosition[0]);

    rig.wait(0.3);
    rig.cable.plugIn();
    const steps = rig.iron.steps(0);
    rig.send('resetAlarm');
    rig.connect();
    rig.wait(0.5);
    expect([rig.status.state, rig.iron.steps(0)]).toEqual(['unhomed', steps]);
    rig.home().mdi('G91 G1 X1 F3000');
    expect(rig.iron.steps(0) - steps).toBe(200);
  });

  test('in the middle of the second of three lines offers that line', () => {
    const rig = readyRig((_, { joints }) => (joints[0].max = 40));
    rig.start('G1 X10 F60\nX20\nX30\nM2');
    while (rig.iron.truePosition[0] < 15) {
      expect(rig.clock.now(), rig.status.notice).toBeLessThan(30);
      rig.stall(0.048);
      rig.wait(0.002);
    }
    rig.cable.pull();
    expect(rig.until('alarm')).toBeLessThan(1);
    expect(rig.status).toMatchObject({ homed: false, interruptedLine: 2 });
    expect(rig.send('cycleStart')).toBeDefined();
  });

  test('does not let a job count as finished whose last steps nobody has heard of', () => {
    const rig = readyRig();
    rig.start('G21 G1 X-2 F600\nM2');
    rig.until(() => rig.iron.truePosition[0] < -1.5);
    rig.cable.pull({ silently: true });
    expect(rig.finish()).toMatchObject({ outcome: 'alarm', line: 1 });
  });
});

describe('a stall of the host', () => {
  test.each([0.14, 0.17, 0.2, 100])('of %d s ends in exact steps, or in an alarm that says so', (seconds) => {
    const rig = readyRig();
    const tally = watchSteps(rig);
    rig.start('G21 G1 X-14 F1200\nM2');
    rig.wait(0.61);
    rig.stall(seconds);
    const { outcome, reason } = rig.finish();
    if (seconds <= 0.14) expect(outcome).toBe('finished');
    if (seconds >= 0.2) expect(outcome).toBe('alarm');
    if (outcome === 'finished') expect([tally.late, ...tally.excess]).toEqual([0, 0, 0, 0]);
    else
      expect([reason, rig.status.homed]).toEqual([expect.stringMatching(/^The computer stalled for [\d.]+ s/), false]);
  });

  test('at rest is harmless until the pins expire', () => {
    const rig = readyRig();
    rig.mdi('M3 S10000');
    rig.stall(0.3);
    rig.wait(1);
    expect([rig.status.state, rig.iron.outputs.spindleOn]).toEqual(['idle', true]);
    rig.stall(0.6);
    rig.wait(0.1);
    expect(rig.status.notice).toMatch(/^The computer stalled for 0.60 s/);
  });
});

describe('the emergency stop', () => {
  test('stops the motors on the board, even while the host stalls', () => {
    const rig = cutting();
    const steps = rig.iron.steps(0);
    rig.iron.setEmergencyStop(true);
    rig.stall(0.1);
    expect(steps - rig.iron.steps(0)).toBeLessThanOrEqual(6);
    expect(rig.until('alarm')).toBeLessThan(0.01);
    rig.wait(0.004);
    expect(rig.iron.outputs).toMatchObject({ ...ALL_OFF, motorsEnabled: false });
    expect(rig.result.reason).toBe('The emergency stop was pressed');

    expect(rig.send('resetAlarm')).toBe('Release the emergency stop first.');
    rig.wait(1.5);
    expect(rig.send('resetAlarm')).toBe('Release the emergency stop first.');
    rig.iron.setEmergencyStop(false);
    rig.wait(0.02);
    expect(rig.send('resetAlarm')).toBeUndefined();
    rig.connect();
    rig.home().wait(0.01);
    expect(rig.iron.outputs).toMatchObject({ ...ALL_OFF, motorsEnabled: true });
  });

  test('a cut by the control shuts the board down', () => {
    const rig = cutting();
    rig.drive.cut('Something is in doubt');
    rig.wait(0.004);
    expect(rig.iron.outputs).toMatchObject(ALL_OFF);
    expect([rig.result.reason, rig.board.shutdowns]).toEqual(['Something is in doubt', ['Command request']]);
  });
});

describe('a limit switch', () => {
  test('stops the motors on the board; the slide then goes off it, but no further on', () => {
    const profile = onKlipper(smallMill(), (connection, _, pin) => (connection.motors[0].maxLimit = pin('^')));
    const rig = klipperRig(profile, { iron: NEAR_HOME });
    rig.iron.jamHomeSwitch(0, 'first', false);
    rig.carryOut('home');
    expect(rig.status.notice).toMatch(/^X ran on to its upper limit switch/);
    const { max } = rig.iron.mechanics.limitSwitches[0];
    expect(rig.iron.truePosition[0] - max).toBeLessThan(0.04);

    const recover = () => (rig.send('resetAlarm'), rig.connect());
    recover();
    expect(rig.send('jogStep', { axis: 0, distance: 1, speed: 10 })).toContain('on its upper limit switch');
    expect(rig.carryOut('home').notice).toMatch(/^X ran on to its upper limit switch/);
    expect(rig.iron.truePosition[0] - max).toBeLessThan(0.04);
    recover();
    expect(rig.carryOut('jogStep', { axis: 0, distance: -3, speed: 10 }).inputs.limitSwitches).toEqual([0, 0, 0]);
  });

  test('may be the home switch too', () => {
    const profile = onKlipper(smallMill(), ({ motors: [x] }, { joints }) => {
      x.maxLimit = x.home;
      joints[0].homing.switchPosition = 4;
    });
    const rig = klipperRig(profile, { iron: NEAR_HOME }).home();
    rig.iron.slip([2, 0, 0, 0]);
    expect(rig.mdi('G1 X3 F600').notice).toMatch(/^X ran on to its upper limit switch/);
    expect(rig.iron.truePosition[0]).toBeCloseTo(4, 1.3);
  });
});

describe('what the board cannot do ends in an alarm', () => {
  test.each([
    [{ maxStepRate: 5000 }, /^The board could not step that fast/],
    [{ moveCount: 3 }, /^The board's move queue is too small/],
  ])('%o', (board, reason) => {
    const rig = readyRig(undefined, { board });
    rig.start('G21 G91 G0 X-30 Y-40 Z-20\nM2');
    expect(rig.finish()).toMatchObject({ outcome: 'alarm', reason: expect.stringMatching(reason) });
  });

  test('a small queue is never overfilled', () => {
    const rig = readyRig(undefined, { board: { moveCount: 40 } });
    const tally = watchSteps(rig);
    rig.start('G21 G0 X-30 Y-40 Z-20\nM2');
    expect([rig.finish().outcome, tally.late, ...tally.excess]).toEqual(['finished', 0, 0, 0, 0]);
    expect(rig.board.mostMovesQueued).toBeGreaterThan(30);
  });

  test("a count that differs from the board's is found at rest", () => {
    const rig = readyRig();
    const { mcu } = rig.drive.link;
    const queueStep = mcu.queueStep.bind(mcu);
    let isLost = false;
    mcu.queueStep = (oid, interval, count, add) => {
      if (count > 1 && !isLost) [isLost, count] = [true, count - 1];
      queueStep(oid, interval, count, add);
    };
    rig.mdi('G1 Y-5 F1200');
    rig.wait(0.05);
    expect(rig.status.notice).toMatch(/^The board's count of Y's steps is off by 1/);
  });
});
