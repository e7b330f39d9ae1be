import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listPorts } from '../../../core/drives/serial/list-ports.ts';
import { whyNotOpened } from '../../../core/drives/serial/port-words.ts';
import { Port } from '../../../core/drives/serial/port.ts';
import { startPortProcess } from '../../../core/service/locations.ts';
import { systemClock } from '../../../core/service/system-clock.ts';
import { openPty } from '../../emulators/pty.js';
import { temporaryFolder } from '../../store/temporary-folder.ts';

const EVERY_BYTE = Array.from({ length: 256 }, (_, byte) => byte);
const until = (probe) => vi.waitUntil(probe, { timeout: 60_000, interval: 2 });

async function farEnd() {
  const path = join(temporaryFolder(), 'port');
  const heard = [];
  const pty = await openPty(path, (bytes) => heard.push(...bytes));
  onTestFinished(() => pty.remove());
  return { path, heard, pty };
}

function portAt(path, options) {
  const port = new Port({ port: path, baud: 250_000 }, systemClock, { start: startPortProcess, ...options });
  onTestFinished(() => port.close());
  return port;
}

async function opened(port) {
  const line = port.open();
  await until(() => line.state.name !== 'opening');
  return line;
}

test('carries every byte both ways at 250000 baud, sends all before it closes, and opens again at once', async () => {
  const { path, heard, pty } = await farEnd();
  const port = portAt(path, { lastWords: [0x18] });
  const line = await opened(port);
  const taken = [];
  pty.write(Buffer.from(EVERY_BYTE));
  await until(() => taken.push(...line.take().flatMap(({ bytes }) => [...bytes])) === 256);
  expect(taken).toEqual(EVERY_BYTE);

  line.write(Uint8Array.from(EVERY_BYTE));
  line.close();
  await until(() => heard.length >= 256);
  const next = await opened(port);
  expect((await opened(port)).state).toEqual({ name: 'open' });
  expect(next.state.name).toBe('closed');
  expect(heard).toEqual(EVERY_BYTE);
});

test('says what to do about a port that is busy, unplugged, missing or no port', async () => {
  const { path, pty } = await farEnd();
  const line = await opened(portAt(path));
  expect((await opened(portAt(path))).state.reason).toContain(`${path} is in use by another program. Close that`);
  await pty.remove();
  await until(() => line.state.name === 'closed');
  expect(line.state.reason).toBe("The board's port has gone. Check its cable and power");
  expect((await opened(portAt(path))).state.reason).toContain(`There is no port ${path}. Check the board's cable`);
  writeFileSync(path, 'a file');
  expect((await opened(portAt(path))).state.reason).toContain(`${path} is not a serial port`);
});

// CI runs as root, who may open any port. These are serialport's words on each system.
test.each([
  ['linux', 'Error: Permission denied, cannot open /dev/ttyUSB0', /no permission .* dialout/],
  ['linux', 'Error: Device or resource busy, cannot open /dev/ttyUSB0', /in use .* Klipper's own host/],
  ['linux', 'Error: Invalid argument || while setting custom baud rate of 250000', /cannot run at 250000 baud/],
  ['linux', 'Error: Input/output error, cannot open /dev/ttyUSB0', /could not be opened \(Input\/output error/],
  ['darwin', 'Error: Operation not permitted, cannot open /dev/tty.usb', /no permission .* administrator/],
  ['win32', 'Opening COM3: Access denied', /in use by another program/],
  ['win32', 'Opening COM3: File not found', /There is no port/],
])('words a failure on %s: %s', (platform, cause, words) => {
  expect(whyNotOpened('P', 250_000, cause, platform)).toMatch(words);
});

test('serves a worker while the main thread is blocked, and tells the board when that worker is ended', async () => {
  const path = join(temporaryFolder(), 'port');
  const url = (file) => JSON.stringify(new URL(`../../../${file}`, import.meta.url).href);
  const flags = new Int32Array(new SharedArrayBuffer(8));
  const inWorker = (code) => {
    const source = `import { parentPort, workerData as flags } from 'node:worker_threads'; ${code}`;
    const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(source)}`), { workerData: flags });
    onTestFinished(() => worker.terminate());
    return worker;
  };
  const board = inWorker(`
    import { openPty } from ${url('test/emulators/pty.js')};
    const pty = await openPty(${JSON.stringify(path)}, (bytes) =>
      bytes.includes(0x18) ? parentPort.postMessage('reset') : pty.write(bytes));
    parentPort.postMessage('ready');`);
  await once(board, 'message');
  const host = inWorker(`
    import { Port } from ${url('core/drives/serial/port.ts')};
    import { startPortProcess as start } from ${url('core/service/locations.ts')};
    parentPort.postMessage('ready');
    Atomics.wait(flags, 0, 0);
    const line = new Port({ port: ${JSON.stringify(path)}, baud: 115200 }, { now: () => 0 }, { start, lastWords: [0x18] }).open();
    let echoes = 0;
    setInterval(() => {
      line.write(Uint8Array.of(1));
      echoes += line.take().length;
      if (echoes >= 50 && Atomics.exchange(flags, 1, 1) === 0) Atomics.notify(flags, 1);
    }, 1);`);
  await once(host, 'message');
  Atomics.store(flags, 0, 1);
  Atomics.notify(flags, 0);
  expect(Atomics.wait(flags, 1, 0, 60_000)).not.toBe('timed-out');

  const told = once(board, 'message');
  await host.terminate();
  expect(await told).toEqual(['reset']);
  const port = portAt(path);
  await until(async () => (await opened(port)).state.name === 'open');
});

test('lists ports on USB first, by the names that do not change', async () => {
  const folder = temporaryFolder();
  const byId = join(folder, 'by-id');
  const [usb, builtIn] = [join(folder, 'ttyUSB0'), join(folder, 'ttyS0')];
  mkdirSync(byId);
  writeFileSync(usb, '');
  symlinkSync(usb, join(byId, 'usb-Maker_Board-if00'));
  const found = [{ path: builtIn }, { path: usb, manufacturer: 'Maker', vendorId: '1a86' }];
  const stable = { port: join(byId, 'usb-Maker_Board-if00'), device: usb, isUsb: true };
  expect(await listPorts(async () => found, byId)).toEqual([
    { ...stable, maker: 'Maker' },
    { port: builtIn, device: builtIn, isUsb: false },
  ]);
  const withoutUdev = () => Promise.reject(new Error('spawn udevadm ENOENT'));
  expect(await listPorts(withoutUdev, byId)).toEqual([stable]);
  await expect(listPorts(withoutUdev, join(folder, 'none'))).rejects.toThrow('udevadm');
});
