// The board's end of the serial line: its two buffers, and the rules for sequences, acks and naks.
import { blockOf, checksum, SYNC } from './codec.js';

export class Console {
  isTask = true;
  at = Infinity;
  #input = [];
  #expected = 0;
  #isSkipping = false;
  #hasNakked = false;
  #sendingUntil = -Infinity;

  constructor(board) {
    this.board = board;
  }

  receive(bytes) {
    const { model, counts } = this.board;
    for (const byte of bytes) {
      if (this.#input.length < model.receiveBytes) this.#input.push(byte);
      else counts.overrunBytes++;
    }
    if (bytes.includes(SYNC) && this.at === Infinity) this.#comeBack();
  }

  /** What does not fit in the transmit buffer is dropped, acks too. */
  send(payload) {
    const { model, counts, hostTime } = this.board;
    const block = blockOf(this.#expected, payload);
    const secondsPerByte = 10 / model.baud;
    const start = Math.max(this.#sendingUntil, hostTime);
    if ((start - hostTime) / secondsPerByte + block.length > model.transmitBytes) counts.droppedResponses++;
    else {
      this.#sendingUntil = start + block.length * secondsPerByte;
      this.board.output.push({ time: hostTime, bytes: Uint8Array.from(block) });
    }
  }

  /** Deals with one block. */
  fire() {
    const input = this.#input;
    if (this.#isSkipping) this.#skip();
    while (input[0] === SYNC && !this.#isSkipping) input.shift();
    if (input.length < 5) return;
    const [length, sequence] = input;
    const isHeadSound = length >= 5 && length <= 64 && sequence >> 4 === 1;
    if (isHeadSound && input.length < length) return;
    if (isHeadSound && this.#isTailSound(length)) this.#take(input.splice(0, length));
    else this.#skip();
    if (input.length > 0) this.#comeBack();
  }

  #isTailSound(length) {
    const [high, low, last] = this.#input.slice(length - 3, length);
    return last === SYNC && high * 256 + low === checksum(this.#input.slice(0, length - 3));
  }

  #take(block) {
    this.#hasNakked = false;
    if (block[1] % 16 === this.#expected) {
      this.#expected = (this.#expected + 1) % 16;
      if (!this.board.execute(block.slice(2, -3))) return void this.#input.splice(0);
    } else this.board.counts.blocksOutOfTurn++;
    this.send([]);
  }

  /** Up to the next sync byte. However much is damaged, there is one nak until a sound block has come. */
  #skip() {
    const sync = this.#input.indexOf(SYNC);
    this.#isSkipping = sync < 0;
    this.#input.splice(0, sync < 0 ? this.#input.length : sync + 1);
    if (!this.#hasNakked) this.send([]);
    this.#hasNakked = true;
  }

  #comeBack() {
    const { scheduler, model } = this.board;
    scheduler.again(this, scheduler.now + this.board.ticksOf(model.secondsPerBlock));
  }
}
