// An I/O terminal with no mailbox, whose PDOs are fixed and stand in its EEPROM. With no channels, it is a coupler.
import { Device } from './device.js';
import { STATE } from './registers.js';

export const TERMINAL_IDENTITY = { vendor: 0x0fa1, product: 0x0401 };
const FULL_SCALE = 32767;

const channels = (count, object, bits) => Array.from({ length: count }, (_, channel) => [object, channel + 1, bits]);

/** Its outputs are the digital ones, and then a signed word for each analogue one. */
export class Terminal extends Device {
  /** What is on its output pins. */
  outputBytes;

  constructor(options, signals) {
    const { digitalInputs = 16, digitalOutputs = 16, analogueOutputs = 2, outputControl = 0x64 } = options;
    const outputPdos = [
      { index: 0x1600, entries: channels(digitalOutputs, 0x7000, 1) },
      { index: 0x1601, entries: channels(analogueOutputs, 0x7010, 16) },
    ].filter(({ entries }) => entries.length > 0);
    const inputPdos = [{ index: 0x1a00, entries: channels(digitalInputs, 0x6000, 1) }];
    const outputLength = Math.ceil(digitalOutputs / 8) + 2 * analogueOutputs;
    const layout = [
      { role: 'outputs', start: 0x1000, length: outputLength, control: outputControl, pdos: outputPdos },
      { role: 'inputs', start: 0x1100, length: Math.ceil(digitalInputs / 8), control: 0x20, pdos: inputPdos },
    ].filter(({ length }) => length > 0);
    super({ ...TERMINAL_IDENTITY, revision: 1, name: 'Emulated terminal', ...options }, layout);
    Object.assign(this, { signals, digitalOutputs, outputBytes: Buffer.alloc(outputLength) });
  }

  /** 0 or 1, or an analogue output's share of full scale. */
  outputAt(bit) {
    const fullScale = this.options.fullScales?.[bit] ?? FULL_SCALE;
    if (bit >= this.digitalOutputs) return this.outputBytes.readInt16LE(bit / 8) / fullScale;
    return (this.outputBytes[bit >> 3] >> (bit & 7)) & 1;
  }

  processBytes(role) {
    return this.layout.find((manager) => manager.role === role).length;
  }

  takeOutputs(bytes) {
    if (this.state === STATE.op) bytes.copy(this.outputBytes);
  }

  dropOutputs() {
    this.outputBytes.fill(0);
  }

  /** One with no processor only switches its outputs off, and stays in OP. */
  watchdogExpired() {
    if (this.options.hasProcessor === false) this.dropOutputs();
    else super.watchdogExpired();
  }

  move() {}

  latch() {
    const manager = this.managerOf('inputs');
    if (this.state < STATE.safeOp || !manager) return;
    this.controller.memory.writeUIntLE(this.signals.inputBits(), manager.start, manager.length);
  }
}
