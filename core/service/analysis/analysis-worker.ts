// The analysis worker's entry.
import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { analyse } from './analyse.ts';
import type { AnalysisTask } from './task.ts';

if (parentPort === null) throw new Error('This file runs as a worker only.');
const port = parentPort;
const task = workerData as AnalysisTask;

/** A job's own planning comes first. Only Linux has a priority for each thread; elsewhere this would slow motion too. */
function giveWay(): void {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}

if (!task.isAwaited) giveWay();
analyse(task, (message) => {
  const arrays: ArrayBufferView<ArrayBuffer>[] = message.type === 'path' ? Object.values(message.path) : [];
  port.postMessage(
    message,
    arrays.map((array) => array.buffer),
  );
  if (message.type === 'analysis' && message.analysis.stage === 'planning') giveWay();
});
