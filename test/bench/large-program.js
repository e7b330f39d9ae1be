// Long surfacing programs through the built service: the wait after Cycle start, memory, planning time and the rough
// cycle time. Usage: node test/bench/large-program.js [BLOCKS...]. Memory is read from /proc, so it needs Linux.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { estimateProgram, secondsOf } from '../../core/control/estimate/estimate.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { decodeFrame } from '../../core/service/protocol/frames.ts';
import { encodeFilePiece, FrameJoiner, PIECE_BYTES } from '../../core/service/protocol/pieces.ts';
import { planned } from '../support/machines.js';
import { surfacingProgram } from '../support/surfacing.js';
import { print } from './support/figures.js';

const LAUNCHER = fileURLToPath(new URL('../../core/cli/launch.js', import.meta.url));
const EXAMPLES_FOLDER = new URL('../../resources/examples/', import.meta.url);
const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const RUN_MS = 8000;

const inSeconds = (seconds) => `${seconds.toFixed(2)} s`;
const compared = (rough, exact) => `${inSeconds(rough)}, ${(100 * (rough / exact - 1)).toFixed(2)} % off`;

async function timed(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Stands where the screen does. */
class Client {
  latest = {};
  #replies = new Map();
  #socket;

  constructor(url) {
    const { host, hash, origin } = new URL(url);
    this.#socket = new WebSocket(`ws://${host}/socket?${hash.slice(1)}&bulk=pieces`, { origin });
    this.#socket.binaryType = 'arraybuffer';
    const joiner = new FrameJoiner();
    this.#socket.addEventListener('message', ({ data }) => {
      const frame = joiner.add(data);
      if (frame === undefined) return;
      const message = decodeFrame(frame);
      if (message.type === 'reply') this.#replies.set(message.id, message);
      else this.latest[message.type] = message[message.type];
    });
  }

  async until(condition) {
    while (!condition(this.latest)) {
      if (this.#socket.readyState === WebSocket.CLOSED) throw new Error('The service has gone.');
      if (this.latest.analysis?.stage === 'refused') throw new Error(this.latest.analysis.findings[0].message);
      await sleep(2);
    }
  }

  send(command) {
    return this.#request((id) => JSON.stringify({ id, command }));
  }

  async open(name, file) {
    for (let offset = 0; offset < file.length; offset += PIECE_BYTES) {
      await this.#request((id) => encodeFilePiece({ id, offset, bytes: file.subarray(offset, offset + PIECE_BYTES) }));
    }
    await this.send({ type: 'openUpload', name, bytes: file.length });
  }

  async #request(frameOf) {
    const id = this.#replies.size;
    this.#socket.send(frameOf(id));
    await this.until(() => this.#replies.has(id));
    const { error } = this.#replies.get(id);
    if (error !== undefined) throw new Error(error);
  }

  async sendAndRest(command) {
    await this.send(command);
    await this.until(({ status }) => status.state === 'idle');
  }

  /** Seconds until a status shows motion, of which up to 1/32 s is the wait for that status. */
  cycleStart() {
    return timed(async () => {
      await this.send({ type: 'cycleStart' });
      await this.until(({ status }) => status.speed > 0 || status.state === 'idle');
      if (this.latest.status.state === 'idle') throw new Error(this.latest.status.notice);
    });
  }
}

async function measure(client, text, peakMemory) {
  const jog = () => client.sendAndRest({ type: 'jogStep', axis: 2, distance: 1, speed: 50 });
  const stop = () => client.sendAndRest({ type: 'stop' });
  const untilRough = () => client.until(({ analysis }) => analysis?.roughCycleTime !== undefined);
  await client.until(({ status }) => status);
  await client.sendAndRest({ type: 'home' });

  print('Opening', inSeconds(await timed(() => client.open('surface.ngc', Buffer.from(text)))));
  print('Peak memory once open', peakMemory());
  print('From then to the rough cycle time', inSeconds(await timed(untilRough)));
  print('Cycle start to motion', inSeconds(await client.cycleStart()));
  await stop();
  await sleep(3000);
  await jog();
  print('The same, straight after a jog', inSeconds(await client.cycleStart()));
  await stop();
  await sleep(3000);
  for (let step = 0; step < 5; step++) await jog();
  print('The same, straight after five stepped jogs', inSeconds(await client.cycleStart()));
  await sleep(RUN_MS);
  await stop();
  print('Peak memory after these runs', peakMemory());

  await client.until(({ analysis }) => analysis.stage === 'reading');
  await untilRough();
  const { roughCycleTime } = client.latest.analysis;
  const planningSeconds = await timed(() => client.until(({ analysis }) => analysis.stage === 'done'));
  const { cycleTime, fallbacks } = client.latest.analysis;
  print('Planning', `${inSeconds(planningSeconds)}, ${fallbacks} fallbacks`);
  print('Cycle time', inSeconds(cycleTime));
  print('Rough cycle time', compared(roughCycleTime, cycleTime));
  print('Peak memory in all', peakMemory());
  return planningSeconds;
}

console.log('Rough cycle times of the examples, on simulated-mill');
for (const name of readdirSync(EXAMPLES_FOLDER)) {
  const profile = readProfile(PRESETS.get('simulated-mill'));
  const { program, cycleTime } = planned(readFileSync(new URL(name, EXAMPLES_FOLDER), 'utf8'), profile);
  print(name, compared(secondsOf(estimateProgram(program, profile)), cycleTime));
}

for (const blocks of SIZES) {
  const text = surfacingProgram(blocks);
  console.log(`${blocks} blocks, ${(text.length / 1e6).toFixed(1)} MB, on simulated-mill`);
  const dataFolder = mkdtempSync(join(tmpdir(), 'fairpath-bench-'));
  const service = spawn(process.execPath, [LAUNCHER, '--no-open', '--data', dataFolder], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const closed = once(service, 'close');
  const peakMemory = () => {
    const kibibytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.pid}/status`, 'utf8'))[1];
    return `${Math.round((kibibytes * 1024) / 1e6)} MB`;
  };
  try {
    const { value: line } = await createInterface(service.stdout)[Symbol.asyncIterator]().next();
    if (line === undefined) throw new Error('The service did not start. Run npm run build.');
    const planningSeconds = await measure(new Client(/http:\S+/.exec(line)[0]), text, peakMemory);
    print('Planning for each block', `${((1e6 * planningSeconds) / blocks).toFixed(1)} µs`);
  } finally {
    service.kill();
    await closed;
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
