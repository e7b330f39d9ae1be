import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { PROTOCOL_VERSION } from '../../../core/drives/ethercat/protocol.ts';
import { FAULT_CODE, SERVO_IDENTITY, TERMINAL_IDENTITY } from '../../emulators/ethercat/index.js';
import { BRIDGE } from '../../emulators/ethercat/namespace.js';
import { expectFollowed, expectOutputsOff } from './expectations.js';
import { COUNTS, Session, TERMINAL } from './session.js';

const OP = 8;
const FOUND = [
  ...Array(3).fill({ ...SERVO_IDENTITY, name: 'Emulated servo', revision: 1 }),
  { ...TERMINAL_IDENTITY, name: 'Emulated terminal', revision: 1 },
];

/** The bridge ends with this fault, and has enabled nothing. */
async function refusal(session, firstOrder) {
  session.connect(firstOrder);
  const fault = session.next('fault');
  expect(fault.isFatal).toBe(true);
  expect(await session.ended()).toBeTypeOf('number');
  expect(session.servos.flatMap(({ received }) => received).filter(({ state }) => state === 'enabled')).toEqual([]);
  expect(session.rig.stderr).toBe('');
  return fault;
}

const mapped = (servo, role) => servo.dictionary.mapped(role).map(({ index }) => index);

describe('a scan', () => {
  test('lists the devices, enables nothing and ends', async () => {
    const session = new Session();
    session.connect({ scan: { version: PROTOCOL_VERSION, interface: 'ecat0' } });
    expect(session.next('found')).toEqual(FOUND);
    expect(session.notices[0]).toMatchObject({ type: 'hello', body: { version: PROTOCOL_VERSION } });
    expect(await session.ended()).toBe(0);
    for (const { state } of session.devices) expect(state).toBeLessThan(4);
    expect(session.servos.flatMap(({ dictionary }) => dictionary.writes)).toEqual([]);
  });

  test('says when nothing answers', async () => {
    const session = new Session();
    session.bus.unplug(0);
    const order = { scan: { version: PROTOCOL_VERSION, interface: 'ecat0' } };
    expect(await refusal(session, order)).toMatchObject({ cause: 'noDevices' });
  });
});

