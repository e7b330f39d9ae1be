// A serial cable on a virtual clock, between a drive and an emulated device: the baud rate's delay, and seeded faults.
//
// A device is `{ receive(bytes, time), runUntil(time), takeOutput(), reset?(time), opened?(time) }`, where takeOutput
// gives `[{ time, bytes }]`. Times are the host's seconds and never go back, and runUntil comes before every other call.

const BITS_PER_BYTE = 10;
/** Bytes arrive in runs of at most this many, each at the time of its last. */
const RUN_BYTES = 8;

/** Mulberry32. */
function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** One direction of the cable. */
class Wire {
  #runs = [];
  #freeAt = -Infinity;

  constructor(baud, latency) {
    this.secondsPerByte = BITS_PER_BYTE / baud;
    this.latency = latency;
  }

  send(bytes, time) {
    for (let start = 0; start < bytes.length; start += RUN_BYTES) {
      const run = bytes.slice(start, start + RUN_BYTES);
      this.#freeAt = Math.max(this.#freeAt, time) + run.length * this.secondsPerByte;
      this.#runs.push({ time: this.#freeAt + this.latency, bytes: run });
    }
  }

  takeUntil(time) {
    let count = 0;
    while (count < this.#runs.length && this.#runs[count].time <= time) count++;
    return this.#runs.splice(0, count);
  }

  clear() {
    this.#runs = [];
    this.#freeAt = -Infinity;
  }
}

export class VirtualCable {
  counts = { opened: 0, toDevice: 0, toHost: 0, dropped: 0, doubled: 0, corrupted: 0 };
  #clock;
  #random;
  #toDevice;
  #toHost;
  #line;
  #isPulled = false;
  #isPortGone = false;

  /** `faults` gives the share of bytes, either way, to `drop`, `double` and `corrupt`. It can be changed at any time. */
  constructor(clock, device, { baud = 250_000, latency = 0.0005, seed = 1, faults = {} } = {}) {
    this.device = device;
    this.faults = faults;
    this.#clock = clock;
    this.#random = seededRandom(seed);
    this.#toDevice = new Wire(baud, latency);
    this.#toHost = new Wire(baud, latency);
  }

  /** The `OpenLine`. Like a real port, it can be open only once at a time. */
  open = () => {
    this.catchUp();
    const line = {
      state: { name: 'open' },
      write: (bytes) => this.#write(line, bytes),
      take: () => this.#take(line),
      close: () => this.#close(line, 'The port was closed'),
    };
    if (this.#isPortGone) line.state = { name: 'closed', reason: 'The port is not there. Check the cable' };
    else if (this.#line) line.state = { name: 'closed', reason: 'The port is in use by another program' };
    else {
      this.#line = line;
      this.counts.opened++;
      this.#toHost.clear();
      if (!this.#isPulled) this.device.opened?.(this.#clock.now());
    }
    return line;
  };

  /** Runs the device up to the present. */
  catchUp() {
    const now = this.#clock.now();
    for (const { time, bytes } of this.#toDevice.takeUntil(now)) {
      this.device.runUntil(time);
      this.device.receive(bytes, time);
    }
    this.device.runUntil(now);
    for (const { time, bytes } of this.device.takeOutput()) {
      this.counts.toHost += bytes.length;
      if (this.#line && !this.#isPulled) this.#toHost.send(this.#spoil(bytes), time);
    }
  }

  /** The device keeps its power. The port goes, as with USB, unless it is pulled `silently`, as behind an adapter. */
  pull({ silently = false } = {}) {
    this.catchUp();
    this.#isPulled = true;
    this.#toDevice.clear();
    this.#toHost.clear();
    if (silently) return;
    this.#isPortGone = true;
    this.#close(this.#line, 'The port has gone. Check the cable');
  }

  plugIn() {
    this.catchUp();
    this.#isPulled = this.#isPortGone = false;
  }

  /** As its reset button or a dip in its supply would. The line stays open. */
  resetDevice() {
    this.catchUp();
    this.device.reset(this.#clock.now());
  }

  #write(line, bytes) {
    this.catchUp();
    if (line !== this.#line || this.#isPulled) return;
    this.counts.toDevice += bytes.length;
    this.#toDevice.send(this.#spoil(bytes), this.#clock.now());
  }

  /** Bytes bear the time at which they are taken, as they do for a host that was stalled until then. */
  #take(line) {
    this.catchUp();
    if (line !== this.#line) return [];
    const time = this.#clock.now();
    return this.#toHost.takeUntil(time).map(({ bytes }) => ({ time, bytes }));
  }

  #close(line, reason) {
    if (!line || line !== this.#line) return;
    line.state = { name: 'closed', reason };
    this.#line = undefined;
  }

  #spoil(bytes) {
    const { drop = 0, double = 0, corrupt = 0 } = this.faults;
    if (drop + double + corrupt === 0) return Uint8Array.from(bytes);
    const spoiled = [];
    for (const byte of bytes) {
      const lot = this.#random();
      if (lot < drop) this.counts.dropped++;
      else if (lot < drop + double) {
        this.counts.doubled++;
        spoiled.push(byte, byte);
      } else if (lot < drop + double + corrupt) {
        this.counts.corrupted++;
        spoiled.push(byte ^ (1 + Math.floor(255 * this.#random())));
      } else spoiled.push(byte);
    }
    return Uint8Array.from(spoiled);
  }
}
