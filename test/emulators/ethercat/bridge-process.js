// The real bridge with its tap, behind FIFOs: unlike a child's pipes, they can be read and written without the event loop.
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bridgeCommand } from './namespace.js';

const { O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK } = constants;
const NOTHING = Buffer.alloc(0);

/** Undefined if it would have had to wait, or if the far end has gone. */
function attempt(transfer) {
  try {
    return transfer();
  } catch (error) {
    if (error.code === 'EAGAIN' || error.code === 'EPIPE') return undefined;
    throw error;
  }
}

function openFifo(path, ourFlags) {
  // While this is open, neither end waits for the other.
  const both = openSync(path, O_RDWR);
  const ends = { ours: openSync(path, ourFlags), theirs: openSync(path, ourFlags & O_WRONLY ? O_RDONLY : O_WRONLY) };
  closeSync(both);
  return ends;
}

export class BridgeProcess {
  #fds;
  #frame = Buffer.alloc(2048);
  #chunk = Buffer.alloc(65536);
  #unsent = NOTHING;
  #isInputEnding = false;

  /** `manner` is as for `bridgeCommand`. */
  constructor(interfaceName, manner) {
    const [program, ...words] = bridgeCommand(interfaceName, 'FD:4!!FD:3', manner);
    const folder = mkdtempSync(join(tmpdir(), 'fairpath-bus-'));
    const flags = { stdin: O_WRONLY | O_NONBLOCK, stdout: O_RDONLY | O_NONBLOCK, frames: O_RDONLY, replies: O_WRONLY };
    execFileSync('mkfifo', Object.keys(flags), { cwd: folder });
    const fifos = Object.entries(flags).map(([name, ours]) => ({ name, ...openFifo(join(folder, name), ours) }));
    this.#fds = Object.fromEntries(fifos.map(({ name, ours }) => [name, ours]));
    const stdio = fifos.map(({ theirs }) => theirs).toSpliced(2, 0, openSync(join(folder, 'stderr'), 'a'));
    this.#fds.stderr = openSync(join(folder, 'stderr'), 'r');
    rmSync(folder, { recursive: true });
    this.child = spawn(program, words, { stdio });
    stdio.forEach((fd) => closeSync(fd));
    /** Its exit code, or the signal that killed it. */
    this.exited = new Promise((resolve, reject) => {
      this.child.once('exit', (code, signal) => resolve(code ?? signal)).once('error', reject);
    });
  }

  /** Waits. Undefined once the bridge has ended. One frame is in flight at a time, so one read is one frame. */
  nextFrame() {
    const length = readSync(this.#fds.frames, this.#frame);
    return length > 0 ? this.#frame.subarray(0, length) : undefined;
  }

  reply(frame) {
    attempt(() => writeSync(this.#fds.replies, frame));
  }

  /** It goes out with `flush`. */
  write(bytes) {
    if (!this.#isInputEnding) this.#unsent = Buffer.concat([this.#unsent, bytes]);
  }

  endInput() {
    this.#isInputEnding = true;
  }

  /** As much as the pipe holds. Returns whether that was all. */
  flush() {
    const { stdin } = this.#fds;
    if (stdin === undefined) return true;
    if (this.#unsent.length > 0) this.#unsent = this.#unsent.subarray(attempt(() => writeSync(stdin, this.#unsent)));
    if (this.#unsent.length > 0) return false;
    if (this.#isInputEnding) this.#close('stdin');
    return true;
  }

  /** What waits on its stdout. */
  read() {
    const length = attempt(() => readSync(this.#fds.stdout, this.#chunk));
    return length ? Buffer.from(this.#chunk.subarray(0, length)) : NOTHING;
  }

  /** Kills it if need be, and returns what it wrote to stderr. */
  dispose() {
    const stderr = readFileSync(this.#fds.stderr, 'utf8');
    this.child.kill('SIGKILL');
    Object.keys(this.#fds).forEach((name) => this.#close(name));
    return stderr;
  }

  #close(name) {
    if (this.#fds[name] !== undefined) closeSync(this.#fds[name]);
    this.#fds[name] = undefined;
  }
}
