import { describe, expect, it } from 'vitest';
import { Mcu } from '../../../core/drives/klipper/protocol/mcu.ts';
import { VirtualCable } from '../../emulators/virtual-line.js';
import { Bench, connected, STEPPER } from './bench.js';

const NOISY = { drop: 0.001, double: 0.001, corrupt: 0.001 };
const withStepper = (options) => connected(options).configure(['config_stepper', STEPPER]);

/** Commands whose number and order show on the board: the pin rises once for every two. */
function toggle(bench, pairs) {
  for (let index = 0; index < 2 * pairs; index++)
    bench.mcu.send('set_digital_out', { pin: 'PA5', value: 1 - (index % 2) });
  const mark = bench.mcu.mark();
  const seconds = bench.until(() => bench.mcu.hasDelivered(mark) || bench.mcu.state.name === 'lost');
  bench.wait(0.01);
  return seconds;
}

describe('connecting', () => {
  it.each(['avr', 'stm32'])('reads the dictionary of an %s', (model) => {
    const { mcu, board, clock } = connected({ board: { model } });
    expect(mcu.dictionary.constant('CLOCK_FREQ')).toBe(board.frequency);
    expect(mcu.dictionary.enumeration('pin').get('PB1')).toBe(board.model.pinsPerPort + 1);
    expect(clock.now()).toBeLessThan(1);
  });

  it("adopts the board's sequence, whichever it is", () => {
    const bench = connected();
    for (let round = 0; round < 16; round++) {
      const expected = [];
      const takeOutput = bench.board.takeOutput.bind(bench.board);
      bench.board.takeOutput = () => takeOutput().filter(({ bytes }) => expected.push(bytes[1] % 16));
      do bench.ask('get_config', {}, 'config');
      while (expected.at(-1) !== round);
      bench.mcu.close();
      expect(bench.open().mcu.state).toEqual({ name: 'ready' });
    }
  });

  it('waits out a boot loader, and a restart in the middle of the dictionary', () => {
    const bench = new Bench({ board: { bootSeconds: 2 } });
    bench.board.opened = (time) => bench.board.reset(time);
    bench.mcu = new Mcu(bench.cable.open, bench.clock);
    bench.wait(2.05);
    expect(bench.cable.counts.toHost).toBeGreaterThan(50);
    bench.cable.resetDevice();
    expect(bench.settle().mcu.state).toEqual({ name: 'ready' });
  });

  it.each([
    ["\r\nGrbl 1.1h ['$' for help]\r\n", 'The board runs Grbl, not Klipper. Choose GRBL', 0.1],
    ["\r\nGrblHAL 1.1f ['$' or '$HELP' for help]\r\n", 'The board runs grblHAL', 0.1],
    ["\r\nGrbl 3.9 [FluidNC v3.9.1 (wifi) '$' for help]\r\n", 'The board runs FluidNC', 0.1],
    ['start\necho:Marlin 2.1.2\n', 'The board runs Marlin, not Klipper. Flash', 0.1],
    ['\xf8\x80\x00\xfe', /cannot be understood.*baud rate/, 5.1],
    ['', /^Nothing answers.*baud rate/, 5.1],
  ])('names the firmware that says %j', (banner, reason, seconds) => {
    const bench = new Bench();
    const output = [{ time: 0, bytes: Buffer.from(banner, 'latin1') }];
    const device = { receive() {}, runUntil() {}, takeOutput: () => output.splice(0, bench.clock.now() > 0 ? 1 : 0) };
    bench.cable = new VirtualCable(bench.clock, device);
    expect(bench.open().mcu.state.reason).toMatch(reason);
    expect(bench.clock.now()).toBeLessThan(seconds);
    expect(bench.cable.open().state.name).toBe('open');
  });

  it("passes on the port's own reason", () => {
    const bench = new Bench();
    bench.cable.open();
    expect(bench.open().mcu.state.reason).toBe('The port is in use by another program');
  });

  it('refuses a firmware without the commands that it needs itself', () => {
    expect(new Bench({ board: { without: ['get_uptime'] } }).open().mcu.state.reason).toContain('has no get_uptime');
  });

  it('refuses the pins of the serial port, and steps that do not fit', () => {
    const { mcu } = connected();
    expect(() => mcu.send('set_digital_out', { pin: 'PD1', value: 0 })).toThrow('needs pin PD1 for its serial');
    for (const move of [
      [-1, 1, 0],
      [0.5, 1, 0],
      [2 ** 32, 1, 0],
      [9, 0, 0],
      [9, 65_536, 0],
      [9, 1, 32_768],
      [NaN, 1, 0],
    ]) {
      expect(() => mcu.queueStep(0, ...move)).toThrow('cannot take');
    }
  });
});

