import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlockReader, frame } from '../../../core/drives/klipper/protocol/blocks.ts';
import { Dictionary } from '../../../core/drives/klipper/protocol/dictionary.ts';
import { PayloadReader, writeInteger } from '../../../core/drives/klipper/protocol/integers.ts';
import { blockOf, integerBytes, takeArgument } from '../../emulators/klipper/codec.js';

const SEEDED = { seed: 6, numRuns: 300 };
const hex = (bytes) => Buffer.from(bytes).toString('hex');

function written(value) {
  const bytes = new Uint8Array(5);
  return bytes.subarray(0, writeInteger(bytes, 0, value));
}

describe('integers', () => {
  it.each([
    [95, '5f'],
    [96, '8060'],
    [-32, '60'],
    [-33, 'ff5f'],
    [16_000, '80fd00'],
    [0xffffffff, '7f'],
    [2 ** 32 + 5, '05'],
  ])('writes %d as %s', (value, expected) => {
    expect([hex(written(value)), hex(integerBytes(value))]).toEqual([expected, expected]);
  });

  it('are read by the other side as they were written, at every length', () => {
    const integers = fc.tuple(fc.integer(), fc.nat(31)).map(([value, shift]) => value >> shift);
    const roundTrip = fc.property(integers, (value) => {
      expect(takeArgument([...written(value)], '%i')).toBe(value);
      expect(new PayloadReader(Uint8Array.from(integerBytes(value))).integer()).toBe(value);
    });
    fc.assert(roundTrip, SEEDED);
  });
});

describe('blocks', () => {
  it('frames the first question as documented', () => {
    expect(hex(frame(0, Uint8Array.of(1, 0, 40)))).toBe('08100100285e9f7e');
  });

  it('finds every sound block at once, between garbage and cut blocks, in any pieces', () => {
    const bytes = (maxLength) => fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0x7e, 0x10, 60)), { maxLength });
    const parts = fc.array(fc.record({ garbage: bytes(20), cut: fc.nat(4), payload: bytes(59) }), { minLength: 1 });
    const finds = fc.property(parts, fc.integer({ min: 1, max: 70 }), (parts, piece) => {
      const reader = new BlockReader();
      for (const [sequence, { garbage, cut, payload }] of parts.entries()) {
        const block = blockOf(sequence % 16, payload);
        const stream = Uint8Array.from([...garbage, ...block.slice(0, cut), ...block]);
        const found = [];
        for (let at = 0; at < stream.length; at += piece) found.push(...reader.read(stream.slice(at, at + piece)));
        expect(found).toEqual([{ sequence: sequence % 16, payload: Uint8Array.from(payload) }]);
      }
    });
    fc.assert(finds, SEEDED);
  });

  it('takes no block with any one bit changed', () => {
    const block = blockOf(3, [9, 8, 7]);
    for (let bit = 0; bit < 8 * block.length; bit++) {
      const damaged = Uint8Array.from(block);
      damaged[bit >> 3] ^= 1 << (bit & 7);
      expect(new BlockReader().read(damaged)).toEqual([]);
    }
  });
});

describe('the dictionary', () => {
  const dictionary = Dictionary.inflate(
    deflateSync(
      JSON.stringify({
        version: 'v9',
        commands: {
          'config_endstop pull_up=%c oid=%c pin=%c': -3,
          'config_stepper oid=%c step_pin=%c dir_pin=%c min_stop_interval=%u invert_step=%c': 4,
          'reset_step_clock oid=%c clock=%u': 130,
        },
        responses: { 'shutdown clock=%u static_string_id=%hu': 5 },
        config: { CLOCK_FREQ: 12_000_000, MCU: 'rp2040' },
        enumerations: { pin: { gpio8: [20, 3], 'P1.0': [32, 2], LED: 7 }, static_string_id: { Hot: 2 } },
      }),
    ),
  );

  function encoded(name, fields) {
    const bytes = new Uint8Array(64);
    return [...bytes.subarray(0, dictionary.format(name).encode(fields, bytes))];
  }

  it('expands ranges of names', () => {
    const pins = { gpio8: 20, gpio9: 21, gpio10: 22, 'P1.0': 32, 'P1.1': 33, LED: 7 };
    expect(Object.fromEntries(dictionary.enumeration('pin'))).toEqual(pins);
  });

  it("encodes in the board's order, with its ids and pins, and the low 32 bits of a clock", () => {
    expect(encoded('config_endstop', { oid: 2, pin: 'gpio9', pull_up: -1 })).toEqual([0x7d, 0x7f, 2, 21]);
    expect(encoded('reset_step_clock', { oid: 1, clock: 5 * 2 ** 32 + 6.6 })).toEqual([0x81, 2, 1, 7]);
  });

  it('decodes clocks without a sign, and reasons as text', () => {
    const decode = (...bytes) => dictionary.response(5).decode(new PayloadReader(Uint8Array.from(bytes)));
    expect(decode(0x7f, 2)).toEqual({ clock: 0xffffffff, static_string_id: 'Hot' });
    expect(decode(0, 9).static_string_id).toBe('number 9');
    expect(() => decode(0x80)).toThrow('ends too soon');
  });

  it.each([
    [() => dictionary.require('config_tmcuart'), 'firmware (v9) has no config_tmcuart'],
    [() => dictionary.require('config_stepper'), 'min_stop_interval, invert_step) where Fairpath expects (oid,'],
    [() => dictionary.constant('PWM_MAX'), 'does not give its PWM_MAX'],
    [() => encoded('config_endstop', { oid: 2, pin: 'PA1', pull_up: 0 }), 'The board has no pin PA1'],
    [() => encoded('reset_step_clock', { oid: 256, clock: 0 }), 'cannot take 256 as the oid of reset_step_clock'],
    [() => encoded('reset_step_clock', { oid: 0, clock: NaN }), 'cannot take NaN as the clock'],
    [() => Dictionary.inflate(Uint8Array.of(1, 2, 3)), 'cannot be read'],
    [() => Dictionary.inflate(deflateSync('{"commands":3}')), 'cannot be read'],
  ])('says what is wrong (%#)', (attempt, message) => {
    expect(attempt).toThrow(message);
  });
});
