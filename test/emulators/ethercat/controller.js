// An EtherCAT slave controller: what a datagram can read and write, and whether that counts.
import { REGISTER } from './registers.js';

const MEMORY_BYTES = 0x2000;
/** As few as the smallest common controllers have. */
const FMMUS = 3;
const SYNC_MANAGERS = 4;
const MAILBOX_FULL = 0x08;
const TRIGGERS_WATCHDOG = 0x40;
const EEPROM_READ_SECONDS = 90e-6;
/** From one device to the next, one way. */
export const HOP_SECONDS = 0.6e-6;

const WRITABLE = new Uint8Array(MEMORY_BYTES).fill(1, REGISTER.memory);
for (const [start, length] of [
  [REGISTER.station, 2],
  [0x0100, 4],
  [REGISTER.control, 2],
  [0x0200, 2],
  [0x0300, 20],
  [REGISTER.watchdogDivider, 2],
  [0x0410, 2],
  [REGISTER.watchdogTime, 2],
  [REGISTER.eepromOwner, 1],
  [REGISTER.eepromControl + 1, 13],
  [REGISTER.fmmus, 16 * FMMUS],
  [REGISTER.syncManagers, 8 * SYNC_MANAGERS],
  [REGISTER.portTimes, 4],
  [REGISTER.systemTime, 8],
  [REGISTER.timeOffset, 12],
  [0x0930, 6],
  [0x0980, 2],
  [REGISTER.syncStart, 8],
  [REGISTER.syncPeriod, 10],
]) {
  WRITABLE.fill(1, start, start + length);
}

const covers = (address, length, register) => address <= register && register < address + length;

export class SlaveController {
  memory = Buffer.alloc(MEMORY_BYTES);
  /** True time, at which the present frame passes. */
  time = 0;
  devicesBehind = 0;
  /** `{ start, period }` in nanoseconds of system time, and whether the start had passed, while SYNC0 is on. */
  sync;
  /** The application keeps a sync manager `isLocked` in the states that have no use for it. */
  syncManagers = Array.from({ length: SYNC_MANAGERS }, () => ({ isEnabled: false, isLocked: true, isFull: false }));
  watchdogFedAt = -Infinity;
  #fmmus = [];
  #eepromReadyAt;

  /** `application` is told `stateRequested(value)` and `bufferWritten(syncManager)`. */
  constructor(application, eeprom, clock, { fixedWatchdog, eepromReadBytes = 8 }) {
    Object.assign(this, { application, eeprom, clock, fixedWatchdog, eepromReadBytes });
    this.memory.set([0x11, 0, 2, 0, FMMUS, SYNC_MANAGERS, 4, 0x0f]);
    this.memory.writeUInt16LE(clock ? (clock.bits === 64 ? 0x01cc : 0x01c4) : 0x00c0, REGISTER.features);
    this.memory.writeUInt16LE(2498, REGISTER.watchdogDivider);
    this.memory.writeUInt16LE(1000, REGISTER.watchdogTime);
    this.memory[REGISTER.eepromControl] = eepromReadBytes === 8 ? 0x40 : 0;
  }

  get station() {
    return this.memory.readUInt16LE(REGISTER.station);
  }

  /** 0 if it is off. */
  get watchdogSeconds() {
    const { memory } = this;
    return 40e-9 * (memory.readUInt16LE(REGISTER.watchdogDivider) + 2) * memory.readUInt16LE(REGISTER.watchdogTime);
  }

  hasWatchdogExpired(time) {
    const seconds = this.watchdogSeconds;
    return (
      seconds > 0 &&
      time - this.watchdogFedAt > seconds &&
      this.syncManagers.some(({ isEnabled, control }) => isEnabled && control & TRIGGERS_WATCHDOG)
    );
  }