describe('delivery', () => {
  it('fills the line, and never the receive buffer of a busy board', () => {
    const bench = connected();
    const before = bench.cable.counts.toDevice;
    expect(toggle(bench, 2000)).toBeLessThan(0.6);
    expect(bench.cable.counts.toDevice - before).toBeLessThan(1.11 * 3 * 4000);
    expect([bench.edges.PA5.length, bench.mcu.retransmissions]).toEqual([2000, 0]);
    const busy = connected({ board: { secondsPerBlock: 0.008 } });
    toggle(busy, 300);
    expect([busy.edges.PA5.length, busy.board.counts.overrunBytes]).toEqual([300, 0]);
  });

  it('keeps at most 12 blocks in flight', () => {
    const bench = connected({ board: { model: 'stm32' } });
    const before = bench.cable.counts.toDevice;
    for (let block = 0; block < 30; block++) {
      bench.mcu.send('get_clock', {});
      bench.mcu.flush();
    }
    expect(bench.cable.counts.toDevice - before).toBe(12 * 6);
  });

  it.each([1, 2, 3, 4].flatMap((seed) => ['avr', 'stm32'].map((model) => [model, seed])))(
    'executes each command once on a noisy line (%s, seed %d)',
    (model, seed) => {
      const bench = connected({ board: { model }, cable: { seed, faults: NOISY } });
      expect(toggle(bench, 3000)).toBeLessThan(3);
      expect([bench.edges.PA5.length, bench.shutdowns, bench.mcu.state.name]).toEqual([3000, [], 'ready']);
      expect(Math.min(bench.cable.counts.dropped, bench.mcu.retransmissions)).toBeGreaterThan(10);
    },
  );

  it('answers a nak without waiting for the timer', () => {
    const bench = connected();
    const receive = bench.board.receive.bind(bench.board);
    let runs = 0;
    bench.board.receive = (bytes, time) => receive(++runs === 2 ? bytes.slice(1) : bytes, time);
    expect(toggle(bench, 20)).toBeLessThan(0.02);
    expect([bench.edges.PA5.length, bench.mcu.retransmissions]).toEqual([20, 1]);
  });

  it('frees a board that waits for the rest of a damaged block', () => {
    const bench = connected();
    bench.board.receive(Uint8Array.of(64, 0x10), bench.clock.now());
    expect(toggle(bench, 1)).toBeLessThan(0.04);
  });

  it('repeats as promptly the third time as the first', () => {
    const bench = connected();
    const receive = bench.board.receive.bind(bench.board);
    bench.board.receive = (bytes, time) => bench.mcu.retransmissions >= 3 && receive(bytes, time);
    expect(toggle(bench, 1)).toBeLessThan(0.09);
  });

  it('does not go on repeating after acknowledgements were lost', () => {
    const bench = connected();
    const takeOutput = bench.board.takeOutput.bind(bench.board);
    const deafUntil = bench.clock.now() + 0.02;
    bench.board.takeOutput = () => takeOutput().filter(({ time }) => time > deafUntil);
    toggle(bench, 1000);
    expect([bench.edges.PA5.length, bench.mcu.retransmissions]).toEqual([1000, 1]);
  });

  it('puts an emergency stop ahead of all that is unsent', () => {
    const bench = connected();
    for (let index = 0; index < 5000; index++) bench.mcu.send('set_digital_out', { pin: 'PA5', value: index % 2 });
    bench.mcu.flush();
    bench.mcu.emergencyStop();
    expect(bench.until(() => bench.shutdowns.length > 0)).toBeLessThan(0.015);
    expect(bench.edges.PA5.length).toBeLessThan(40);
  });
});

