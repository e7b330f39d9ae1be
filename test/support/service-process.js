// The built service as a process of its own, with a screen's socket to it. It needs no test runner.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { resumeOf } from '../../core/jobs/resume.ts';

const LAUNCHER = fileURLToPath(new URL('../../core/cli/launch.js', import.meta.url));
/** Only ends a wait that hangs. */
const PATIENCE_MS = 60_000;

export async function until(probe) {
  const deadline = performance.now() + PATIENCE_MS;
  for (; performance.now() < deadline; await sleep(2)) {
    const found = probe();
    if (found) return found;
  }
  throw new Error(`It never came true that ${probe}`);
}

export class ServiceProcess {
  /** The latest message of each type. */
  latest = {};
  problems = [];
  #output = { stdout: '', stderr: '' };
  #replies = new Map();
  #child;
  #socket;

  /** `wrapper` is a command that becomes the one that follows it. */
  constructor(dataFolder, { options = [], wrapper = [] } = {}) {
    const [command, ...rest] = [...wrapper, process.execPath, LAUNCHER, '--no-open', '--data', dataFolder, ...options];
    this.#child = spawn(command, rest, { env: { ...process.env, FAIRPATH_INHIBITOR: 'env' } });
    for (const name of ['stdout', 'stderr']) this.#child[name].on('data', (chunk) => (this.#output[name] += chunk));
    this.ended = once(this.#child, 'close').then(([code]) => ({ code, ...this.#output }));
  }

  get status() {
    return this.latest.status.status;
  }

  async connect() {
    await until(() => this.#output.stdout.endsWith('\n') || this.#child.exitCode !== null);
    if (this.#child.exitCode !== null) throw new Error(`The service did not start: ${(await this.ended).stderr}`);
    const { host, origin, hash } = new URL(this.#output.stdout);
    this.#socket = new WebSocket(`ws://${host}/socket?${hash.slice(1)}`, { origin });
    // A kill resets the connection.
    this.#socket.on('error', () => undefined);
    this.#socket.on('message', (data, isBinary) => {
      const message = isBinary ? {} : JSON.parse(data);
      if (message.type === 'reply') this.#replies.get(message.id)(message);
      if (message.type === 'problem') this.problems.push(message.message);
      this.latest[message.type] = message;
    });
    await until(() => this.latest.status && this.latest.jobs && this.latest.profiles && this.latest.program);
    return this;
  }

  /** Resolves to the reply, and never if the service is killed first. */
  request(type, fields) {
    const id = this.#replies.size + 1;
    this.#socket.send(JSON.stringify({ id, command: { type, ...fields } }));
    return new Promise((resolve) => this.#replies.set(id, resolve));
  }

  async send(type, fields) {
    const { error, answer } = await this.request(type, fields);
    if (error !== undefined) throw new Error(`${type} was refused: ${error}`);
    return answer;
  }

  /** Also waits until the machine has done with it. */
  async carryOut(type, fields) {
    await this.send(type, fields);
    await until(() => !['starting', 'running', 'holding', 'stopping', 'homing', 'jogging'].includes(this.status.state));
  }

  open(name, text) {
    return this.send('openFile', { name, base64: Buffer.from(text).toString('base64') });
  }

  /** Sets up the restart of the latest run as the screen does, up to Cycle start. */
  async prepareResume() {
    const [run] = this.latest.jobs.runs;
    const restart = resumeOf(run, await this.send('readRunStart', { runId: run.id }), this.latest.hello.profile);
    await this.send('openStored', { programId: run.programId });
    await this.send('setStartLine', restart);
    await this.send('confirmApproach', { line: restart.line });
  }

  signal(signal) {
    this.#child.kill(signal);
  }

  /** Resolves once all that it had sent has been read. */
  async end(signal = 'SIGKILL') {
    this.signal(signal);
    const result = await this.ended;
    await until(() => !this.#socket || this.#socket.readyState === WebSocket.CLOSED);
    return result;
  }
}