describe('setting up', () => {
  test('brings every device to OP, and enables the drives where they stand', () => {
    const session = Session.ready();
    session.run(50);
    expect(session.all('found')).toEqual([FOUND]);
    expect(session.all('realTime')).toMatchObject([{ isLockStep: true, hasPriority: false }]);
    expect(session.all('ready')).toMatchObject([{ turn: 0, position: [0, 0, 0, 0] }]);
    expect(session.devices.map(({ state, errors }) => [state, errors])).toEqual(Array(4).fill([OP, []]));
    expect(session.states).toEqual(Array(3).fill('enabled'));
    for (const { received, overwrittenFrames } of session.servos) {
      expect([...new Set(received.filter(({ controlword }) => controlword).map(({ target }) => target))]).toEqual([0]);
      expect([...new Set(received.map(({ controlword }) => controlword))].slice(-3)).toEqual([0x06, 0x07, 0x0f]);
      expect(overwrittenFrames).toBe(0);
    }
    expect(session.travel).toEqual([0, 0, 0, 0]);
    expectOutputsOff(session);
  });

  test('does not pull back an axis that was pushed while the drives were being enabled', () => {
    const session = new Session(({ wiring }) => (wiring[0].reactionCycles = 20));
    const [{ axis, motor }] = session.servos;
    session.bus.onStep = () => {
      if (axis.state === 'ready') motor.position += 500;
    };
    session.connect();
    const { position } = session.next('ready');
    session.run(20);
    expect(position[0]).toBeGreaterThan(0);
    expect(position[0] * COUNTS).toBeCloseTo(motor.position, 3);
    const enabled = session.servos[0].received.filter(({ state }) => state === 'enabled');
    expect([...new Set(enabled.flatMap(({ target, position }) => [target, position]))]).toEqual([motor.position]);
  });

  test.each([0.00025, 0.004])(
    'tells the devices the period of %s s, the following error and the watchdog',
    (period) => {
      const session = Session.ready(({ configuration }) => Object.assign(configuration, { period, watchdog: 0.03 }));
      for (const { objects, controller } of session.servos) {
        expect(objects.periodValue.value * 10 ** objects.periodExponent.value).toBeCloseTo(period, 9);
        expect(controller.sync.period).toBe(period * 1e9);
        expect(objects.followingWindow.value).toBe(0.5 * COUNTS);
      }
      for (const { controller } of session.devices) expect(controller.watchdogSeconds).toBeCloseTo(0.03, 4);
    },
  );

  test('maps the optional objects that are asked for, and leaves out those that a drive lacks', () => {
    const without = [0x603f, 0x60c2, 0x6065, 0x60f4];
    const session = Session.ready(({ configuration: { servos }, wiring }) => {
      Object.assign(servos[0], { hasTouchProbe: true, hasVelocityFeedforward: true });
      servos[1].without = wiring[1].without = without;
    });
    const [x, y, z] = session.servos;
    expect(mapped(x, 'outputs')).toEqual([0x6040, 0x607a, 0x60b1, 0x60b8, 0x6060]);
    expect(mapped(x, 'inputs')).toEqual([0x6041, 0x6064, 0x603f, 0x60fd, 0x60b9, 0x60ba, 0x60bb, 0x6061]);
    expect(mapped(y, 'inputs')).toEqual([0x6041, 0x6064, 0x6061]);
    expect(mapped(z, 'outputs')).toEqual([0x6040, 0x607a, 0x60fe, 0x6060]);
  });

  test('writes the start-up SDOs in order, after its own', () => {
    const startup = [
      { index: 0x6065, subindex: 0, bytes: 4, value: 0xfffffffe },
      { index: 0x607c, subindex: 0, bytes: 4, value: -5 },
      { index: 0x605a, subindex: 0, bytes: 2, value: 6 },
      { index: 0x6098, subindex: 0, bytes: 1, value: 37 },
      { index: 0x6099, subindex: 2, bytes: 4, value: 1234 },
    ];
    const session = Session.ready(({ configuration }) => (configuration.devices[1].startup = startup));
    expect(session.servos[1].dictionary.writes.slice(-5)).toEqual(
      startup.map(({ index, subindex, value }) => ({ index, subindex, value })),
    );
    expect(session.servos[0].objects.homeOffset.value).toBe(0);
  });

  test.each([
    [
      'a coupler with no data comes first',
      ({ wiring, configuration: { devices, servos, inputs, outputs } }) => {
        wiring.unshift({ kind: 'terminal', digitalInputs: 0, digitalOutputs: 0, analogueOutputs: 0 });
        devices.unshift(devices[TERMINAL]);
        for (const item of [...servos, ...inputs, ...outputs]) item.device++;
      },
    ],
    [
      'the terminal has no clock, no processor and a slow EEPROM',
      ({ wiring }) => Object.assign(wiring[TERMINAL], { clock: false, hasProcessor: false, eepromReadBytes: 4 }),
    ],
    [
      'the drives are slow to obey',
      ({ wiring }) => wiring.forEach((wired) => Object.assign(wired, { reactionCycles: 150, mailboxSeconds: 0.0003 })),
    ],
    ['the drives count missed frames', ({ wiring }) => wiring.forEach((wired) => (wired.syncErrorLimit = 1))],
  ])('follows a move when %s', (_, change) => {
    const session = Session.ready(change);
    const move = session.move([-3, -2, -1]);
    session.untilTime(move.end + 0.01);
    expectFollowed(session, move);
  });

  test('goes on when 32-bit clocks wrap', () => {
    const session = Session.ready(({ wiring, configuration }) => {
      wiring.forEach((wired) => (wired.clock = { bits: 32 }));
      configuration.period = 0.004;
    });
    for (let [turn, place] = [0, 0]; turn < 5; turn++) {
      const distance = turn % 2 ? 18 : -18;
      const move = session.move([distance], [place, 0, 0, 0]);
      session.untilTime(move.end + 0.01);
      expectFollowed(session, move);
      place += distance;
    }
    expect(session.all('statistics').at(-1).missedCycles).toBe(0);
  });
});

describe('a bus that is not as configured', () => {
  test.each(['vendor', 'product'])('is refused for another %s, before anything is written', async (field) => {
    const session = new Session(({ wiring }) => (wiring[1][field] = 7));
    expect(await refusal(session)).toMatchObject({ cause: 'identity', device: 1 });
    expect(session.all('found')[0][1][field]).toBe(7);
    expect(session.servos.flatMap(({ dictionary }) => dictionary.writes)).toEqual([]);
  });

  test.each([
    ['few', 3, ({ wiring }) => wiring.pop()],
    ['many', 5, ({ wiring }) => wiring.push({ kind: 'terminal' })],
  ])('is refused with too %s devices', async (_, count, change) => {
    const session = new Session(change);
    expect(await refusal(session)).toMatchObject({ cause: 'deviceCount' });
    expect(session.all('found')[0]).toHaveLength(count);
  });

  const starting =
    (device, write) =>
    ({ configuration }) =>
      (configuration.devices[device].startup = [{ subindex: 0, ...write }]);
  test.each([
    ['a start-up SDO to no object', 2, /2345/, starting(2, { index: 0x2345, bytes: 1, value: 1 })],
    ['a start-up SDO of the wrong size', 1, /6098/, starting(1, { index: 0x6098, bytes: 4, value: 19 })],
    [
      'a start-up SDO to a device with no mailbox',
      TERMINAL,
      /8000|mailbox/,
      starting(TERMINAL, { index: 0x8000, bytes: 1, value: 1 }),
    ],

    ['an object that the drive lacks', 1, /60F4/i, ({ wiring }) => (wiring[1].without = [0x60f4])],
    ['a watchdog that cannot be set', 2, /watchdog/, ({ wiring }) => (wiring[2].fixedWatchdog = true)],

    ['a drive with no clock', 1, /clock/, ({ wiring }) => (wiring[1].clock = false)],
    ['an input that the terminal lacks', TERMINAL, /16/, ({ configuration }) => (configuration.inputs[1].bit = 16)],
    [
      'an output that the terminal lacks',
      TERMINAL,
      /48 output bits/,
      ({ configuration }) => (configuration.outputs[3].bit = 40),
    ],
  ])('names the device for %s', async (_, device, detail, change) => {
    const fault = await refusal(new Session(change));
    expect(fault).toMatchObject({ cause: 'setup', device, detail: expect.stringMatching(detail) });
  });

  test('gives the status code of a device that will not go on', async () => {
    const session = new Session(starting(1, { index: 0x60c2, subindex: 1, bytes: 1, value: 7 }));
    expect(await refusal(session)).toMatchObject({ cause: 'setup', device: 1, code: 0x36 });
  });

  test('ends with a fault if a drive sends an emergency message in place of every answer', async () => {
    const session = new Session(({ wiring }) => (wiring[1].mailboxSeconds = 0.003));
    const [, servo] = session.servos;
    session.bus.onStep = () =>
      servo.managerOf('mailboxOut').isFull && servo.mailbox.sendEmergency(FAULT_CODE.overcurrent);
    session.connect();
    expect(session.next('fault')).toMatchObject({ cause: 'setup', detail: expect.stringMatching(/emergency/) });
    expect(await session.ended()).toBe(1);
  });

  test('ends if the cable is pulled during the set-up', async () => {
    const session = new Session();
    const [{ dictionary }] = session.servos;
    session.bus.onStep = () => dictionary.writes.length > 0 && session.bus.unplug(0);
    expect((await refusal(session)).cause).toMatch(/^(setup|framesLost)$/);
  });
});

