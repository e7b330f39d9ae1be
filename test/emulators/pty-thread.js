// The thread of a PtyBoard: an emulated board, whose virtual cable ends in a real pty.
import { parentPort, workerData } from 'node:worker_threads';
import { emulatedMachine, ironState } from './pty-machines.js';
import { openPty } from './pty.js';

const { path, profile, options, isFreeRunning } = workerData;
const startedAt = performance.now();
let time = 0;
const clock = { now: () => time };
const { iron, cable } = emulatedMachine(profile, clock, options);
const counts = { received: 0, sent: 0 };
let heard = [];
let onHeard;
let line;
let pty;

function hear(bytes) {
  counts.received += bytes.length;
  heard.push(bytes);
  onHeard?.();
}

function advanceTo(next) {
  for (const bytes of heard.splice(0)) line?.write(bytes);
  time = next;
  cable.catchUp();
  const answer = Buffer.concat((line?.take() ?? []).map(({ bytes }) => bytes));
  counts.sent += answer.length;
  if (answer.length > 0) pty.write(answer);
}

const calls = {
  /** Once the host's bytes have all come. Returns how many the host then has to wait for. */
  async step(next, written) {
    while (counts.received < written) await new Promise((resolve) => (onHeard = resolve));
    advanceTo(next);
    return counts.sent;
  },
  /** A pty tells its far end nothing of this, having no DTR. */
  setOpen(isOpen) {
    line?.close();
    line = isOpen ? cable.open() : undefined;
  },
  async pull(options = {}) {
    cable.pull(options);
    if (options.silently) return;
    line = undefined;
    await pty.remove();
    pty = undefined;
    heard = [];
  },
  async plugIn() {
    cable.plugIn();
    pty ??= await openPty(path, hear);
    if (isFreeRunning) line ??= cable.open();
  },
  iron: () => ironState(iron),
  work: (method, ...values) => iron[method](...values),
  end: () => pty?.remove(),
};

parentPort.on('message', async ({ id, name, values }) =>
  parentPort.postMessage({ id, result: await calls[name](...values) }),
);
if (isFreeRunning) setInterval(() => advanceTo((performance.now() - startedAt) / 1000), 1);