describe('queries', () => {
  it('each get their own answer, though responses are lost', () => {
    const second = { ...STEPPER, oid: 1, step_pin: 'PA2', dir_pin: 'PA3' };
    const bench = connected().configure(['config_stepper', STEPPER], ['config_stepper', second]);
    for (const oid of [0, 1]) {
      bench.mcu.send('reset_step_clock', { oid, clock: bench.in(0.02) });
      for (let move = 0; move <= 2 * oid; move++) bench.mcu.queueStep(oid, 16_000, 3, -100);
    }
    bench.wait(0.1);
    bench.cable.faults = { corrupt: 0.01 };
    for (let round = 0; round < 50; round++) {
      const queries = [1, 0].map((oid) => bench.mcu.query('stepper_get_position', { oid }, 'stepper_position'));
      bench.until(() => queries.every(({ answer }) => answer));
      expect(queries.map(({ answer }) => answer.pos)).toEqual([-9, -3]);
    }
  });

  it('take no report from before the question', () => {
    const bench = connected().configure(['config_trsync', { oid: 0 }]);
    bench.send(['trsync_start', { oid: 0, report_clock: bench.in(0.01), report_ticks: 16_000, expire_reason: 4 }]);
    bench.stall(0.05);
    expect(bench.ask('trsync_trigger', { oid: 0, reason: 2 }, 'trsync_state').can_trigger).toBe(0);
  });

  it('are not put again after an emergency stop', () => {
    const bench = withStepper();
    const answers = bench.heard('stepper_position');
    const query = bench.mcu.query('stepper_get_position', { oid: 0 }, 'stepper_position');
    bench.mcu.emergencyStop();
    bench.send(['clear_shutdown']);
    bench.wait(0.1);
    expect([query.refusal, answers]).toEqual(['Command request', []]);
  });

  it('end the connection if they are never answered', () => {
    const bench = withStepper();
    bench.mcu.query('set_next_step_dir', { oid: 0, dir: 1 }, 'stepper_position');
    bench.wait(1);
    expect(bench.mcu.state.reason).toContain('does not answer set_next_step_dir');
  });
});

describe('losing the board', () => {
  const lost = (bench) => bench.until(() => bench.mcu.state.name === 'lost');

  it('reports silence within a second, and a port that has gone at once', () => {
    const [silent, gone] = [connected(), connected()];
    silent.cable.pull({ silently: true });
    gone.cable.pull();
    expect(lost(silent)).toBeLessThan(1);
    expect(lost(gone)).toBeLessThan(0.01);
    expect(silent.mcu.state.reason).toContain('stopped answering');
    expect(gone.mcu.state.reason).toContain('port has gone');
  });

  it('stops a board that it can no longer hear', () => {
    const bench = connected();
    bench.board.takeOutput = () => [];
    lost(bench);
    bench.wait(0.02);
    expect(bench.board.shutdowns).toEqual(['Command request']);
  });

  it('does not take its own stall for silence', () => {
    const bench = connected();
    bench.mcu.send('get_clock', {});
    bench.mcu.flush();
    bench.cable.pull({ silently: true });
    bench.stall(300);
    bench.mcu.poll();
    bench.cable.plugIn();
    bench.wait(1);
    expect(bench.mcu.state.name).toBe('ready');
    expect(Math.abs(bench.mcu.time.now() - bench.board.ticks)).toBeLessThan(bench.ticks(0.1));
  });

  it.each([true, false])('notices a restart at any sequence (announcement heard: %s)', (isHeard) => {
    for (let blocks = 0; blocks < 16; blocks++) {
      const bench = connected();
      for (let block = 0; block < blocks; block++) bench.send(['get_clock']);
      if (!isHeard) bench.cable.pull({ silently: true });
      bench.cable.resetDevice();
      bench.stall(0.05);
      bench.cable.plugIn();
      expect(lost(bench)).toBeLessThan(0.3);
      expect(bench.mcu.state.reason).toContain('has restarted');
    }
  });
});

describe('a restart', () => {
  const isConfigured = (bench) => bench.settle().ask('get_config', {}, 'config').is_config;

  it.each([1, 2, 3, 4, 5, 6])('clears the configuration on a noisy line (seed %d)', (seed) => {
    const bench = withStepper({ cable: { seed, faults: { corrupt: 0.005 } } });
    bench.mcu.restart();
    expect(isConfigured(bench)).toBe(0);
  });

  it('waits for a port that goes away', () => {
    const bench = withStepper();
    bench.mcu.restart();
    bench.wait(0.004);
    bench.cable.pull();
    bench.wait(1.5);
    bench.cable.plugIn();
    expect(isConfigured(bench)).toBe(0);
  });

  it('fails when the port stays away, or the board does not restart', () => {
    const [away, stubborn] = [withStepper(), withStepper()];
    stubborn.board.reset = () => {};
    for (const bench of [away, stubborn]) bench.mcu.restart();
    away.cable.pull();
    expect(away.settle().mcu.state.reason).toContain('not there');
    expect(stubborn.settle().mcu.state.reason).toContain('did not restart');
  });
});
