// What the firmware does. Every case here has also passed with Klipper 0.13 for the ATmega644P in the emulator's place.
import { describe, expect, it } from 'vitest';
import { connected, STEPPER } from '../../drives/klipper-protocol/bench.js';

const stepper = (changes) => ['config_stepper', { ...STEPPER, ...changes }];
const steps = (interval, count, add = 0, oid = 0) => ['queue_step', { oid, interval, count, add }];
const resetClock = (clock, oid = 0) => ['reset_step_clock', { oid, clock }];
const UP = ['set_next_step_dir', { oid: 0, dir: 1 }];
const configOf = (bench) => bench.ask('get_config', {}, 'config');

describe('configuration', () => {
  it('is reported, outlives a shutdown and a connection, and goes with a reset', () => {
    const bench = connected();
    expect(configOf(bench)).toEqual({ is_config: 0, crc: 0, is_shutdown: 0, move_count: 0 });
    bench.configure(stepper()).send(['emergency_stop']);
    bench.mcu.close();
    expect(configOf(bench.open())).toMatchObject({ is_config: 1, crc: 0xfeedbeef, is_shutdown: 1 });
    expect(bench.ask('stepper_get_position', { oid: 0 }, 'stepper_position')).toBe('Command request');
    bench.send(['clear_shutdown']);
    expect(configOf(bench)).toMatchObject({ is_config: 1, is_shutdown: 0 });
    bench.mcu.restart();
    expect(configOf(bench.settle())).toEqual({ is_config: 0, crc: 0, is_shutdown: 0, move_count: 0 });
    expect(bench.board.level('PA0')).toBeUndefined();
  });

  const allocate = ['allocate_oids', { count: 2 }];
  const finalize = ['finalize_config', { crc: 1 }];
  const pwm = (oid, pin, cycle_ticks) => [
    'config_pwm_out',
    { oid, pin, cycle_ticks, value: 0, default_value: 0, max_duration: 0 },
  ];
  it.each([
    ['oids already allocated', [allocate, allocate]],
    ["Can't assign oid", [stepper()]],
    ["Can't assign oid", [allocate, stepper({ oid: 2 })]],
    ["Can't assign oid", [allocate, stepper(), stepper()]],
    ["Can't assign oid", [allocate, finalize, stepper()]],
    ['Already finalized', [finalize, finalize]],
    ['Invalid oid type', [allocate, ['config_trsync', { oid: 0 }], finalize, UP]],
    ['Move queue overflow', [allocate, stepper(), steps(1000, 1)]],
    ['Invalid count parameter', [allocate, stepper(), finalize, steps(1000, 0)]],
    ['Shutdown cleared when not shutdown', [['clear_shutdown']]],
    ['Not a valid PWM pin', [allocate, pwm(0, 'PA3', 16_000)]],
    ['Can not use timer1 for PWM; timer1 is used for timers', [allocate, pwm(0, 'PD5', 16_000)]],
    ['PWM already programmed at different speed', [allocate, pwm(0, 'PB3', 16_000), pwm(1, 'PB4', 20_000)]],
    ['Max of 8 buttons', [allocate, ['config_buttons', { oid: 0, button_count: 9 }]]],
  ])('shuts down with "%s" (%#)', (reason, commands) => {
    const bench = connected();
    bench.send(...commands);
    expect(bench.shutdowns).toEqual([reason]);
  });

  it('leaves the move queue the memory that it does not use', () => {
    const input = { pin: 'PC0', pull_up: 0 };
    const limits = { value: 0, default_value: 0, max_duration: 0 };
    const small = configOf(connected().configure(stepper())).move_count;
    const large = connected().configure(
      ...[stepper(), stepper({ oid: 1 }), ['config_endstop', { oid: 2, ...input }], ['config_trsync', { oid: 3 }]],
      ['config_digital_out', { oid: 4, pin: 'PC1', ...limits }],
      ['config_tmcuart', { oid: 5, rx_pin: 'PC2', tx_pin: 'PC2', pull_up: 0, bit_time: 1778 }],
      ['config_buttons', { oid: 6, button_count: 8 }],
      pwm(7, 'PB3', 16_000),
    );
    expect([small, configOf(large).move_count]).toEqual([304, 281]);
  });

  it('abandons the rest of the block in which it shuts down', () => {
    const bench = connected();
    bench.send(UP, ['clear_shutdown']);
    expect(configOf(bench).is_shutdown).toBe(1);
  });

  it('keeps the first reason for a shutdown', () => {
    const bench = connected();
    bench.send(UP);
    bench.send(['emergency_stop']);
    expect(bench.shutdowns).toEqual(['Invalid oid type', 'Invalid oid type']);
  });

  it('drops the responses that its transmit buffer cannot hold', () => {
    const bench = connected();
    const answers = bench.heard('config');
    bench.send(...Array(40).fill(['get_config']));
    bench.wait(0.05);
    expect(answers.length).toBeGreaterThan(7);
    expect(answers.length).toBeLessThan(30);
  });
});

