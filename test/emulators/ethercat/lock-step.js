// The real bridge on an emulated bus, on a virtual clock. Between two calls the bridge is always waiting for the reply to
// a frame, and has written all its notices, so no stall of the computer can change a result.
import { BridgeProcess } from './bridge-process.js';

const NEWLINE = 10;
/** Few enough for the notices between two reads to fit in the pipe. */
const FRAMES_PER_READ = 32;

export class LockStepRig {
  /** How each bridge that it has started ends: with an exit code or a signal. */
  exits = [];
  /** What the bridges that have ended wrote there. */
  stderr = '';
  /** While false, the bridge's notices are left in the pipe. */
  isReading = true;
  #bus;
  #clock;
  #interfaceName;
  #run;

  constructor(bus, clock, interfaceName) {
    [this.#bus, this.#clock, this.#interfaceName] = [bus, clock, interfaceName];
  }

  get isRunning() {
    return this.#run !== undefined;
  }

  /** Of the bridge that is running. */
  get pid() {
    return this.#run.process.child.pid;
  }

  /** The `OpenLine`: it starts a bridge. One that is still stopping first gets the time for that. */
  open = () => {
    this.catchUp();
    if (this.#run?.line.state.name === 'open') throw new Error('The bridge before this one was never closed');
    while (this.#run) this.#runUntil(this.#bus.time + 0.01);
    const process = new BridgeProcess(this.#interfaceName);
    const run = { process, isOrdered: false, isMute: false, frame: undefined, heard: [] };
    run.line = {
      state: { name: 'open' },
      write: (bytes) => this.#write(run, bytes),
      take: () => this.#take(run),
      close: () => this.#close(run),
    };
    this.exits.push(process.exited);
    this.#run = run;
    return run.line;
  };

  /** Runs the bridge and the bus up to the present. */
  catchUp() {
    this.#runUntil(this.#clock.now());
  }

  /** To the bridge. */
  kill(signal = 'SIGKILL') {
    this.catchUp();
    const run = this.#run;
    run.process.child.kill(signal);
    if (signal !== 'SIGKILL') return;
    while (run.process.nextFrame());
    this.#ended(run);
  }

  /** From now on, nothing passes between the service and this bridge, though its pipes stay open. */
  mute() {
    this.catchUp();
    this.#run.isMute = true;
  }

  /** Leaves nothing running. */
  async end() {
    if (this.#run) this.#ended(this.#run);
    await Promise.all(this.exits);
  }

  #runUntil(time) {
    const [run, bus] = [this.#run, this.#bus];
    let passed = 0;
    while (run?.isOrdered && run === this.#run) {
      const due = run.frame ? bus.dueTime(run.frame) : time;
      if (due > time) {
        if (passed > 0) this.#read(run);
        break;
      }
      run.process.flush();
      if (run.frame) run.process.reply(bus.pass(run.frame, due));
      run.frame = run.process.nextFrame();
      if (!run.frame) this.#ended(run);
      else if (++passed % FRAMES_PER_READ === 0) this.#read(run);
    }
    bus.runUntil(time);
  }

  #read(run) {
    if (!this.isReading) return;
    const bytes = run.process.read();
    if (bytes.length > 0 && !run.isMute) run.heard.push(bytes);
  }

  #write(run, bytes) {
    this.catchUp();
    if (run.line.state.name !== 'open' || run.isMute) return;
    run.process.write(bytes);
    if (bytes.includes(NEWLINE)) run.isOrdered = true;
  }

  /** Bytes bear the time at which they are taken, as they do for a host that was stalled until then. */
  #take(run) {
    this.catchUp();
    const time = this.#clock.now();
    return run.heard.splice(0).map((bytes) => ({ time, bytes }));
  }

  #close(run) {
    this.catchUp();
    if (run.line.state.name !== 'open') return;
    run.line.state = { name: 'closed', reason: 'The bridge was closed' };
    run.process.endInput();
    run.isOrdered = true;
  }

  #ended(run) {
    this.#read(run);
    this.stderr += run.process.dispose();
    this.#run = undefined;
    if (run.line.state.name !== 'open') return;
    run.line.state = {
      name: 'closed',
      reason: ['The EtherCAT bridge has ended', this.stderr.trim()].filter(Boolean).join(': '),
    };
  }
}
