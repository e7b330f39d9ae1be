// Reads and writes a Trinamic driver's registers. The board only shifts bits, so the start and stop bits are made here.
import { isAvr } from '../../machine/connection/klipper-limits.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { Tmc2209Settings } from '../../machine/connection/klipper.ts';
import type { Configuration } from './configuration.ts';
import type { Mcu } from './protocol/mcu.ts';
import { answerTo, type Sequence } from './sequence.ts';

/** The driver takes its baud rate from the low half. */
const SYNC = 0xf5;
const REPLY_SYNC = 0x05;
const HOST_ADDRESS = 0xff;
const WRITE_FLAG = 0x80;
const BITS_PER_BYTE = 10;
const REPLY_BYTES = 10;
/** The driver's lowest, for a slow processor that shifts each bit in an interrupt. */
const SLOW_BAUD = 9000;
const BAUD = 40_000;
/** A request, the turn of the line, and the reply or the wait for one. */
const EXCHANGE_BITS = 220;

/** CRC-8 with the polynomial x⁸ + x² + x + 1, taking each byte from its lowest bit. */
function checksumOf(bytes: readonly number[]): number {
  let crc = 0;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) & 0xff) ^ (((crc >> 7) ^ (byte >> bit)) & 1 ? 0x07 : 0);
  }
  return crc;
}

/** The line's levels for a datagram and its checksum, eight to a byte, the first in the lowest bit. */
function levelsOf(datagram: readonly number[]): Uint8Array {
  const bits = [...datagram, checksumOf(datagram)].flatMap((byte) =>
    Array.from({ length: BITS_PER_BYTE }, (_, bit) => ((0x200 | (byte << 1)) >> bit) & 1),
  );
  const levels = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((level, index) => (levels[index >> 3] |= level << (index & 7)));
  return levels;
}

function byteIn(levels: Uint8Array, index: number): number {
  const first = BITS_PER_BYTE * index + 1;
  return ((levels[first >> 3] | (levels[(first >> 3) + 1] << 8)) >> (first & 7)) & 0xff;
}

export class TmcUart {
  private readonly mcu: Mcu;
  private readonly oid: number;
  private readonly baud: number;

  constructor({ uart, tx = uart }: Tmc2209Settings, configuration: Configuration) {
    const { mcu, clock } = configuration;
    const { name, pull } = parsePin(uart);
    this.mcu = mcu;
    this.oid = configuration.newOid();
    this.baud = isAvr(String(mcu.dictionary.optionalConstant('MCU'))) ? SLOW_BAUD : BAUD;
    configuration.add('config_tmcuart', {
      oid: this.oid,
      rx_pin: name,
      pull_up: pull,
      tx_pin: parsePin(tx).name,
      bit_time: clock.ticksIn(1 / this.baud),
    });
  }

  /** Undefined if the reply is missing or spoilt. */
  *read(address: number, register: number): Sequence<number | undefined> {
    const reply = yield* this.exchange([SYNC, address, register], REPLY_BYTES);
    const bytes = [3, 4, 5, 6].map((index) => byteIn(reply, index));
    const isWhole = levelsOf([REPLY_SYNC, HOST_ADDRESS, register, ...bytes]).every((byte, i) => byte === reply[i]);
    return isWhole ? bytes.reduce((value, byte) => 256 * value + byte) : undefined;
  }

  /** The driver does not reply. */
  *write(address: number, register: number, value: number): Sequence {
    const bytes = [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
    yield* this.exchange([SYNC, address, register | WRITE_FLAG, ...bytes], 0);
  }

  private *exchange(datagram: readonly number[], read: number): Sequence<Uint8Array> {
    const fields = { oid: this.oid, write: levelsOf(datagram), read };
    return (yield* answerTo(this.mcu.query('tmcuart_send', fields, 'tmcuart_response', EXCHANGE_BITS / this.baud)))
      .read;
  }
}