describe('a stepper', () => {
  it('steps at the ticks that interval and add give, chained from move to move', () => {
    const bench = connected().configure(stepper());
    const start = bench.in(0.05);
    bench.send(resetClock(start), UP, steps(8000, 4, -1000), ['set_next_step_dir', { oid: 0, dir: 0 }], steps(9000, 2));
    bench.wait(0.1);
    const [first, ...later] = bench.edges.PA0;
    expect(Math.abs(first - start - 8000)).toBeLessThan(bench.ticks(0.002));
    const expected = [7000, 13_000, 18_000, 27_000, 36_000];
    expect(later.map((tick, index) => Math.abs(tick - first - expected[index]) < 200)).toEqual(Array(5).fill(true));
    expect(bench.position()).toBe(2);
  });

  it.each([
    ['Timer too close', (bench) => [resetClock(bench.in(-0.01)), steps(1000, 1)]],
    ['Timer too close', (bench) => [resetClock(bench.in(0.05)), steps(2 ** 31, 1)]],
    ["Can't reset time when stepper active", (bench) => [resetClock(bench.in(1)), steps(1000, 1), resetClock(0)]],
    ['Rescheduled timer in the past', (bench) => [resetClock(bench.in(0.02)), steps(60, 5000)]],
  ])('shuts down with "%s" (%#)', (reason, commandsFor) => {
    const bench = connected().configure(stepper());
    bench.send(...commandsFor(bench));
    bench.wait(0.1);
    expect(bench.shutdowns).toEqual([reason]);
  });

  it.each([
    { motors: 1, pulse: 40, rate: 154_000 },
    { motors: 3, pulse: 40, rate: 98_000 },
    { motors: 3, pulse: 41, rate: 28_000 },
  ])('reaches $rate steps/s in all with $motors motors and pulses of $pulse ticks', ({ motors, pulse, rate }) => {
    const oids = [0, 1, 2].slice(0, motors);
    const bench = connected().configure(...oids.map((oid) => stepper({ oid, step_pulse_ticks: pulse })));
    const shutdownsAt = (share) => {
      const [start, interval] = [bench.in(0.02), bench.ticks(motors / (share * rate))];
      const moves = (oid) => Array(4).fill(steps(interval, Math.round(bench.ticks(0.02) / interval), 0, oid));
      bench.send(...oids.flatMap((oid) => [resetClock(start, oid), ...moves(oid)]));
      bench.wait(0.12);
      return bench.shutdowns.length;
    };
    expect([shutdownsAt(0.93), shutdownsAt(1.07)]).toEqual([0, 1]);
  });

  it('is at the same place, with the same configuration, after a shutdown is cleared', () => {
    const bench = connected().configure(stepper());
    bench.send(resetClock(bench.in(0.02)), UP, steps(16_000, 10));
    bench.wait(0.05);
    bench.send(['emergency_stop']);
    bench.send(['clear_shutdown'], resetClock(bench.in(0.02)), steps(16_000, 3));
    bench.wait(0.05);
    expect([bench.position(), bench.edges.PA0.length, bench.board.counts.resets]).toEqual([7, 13, 0]);
  });

  it('needs half a millisecond to act on a command that has arrived', () => {
    const bench = connected().configure(stepper());
    const onTheWire = 0.0005 + (16 * 10) / 250_000;
    bench.send(resetClock(bench.board.ticks + bench.ticks(onTheWire + 0.0003)), steps(1, 1));
    expect(bench.shutdowns).toEqual(['Timer too close']);
  });

  it('falls behind when its pulses are too long, which shows only at the next move', () => {
    const bench = connected().configure(stepper({ step_pulse_ticks: 1600 }));
    bench.send(resetClock(bench.in(0.02)), steps(2000, 100));
    bench.wait(0.1);
    expect([bench.position(), bench.shutdowns]).toEqual([-100, []]);
    bench.send(resetClock(bench.in(0.02)), steps(2000, 100), steps(2000, 1));
    bench.wait(0.1);
    expect(bench.shutdowns).toEqual(['Stepper too far in past']);
  });

  it('shares the move queue with the outputs, and frees a place when a move starts', () => {
    const output = { oid: 1, pin: 'PA2', value: 0, default_value: 0, max_duration: 0 };
    const bench = connected().configure(stepper(), ['config_digital_out', output]);
    const places = configOf(bench).move_count;
    bench.send(resetClock(bench.in(5)), ...Array(places).fill(steps(1000, 1)));
    bench.send(['queue_digital_out', { oid: 1, clock: bench.in(5), on_ticks: 1 }]);
    expect(bench.shutdowns).toEqual([]);
    bench.send(steps(1000, 1));
    expect(bench.shutdowns).toEqual(['Move queue overflow']);
  });
});

