// The board clocks raw bits out and in, lowest first. Start and stop bits are the host's business.
import { Shutdown } from './codec.js';

const MAX_BYTES = 10;
const START_SECONDS = 0.0002;
const TURNAROUND_BITS = 8;
const TIMEOUT_BITS = 69;
/** What a TMC2209 can lock on to. */
const BAUD_RANGE = { least: 8900, most: 500_000 };

const bitsOf = (bytes) => bytes.flatMap((byte) => Array.from({ length: 8 }, (_, bit) => (byte >> bit) & 1));
const byteAt = (bits, start) => bits.slice(start, start + 8).reduceRight((byte, bit) => 2 * byte + bit, 0);

/** The bytes that a receiver makes of the bits, up to the first with a bad frame. */
export function unframe(bits) {
  const bytes = [];
  for (let at = 0; bits[at] === 0 && bits[at + 9] === 1; at += 10) bytes.push(byteAt(bits, at + 1));
  return bytes;
}

export const framedBits = (bytes) => bytes.flatMap((byte) => [0, ...bitsOf([byte]), 1]);

class TmcUart {
  isBusy = false;

  constructor(board, { oid, rx_pin, pull_up, tx_pin, bit_time }) {
    Object.assign(this, { board, oid, bitTicks: bit_time });
    this.rxPin = board.inputPin(rx_pin, pull_up);
    this.txPin = board.outputPin(tx_pin, 1);
  }

  /** A request that comes while another is under way is dropped without a word. */
  send(write, readBytes) {
    const { board, bitTicks } = this;
    if (this.isBusy) return;
    if (write.length > MAX_BYTES || readBytes > MAX_BYTES) throw new Shutdown('tmcuart data too large');
    const baud = board.frequency / bitTicks;
    const isHeard = baud >= BAUD_RANGE.least && baud <= BAUD_RANGE.most;
    const reply = (isHeard && board.iron?.exchange(this.txPin, this.rxPin, unframe(bitsOf(write)))) || [];
    const bits = [...framedBits(reply), ...Array(8 * readBytes).fill(1)];
    this.read = Array.from({ length: reply.length > 0 ? readBytes : 0 }, (_, index) => byteAt(bits, 8 * index));
    const listening = readBytes === 0 ? 0 : reply.length > 0 ? TURNAROUND_BITS + 8 * readBytes : TIMEOUT_BITS;
    this.isBusy = true;
    this.start = { ticks: board.ticks, spentTicks: board.scheduler.spentTicks };
    board.scheduler.again(this, board.ticks + board.ticksOf(START_SECONDS) + (8 * write.length + listening) * bitTicks);
  }

  fire() {
    const { board, start } = this;
    const load = (board.scheduler.spentTicks - start.spentTicks) / (board.ticks - start.ticks);
    this.isBusy = false;
    board.respond('tmcuart_response', this.oid, load > board.model.mostLoadForUart ? [] : this.read);
  }

  shutDown() {
    this.isBusy = false;
  }
}

export const tmcUartCommands = {
  'config_tmcuart oid=%c rx_pin=%u pull_up=%c tx_pin=%u bit_time=%u': (board, fields) =>
    board.assign(fields.oid, () => new TmcUart(board, fields)),
  'tmcuart_send oid=%c write=%*s read=%c': (board, { oid, write, read }) =>
    board.lookUp(oid, TmcUart).send(write, read),
};
