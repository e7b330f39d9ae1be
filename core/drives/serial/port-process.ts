// A process that holds one serial port. serialport waits on a process's main event loop, whichever thread calls it: in a
// worker that aborts the process, and on the service's main thread every byte would wait for whatever keeps that busy.
import { SerialPort } from 'serialport';
import type { FromPort, ToPort } from './port-messages.ts';

/** A port whose device takes nothing more never drains. */
const DRAIN_MS = 1000;

let port: SerialPort | undefined;
let lastWords: readonly number[] = [];
let isEnding = false;

function tell(message: FromPort, then?: () => void): void {
  process.send?.(message, undefined, undefined, () => then?.());
}

/** An orderly exit would wait for a call that hangs in the port's driver. The system closes the port. */
function exit(): void {
  process.kill(process.pid, 'SIGKILL');
}

function fail(error: Error | null): void {
  if (!error || isEnding) return;
  isEnding = true;
  tell({ type: 'failed', cause: error.message }, exit);
}

function end(bytes: readonly number[]): void {
  if (isEnding) return;
  isEnding = true;
  if (!port?.isOpen) return exit();
  setTimeout(exit, DRAIN_MS);
  port.write(Buffer.from(bytes), () => port?.drain(exit));
}

/**
 * Opening raises DTR and RTS, except on Windows, where serialport leaves RTS low. An ESP32 board reads that as its boot
 * button held down. A port without these lines refuses, and works all the same.
 */
function raiseModemLines(then: () => void): void {
  if (process.platform === 'win32') port?.set({ dtr: true, rts: true }, then);
  else then();
}

process.on('message', (message: ToPort) => {
  if (message instanceof Uint8Array) port?.write(Buffer.from(message));
  else if (message.type === 'close') end([]);
  else {
    lastWords = message.lastWords;
    port = new SerialPort({ path: message.port, baudRate: message.baud });
    port.on('open', () => raiseModemLines(() => tell({ type: 'opened' })));
    port.on('data', tell).on('error', fail).on('close', fail);
  }
});
process.on('disconnect', () => end(lastWords));
// A signal to the whole service must leave it the line for as long as it needs to stop the machine.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