describe('a trigger', () => {
  function armed() {
    const endstop = ['config_endstop', { oid: 2, pin: 'PA4', pull_up: 1 }];
    const bench = connected().configure(stepper(), ['config_trsync', { oid: 1 }], endstop);
    const clock = bench.in(0.03);
    const states = bench.heard('trsync_state');
    const sampling = { sample_ticks: 240, sample_count: 4, rest_ticks: 4000, pin_value: 0 };
    bench.send(
      ['trsync_start', { oid: 1, report_clock: clock, report_ticks: bench.ticks(0.02), expire_reason: 4 }],
      ['stepper_stop_on_trigger', { oid: 0, trsync_oid: 1 }],
      ['endstop_home', { oid: 2, clock, ...sampling, trsync_oid: 1, trigger_reason: 7 }],
      ...[resetClock(clock), UP, steps(16_000, 1000), steps(16_000, 1000)],
    );
    bench.wait(0.1);
    return { bench, states };
  }

  it('stops the stepper at the switch, which then drops steps until a reset, and goes down', () => {
    const { bench, states } = armed();
    expect(states.at(-1)).toMatchObject({ can_trigger: 1, trigger_reason: 0 });
    bench.setInput('PA4', 0);
    const [closedAt, count] = [bench.board.ticks, bench.edges.PA0.length];
    bench.send(steps(16_000, 5));
    bench.wait(0.05);
    expect(states.slice(-2)).toMatchObject(Array(2).fill({ can_trigger: 0, trigger_reason: 7 }));
    const state = bench.ask('endstop_query_state', { oid: 2 }, 'endstop_state');
    expect(state).toMatchObject({ homing: 1, pin_value: 0 });
    expect(Math.abs(state.next_clock - closedAt)).toBeLessThan(bench.ticks(0.002));
    const position = bench.position();
    expect([bench.edges.PA0.length, bench.board.level('PA1')]).toEqual([position, 0]);
    expect(position - count).toBeLessThanOrEqual(1);
    bench.send(resetClock(bench.in(0.02)), steps(16_000, 5));
    bench.wait(0.05);
    expect(bench.position()).toBe(position - 5);
  });

  it('expires unless its timeout is put off, and keeps that reason', () => {
    const { bench, states } = armed();
    bench.send(['trsync_set_timeout', { oid: 1, clock: bench.in(0.05) }]);
    bench.send(['trsync_set_timeout', { oid: 1, clock: bench.in(0.15) }]);
    bench.wait(0.1);
    expect(states.at(-1).can_trigger).toBe(1);
    bench.wait(0.1);
    bench.send(['trsync_trigger', { oid: 1, reason: 2 }]);
    bench.wait(0.1);
    expect(states.at(-1)).toEqual({ oid: 1, can_trigger: 0, trigger_reason: 4, clock: 0 });
    expect(bench.shutdowns).toEqual([]);
  });

  it('takes a stepper only once', () => {
    const { bench } = armed();
    bench.send(['stepper_stop_on_trigger', { oid: 0, trsync_oid: 1 }]);
    expect(bench.shutdowns).toEqual(["Can't add signal that is already active"]);
  });

  it('leaves the stepper waiting for a reset after a shutdown too, at the position that it had', () => {
    const { bench } = armed();
    bench.send(['emergency_stop'], ['clear_shutdown'], steps(16_000, 5));
    bench.wait(0.05);
    expect([bench.position(), bench.shutdowns]).toEqual([bench.edges.PA0.length, ['Command request']]);
  });
});

