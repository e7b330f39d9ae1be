// The motion thread's entry. It starts its own planner worker, so neither needs the main thread to keep a job going.
import { parentPort, workerData } from 'node:worker_threads';
import { releaseCopies } from '../garbage.ts';
import { startWorker } from '../locations.ts';
import { systemClock } from '../system-clock.ts';
import type { MotionSetup, ToMotion } from './messages.ts';
import { MotionLoop } from './motion-loop.ts';
import { WorkerPlanner } from './worker-planner.ts';

const TICK_MS = 2;

if (parentPort === null) throw new Error('This file runs as a worker only.');
const port = parentPort;
const setup = workerData as MotionSetup;
const planner = new WorkerPlanner(() => startWorker('motion/planner-worker', setup.profile));
const loop = new MotionLoop(setup, planner, systemClock, (message) => port.postMessage(message));

port.on('message', (message: ToMotion) => {
  loop.receive(message);
  if (message.type !== 'request' || message.request.type !== 'loadProgram') return;
  // The last program's text is freed only once every thread has let go of it. A large one opens only at rest.
  setTimeout(releaseCopies, 2 * TICK_MS, message.request.program?.text.length ?? 0);
});
// Timers run before input is read. After a stall, a drive must see what its board has sent before it judges its silence.
setInterval(() => setImmediate(() => loop.tick()), TICK_MS);