describe('a first order that is wrong', () => {
  test.each([
    ['version', { version: PROTOCOL_VERSION + 1 }],
    ['noInterface', { interface: 'absent0' }],
    ['badMessage', { period: 'fast' }],
    ['badMessage', { period: 0 }],
    ['badMessage', { joints: [] }],
    ['badMessage', { inputs: [{ device: 9, bit: 0, isInverted: false, isEmergencyStop: false }] }],
  ])('gives %s for %j, with no frame sent', async (cause, fields) => {
    const session = new Session();
    expect(await refusal(session, { configure: { ...session.configuration, ...fields } })).toMatchObject({ cause });
    expect(session.bus.frames).toBe(0);
  });

  test('must be a scan or a configuration', async () => {
    expect(await refusal(new Session(), 'alive')).toMatchObject({ cause: 'badMessage' });
  });
});

describe('a network port', () => {
  /** The last word of a bridge that `command` starts in a private namespace. */
  function faultOfScan(name, command, ...words) {
    const input = `${JSON.stringify({ scan: { version: PROTOCOL_VERSION, interface: name } })}\n`;
    const { stdout, stderr } = spawnSync(command, [...words, BRIDGE], { input, encoding: 'utf8' });
    expect(stderr).toBe('');
    return JSON.parse(stdout.trim().split('\n').at(-1)).fault;
  }
  const inNamespaceOf = ({ rig }) => ['nsenter', '--target', `${rig.pid}`, '--user', '--net', '--preserve-credentials'];

  test('is refused to a bridge without the capability, and to a second bridge, while the first goes on', () => {
    const session = Session.ready();
    const withoutCapability = ['setpriv', '--bounding-set', '-net_raw'];
    expect(faultOfScan('ecat0', ...inNamespaceOf(session), ...withoutCapability)).toMatchObject({
      cause: 'noPermission',
    });
    expect(faultOfScan('ecat0', ...inNamespaceOf(session))).toMatchObject({ cause: 'interfaceBusy' });
    const move = session.move([-3]);
    session.untilTime(move.end + 0.01);
    expectFollowed(session, move);
  });
});

describe('a drive that is in Fault at the start', () => {
  function faulty(resetsFaults, isFaultLasting = false) {
    const session = new Session(({ configuration }) => (configuration.resetsFaults = resetsFaults));
    Object.assign(session.servos[1].axis, { isFaultLasting }).fail(FAULT_CODE.overcurrent);
    session.connect();
    return session;
  }

  test('is left so until the operator asks', () => {
    const session = faulty(false);
    const expected = { cause: 'driveFault', isFatal: false, turn: 0, device: 1, code: FAULT_CODE.overcurrent };
    expect(session.next('fault')).toMatchObject(expected);
    session.run(100);
    expect(session.states[1]).toBe('fault');
    expect(session.states).not.toContain('enabled');
    session.send({ reset: { turn: 1 } });
    expect(session.next('ready').turn).toBe(1);
  });

  test('is reset if the operator has asked', () => {
    const session = faulty(true);
    session.next('ready');
    expect(session.states).toEqual(Array(3).fill('enabled'));
  });

  test('is named if its fault stays', () => {
    const session = faulty(true, true);
    expect(session.next('fault')).toMatchObject({ cause: 'driveFault', device: 1, code: FAULT_CODE.overcurrent });
    session.run(20);
    expect(session.states).not.toContain('enabled');
  });
});