describe('an output', () => {
  const limits = { oid: 0, value: 0, default_value: 0, max_duration: 1_600_000 };
  const digital = ['config_digital_out', { ...limits, pin: 'PB3' }];
  const pwm = ['config_pwm_out', { ...limits, pin: 'PB3', cycle_ticks: 16_000 }];
  const kinds = [
    ['digital out', 'digital out', digital, 1, (clock) => ['queue_digital_out', { oid: 0, clock, on_ticks: 1 }]],
    ['hard pwm', 'pwm', pwm, 0.2, (clock) => ['queue_pwm_out', { oid: 0, clock, value: 51 }]],
  ];

  it.each(kinds)('of %s goes off when it is not refreshed', (name, _, config, duty, on) => {
    const bench = connected().configure(config);
    bench.send(on(bench.in(0.02)), on(bench.in(0.1)));
    bench.wait(0.15);
    expect([bench.board.duty('PB3'), bench.shutdowns]).toEqual([duty, []]);
    bench.wait(0.06);
    expect([bench.board.duty('PB3'), bench.shutdowns]).toEqual([0, [`Missed scheduling of next ${name} event`]]);
  });

  it.each(kinds)('of %s refuses a refresh that would be late', (_, name, config, __, on) => {
    const bench = connected().configure(config);
    bench.send(on(bench.in(0.02)), on(bench.in(0.13)));
    bench.wait(0.04);
    expect(bench.shutdowns).toEqual([`Scheduled ${name} event will exceed max_duration`]);
  });

  it('begins its cycle anew at each setting, so that a refresh out of step adds to its duty', () => {
    const cycle = ['set_digital_out_pwm_cycle', { oid: 0, cycle_ticks: 320_000 }];
    const highAfter = (gap) => {
      const bench = connected().configure(digital, cycle);
      const start = bench.in(0.02);
      const set = (on_ticks, index) => ['queue_digital_out', { oid: 0, clock: start + index * gap, on_ticks }];
      bench.send(...[80_000, 80_000, 80_000, 80_000, 0].map(set));
      bench.wait(0.15);
      return bench.board.highTicks('PB3') / (4 * gap);
    };
    expect(highAfter(320_000)).toBeCloseTo(0.25, 2);
    expect(highAfter(400_000)).toBeCloseTo(0.4, 2);
  });

  it('is switched at once, under the same limit, but not past its queue', () => {
    const on = ['update_digital_out', { oid: 0, value: 1 }];
    const bench = connected().configure(digital);
    bench.send(on);
    expect(bench.board.level('PB3')).toBe(1);
    bench.wait(0.11);
    bench.send(['clear_shutdown'], ['queue_digital_out', { oid: 0, clock: bench.in(1), on_ticks: 1 }], on);
    const reasons = ['Missed scheduling of next digital out event', 'update_digital_out not valid with active queue'];
    expect([bench.board.level('PB3'), bench.shutdowns]).toEqual([0, reasons]);
  });
});

describe('buttons', () => {
  it('report what differs from `invert`, again and again until it is acknowledged', () => {
    const add = (pos, pin) => ['buttons_add', { oid: 0, pos, pin, pull_up: 1 }];
    const bench = connected().configure(['config_buttons', { oid: 0, button_count: 2 }], add(0, 'PC0'), add(1, 'PC1'));
    const reports = bench.heard('buttons_state');
    const latest = () => [reports.at(-1).ack_count, ...reports.at(-1).state];
    bench.send([
      'buttons_query',
      { oid: 0, clock: bench.in(0.02), rest_ticks: 32_000, retransmit_count: 9, invert: 3 },
    ]);
    bench.wait(0.05);
    expect(reports).toEqual([]);
    bench.setInput('PC1', 0);
    bench.wait(0.06);
    expect([reports.length, latest()]).toEqual([3, [0, 1]]);
    bench.setInput('PC0', 0);
    bench.wait(0.01);
    expect(latest()).toEqual([0, 1, 0]);
    bench.send(['buttons_ack', { oid: 0, count: 1 }]);
    bench.wait(0.03);
    expect(latest()).toEqual([1, 0]);
    bench.send(['buttons_ack', { oid: 0, count: 1 }]);
    reports.length = 0;
    bench.wait(0.05);
    expect(reports).toEqual([]);
  });
});