  /** Into `frame` at `at`. A broadcast `merges` by OR. */
  read(address, frame, at, length, merges = false) {
    if (address + length > MEMORY_BYTES || this.#isAbsent(address)) return false;
    if (address < REGISTER.memory) this.#refresh(address, length);
    else {
      const manager = this.#managerAt(address, length);
      if (manager && (manager.isLocked || manager.isWritten || (manager.isMailbox && !manager.isFull))) return false;
      if (manager && covers(address, length, manager.start + manager.length - 1)) manager.isFull = false;
    }
    for (let byte = 0; byte < length; byte++) {
      frame[at + byte] = this.memory[address + byte] | (merges ? frame[at + byte] : 0);
    }
    return true;
  }

  write(address, frame, at, length) {
    if (address + length > MEMORY_BYTES || this.#isAbsent(address)) return false;
    if (address < REGISTER.memory) return this.#writeRegisters(address, frame, at, length);
    const manager = this.#managerAt(address, length);
    if (manager && (manager.isLocked || !manager.isWritten || manager.isFull)) return false;
    for (let byte = 0; byte < length; byte++) this.memory[address + byte] = frame[at + byte];
    if (manager && covers(address, length, manager.start + manager.length - 1)) {
      manager.isFull = manager.isMailbox;
      if (manager.control & TRIGGERS_WATCHDOG) this.watchdogFedAt = this.time;
      this.application.bufferWritten(manager);
    }
    return true;
  }

  /** Through the FMMUs that go that way. Returns whether any took part. */
  exchangeLogical(isWrite, logical, frame, at, length) {
    let hasCounted = false;
    for (const fmmu of this.#fmmus) {
      const from = Math.max(logical, fmmu.logical);
      const count = Math.min(logical + length, fmmu.logical + fmmu.length) - from;
      if (count <= 0 || !(isWrite ? fmmu.writes : fmmu.reads)) continue;
      const [address, place] = [fmmu.physical + from - fmmu.logical, at + from - logical];
      if (isWrite ? this.write(address, frame, place, count) : this.read(address, frame, place, count))
        hasCounted = true;
    }
    return hasCounted;
  }

  #isAbsent(address) {
    return !this.clock && address >= REGISTER.systemTime && address < 0x0a00;
  }

  #managerAt(address, length) {
    return this.syncManagers.find(
      (manager) => manager.isEnabled && address < manager.start + manager.length && manager.start < address + length,
    );
  }

