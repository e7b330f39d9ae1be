// The thread of a FreeRunningBus: it holds each reply back until the real clock has reached its time.
import { createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';
import { readProfile } from '../../../core/machine/read-profile.ts';
import { emulatedBus } from './machine.js';

/** After a stall of the computer the bus makes up no more than this, and loses the rest. */
const MAX_LAG_SECONDS = 0.02;

const { socketPath, profileJson, wiring, options } = workerData;
const machine = emulatedBus(readProfile(profileJson), 0, wiring, options.iron);
const { bus, iron, servos } = machine;
let origin = performance.now() / 1000;
let tap, frame;

function catchUp() {
  const real = performance.now() / 1000;
  origin = Math.max(origin, real - bus.time - MAX_LAG_SECONDS);
  if (!tap || !frame) return void (tap?.hasSpoken || bus.runUntil(real - origin));
  const due = bus.dueTime(frame);
  if (due > real - origin) return bus.runUntil(real - origin);
  tap.write(bus.pass(frame, due));
  frame = undefined;
}

const server = createServer((socket) => {
  tap?.destroy();
  [tap, frame] = [socket, undefined];
  socket.on('data', (bytes) => {
    [socket.hasSpoken, frame] = [true, bytes];
    catchUp();
  });
  // A tap is killed with its bridge, so a reset is its ordinary end.
  socket.on('error', () => {});
  socket.on('close', () => tap === socket && (tap = undefined));
});

const calls = {
  state: () => ({
    time: bus.time,
    cycle: bus.cycle,
    isBridgeRunning: tap !== undefined,
    position: iron.truePosition,
    ...iron.outputs,
    servos: servos.map(({ axis, motor, errors }) => ({
      state: axis.state,
      faults: axis.faults,
      errors,
      isAtRest: Math.abs(motor.velocity) < 1,
      speedWhenDisabled: axis.speedWhenDisabled,
    })),
  }),
  received: (servo) => servos[servo].received,
  work(path, ...values) {
    const names = path.split('.');
    const owner = names.slice(0, -1).reduce((object, name) => object[name], machine);
    owner[names.at(-1)](...values);
  },
};

parentPort.on('message', ({ id, name, values }) => parentPort.postMessage({ id, result: calls[name](...values) }));
setInterval(catchUp, 1);
server.listen(socketPath, () => parentPort.postMessage({ id: 0 }));
