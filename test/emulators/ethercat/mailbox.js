// A device's mailbox, which speaks CoE: expedited SDOs, their aborts, and emergency messages.
import { ABORT } from './dictionary.js';
import { STATE } from './registers.js';

const TYPE = { error: 0, coe: 3 };
const SERVICE = { emergency: 1, request: 2, response: 3 };
const UNSUPPORTED_PROTOCOL = 2;
const TOO_SHORT = 6;
const COMPLETE_ACCESS = 0x10;

function coe(service, bytes) {
  return { type: TYPE.coe, body: Buffer.from([0, service << 4, ...bytes]) };
}

export class Mailbox {
  #outgoing = [];
  #heardCounter = 0;
  #sentCounter = 0;
  #heardAt;

  constructor(device, dictionary) {
    Object.assign(this, { device, dictionary });
  }

  sendEmergency(code) {
    this.#outgoing.push(coe(SERVICE.emergency, [code & 0xff, code >> 8, +(code > 0), 0, 0, 0, 0, 0]));
  }

  runUntil(time) {
    const { device } = this;
    if (device.state === STATE.init) return void (this.#heardCounter = 0);
    const { memory, syncManagers } = device.controller;
    const [requests, answers] = syncManagers;
    if (requests.isFull && time >= (this.#heardAt ??= time) + device.options.mailboxSeconds) {
      this.#hear(memory.subarray(requests.start, requests.start + requests.length));
      requests.isFull = false;
      this.#heardAt = undefined;
    }
    if (this.#outgoing.length === 0 || answers.isFull || !answers.isEnabled) return;
    const { type, body } = this.#outgoing.shift();
    this.#sentCounter = (this.#sentCounter % 7) + 1;
    memory.fill(0, answers.start, answers.start + answers.length);
    memory.set([body.length, 0, 0, 0, 0, type | (this.#sentCounter << 4), ...body], answers.start);
    answers.isFull = true;
  }

  /** A message with the counter of the one before is a repeat, and is dropped. */
  #hear(message) {
    const [type, counter] = [message[5] & 0x0f, (message[5] >> 4) & 7];
    if (counter !== 0 && counter === this.#heardCounter) return;
    this.#heardCounter = counter;
    const error = type !== TYPE.coe ? UNSUPPORTED_PROTOCOL : message.readUInt16LE(0) < 10 ? TOO_SHORT : 0;
    this.#outgoing.push(error ? { type: TYPE.error, body: Buffer.from([1, 0, error, 0]) } : this.#answer(message));
  }

  #answer(message) {
    const command = message[8];
    const reply = (service, replyCommand, value) => {
      const data = Buffer.alloc(4);
      data.writeUInt32LE(value >>> 0);
      return coe(service, [replyCommand, ...message.subarray(9, 12), ...data]);
    };
    const abortWith = (code) => reply(SERVICE.request, 0x80, code);
    const [isUpload, isDownload] = [command >> 5 === 2, (command & 0xe3) === 0x23];
    if (message[7] >> 4 !== SERVICE.request || !(isUpload || isDownload)) return abortWith(ABORT.unknownCommand);
    if (command & COMPLETE_ACCESS) return abortWith(ABORT.unsupportedAccess);
    const { entry, abort } = this.dictionary.find(message.readUInt16LE(9), message[11]);
    if (abort) return abortWith(abort);
    if (isUpload) {
      const unused = 4 - entry.bytes;
      return reply(SERVICE.response, 0x43 | (unused << 2), entry.value & (0xffffffff >>> (8 * unused)));
    }
    const bytes = message.subarray(12, 16 - ((command >> 2) & 3));
    const refusal = this.dictionary.download(entry, bytes, this.device.state === STATE.preOp);
    return refusal ? abortWith(refusal) : reply(SERVICE.response, 0x60, 0);
  }
}