  /** The registers that change by themselves. */
  #refresh(address, length) {
    const { memory, clock, time } = this;
    const page = address >> 8;
    if (covers(address, length, REGISTER.linkStatus)) {
      memory.writeUInt16LE(this.devicesBehind > 0 ? 0x5a33 : 0x5613, REGISTER.linkStatus);
    } else if (page === 4) memory[REGISTER.watchdogStatus] = +!this.hasWatchdogExpired(time);
    else if (page === 5) this.#finishEepromRead();
    else if (page === 8) {
      this.syncManagers.forEach(({ isFull, isLocked }, index) => {
        memory[REGISTER.syncManagers + 8 * index + 5] = isFull ? MAILBOX_FULL : 0;
        memory[REGISTER.syncManagers + 8 * index + 7] = +isLocked;
      });
    } else if (page === 9 && clock) {
      memory.writeBigUInt64LE(
        BigInt.asUintN(clock.bits, clock.systemAt(time) - BigInt(clock.delay)),
        REGISTER.systemTime,
      );
      const sign = clock.difference < 0 ? 2 ** 31 : 0;
      memory.writeUInt32LE(Math.min(Math.abs(clock.difference), 2 ** 31 - 1) + sign, REGISTER.timeDifference);
    }
  }

  #writeRegisters(address, frame, at, length) {
    const { memory } = this;
    const wasSyncOn = (memory[REGISTER.syncActivation] & 3) === 3;
    const portTime = memory.readUInt32LE(REGISTER.portTimes);
    let hasCounted = false;
    for (let byte = 0; byte < length; byte++) {
      if (!WRITABLE[address + byte]) continue;
      hasCounted = true;
      if (!this.#isFrozen(address + byte)) memory[address + byte] = frame[at + byte];
    }
    if (!hasCounted) return false;
    const page = address >> 8;
    if (covers(address, length, REGISTER.control)) this.application.stateRequested(memory[REGISTER.control]);
    else if (covers(address, length, REGISTER.eepromControl + 1)) return this.#commandEeprom();
    else if (page === 6) this.#readFmmus();
    else if (page === 8) this.#readSyncManagers();
    else if (covers(address, length, REGISTER.portTimes)) this.#latchTimes(portTime);
    else if (page === 9) this.#clockWritten(address, length, wasSyncOn);
    return true;
  }

  /** An enabled sync manager cannot be moved or resized. */
  #isFrozen(address) {
    if (address >> 8 === 4) return this.fixedWatchdog === true;
    return address >> 8 === 8 && address % 8 < 5 && this.syncManagers[(address & 0xff) >> 3].isEnabled;
  }

  #commandEeprom() {
    const { memory } = this;
    const command = memory[REGISTER.eepromControl + 1] & 7;
    const isRefused = command > 1 || (command === 1 && memory[REGISTER.eepromOwner] & 1);
    memory[REGISTER.eepromControl + 1] = isRefused ? 0x20 : command && 0x81;
    this.#eepromReadyAt = command === 1 && !isRefused ? this.time + EEPROM_READ_SECONDS : undefined;
    return true;
  }

  #finishEepromRead() {
    if (!(this.time >= this.#eepromReadyAt)) return;
    const start = (2 * this.memory.readUInt32LE(REGISTER.eepromAddress)) % this.eeprom.length;
    this.eeprom.copy(this.memory, REGISTER.eepromData, start, start + this.eepromReadBytes);
    this.memory[REGISTER.eepromControl + 1] = 0;
    this.#eepromReadyAt = undefined;
  }

  #readFmmus() {
    const entries = Array.from({ length: FMMUS }, (_, index) => this.memory.subarray(REGISTER.fmmus + 16 * index));
    this.#fmmus = entries
      .filter((entry) => entry[12] & 1)
      .map((entry) => {
        if (entry[6] !== 0 || entry[7] !== 7 || entry[10] !== 0) throw new Error('Only whole bytes can be mapped');
        const [logical, length, physical] = [entry.readUInt32LE(0), entry.readUInt16LE(4), entry.readUInt16LE(8)];
        return { logical, length, physical, reads: (entry[11] & 1) > 0, writes: (entry[11] & 2) > 0 };
      });
  }

  #readSyncManagers() {
    this.syncManagers.forEach((manager, index) => {
      const entry = this.memory.subarray(REGISTER.syncManagers + 8 * index);
      const [start, length, control] = [entry.readUInt16LE(0), entry.readUInt16LE(2), entry[4]];
      const isEnabled = (entry[6] & 1) > 0 && length > 0;
      Object.assign(manager, { start, length, control, isEnabled, isFull: manager.isFull && isEnabled });
      Object.assign(manager, { isMailbox: (control & 3) === 2, isWritten: (control & 0x0c) === 4 });
    });
  }

  /** The frame comes in at port 0, and again at port 1 on its way back. */
  #latchTimes(portTime) {
    const { memory, clock, time, devicesBehind } = this;
    if (!clock) return void memory.writeUInt32LE(portTime, REGISTER.portTimes);
    const lowBitsAt = (instant) => Number(clock.localAt(instant) & 0xffffffffn);
    memory.writeUInt32LE(lowBitsAt(time), REGISTER.portTimes);
    if (devicesBehind) memory.writeUInt32LE(lowBitsAt(time + 2 * devicesBehind * HOP_SECONDS), REGISTER.portTimes + 4);
    memory.writeBigUInt64LE(clock.localAt(time), REGISTER.receiveTime);
  }

  #clockWritten(address, length, wasSyncOn) {
    const { memory, clock, time } = this;
    if (address === REGISTER.systemTime && length <= 8) {
      return clock.steerTowards(memory.readUInt32LE(REGISTER.systemTime), time);
    }
    clock.offset = memory.readBigInt64LE(REGISTER.timeOffset);
    clock.delay = memory.readUInt32LE(REGISTER.timeDelay);
    if ((memory[REGISTER.syncActivation] & 3) !== 3) this.sync = undefined;
    else if (!wasSyncOn) {
      const start = memory.readBigUInt64LE(REGISTER.syncStart);
      const period = memory.readUInt32LE(REGISTER.syncPeriod);
      this.sync = { start, period, wasMissed: clock.secondsUntil(start, time) <= 0 };
    }
  }
}
