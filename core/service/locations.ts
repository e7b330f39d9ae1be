// Where the product's own files lie. This module runs from core/service/ as source and from dist/node/ when built.
import { fork, type ChildProcess } from 'node:child_process';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';

export const PACKAGE_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
export const SCREEN_FOLDER = join(PACKAGE_FOLDER, 'dist', 'renderer');
export const EXAMPLES_FOLDER = join(PACKAGE_FOLDER, 'resources', 'examples');
export const ROTARY_EXAMPLES_FOLDER = join(PACKAGE_FOLDER, 'resources', 'rotary-examples');

export function bridgePath(): string {
  return process.env.FAIRPATH_ETHERCAT_BRIDGE || join(PACKAGE_FOLDER, 'dist', 'bridge', 'fairpath-ethercat-bridge');
}

/** Each is also an input of the Node build. */
type WorkerName =
  | 'motion/motion-thread'
  | 'motion/planner-worker'
  | 'analysis/analysis-worker'
  | 'analysis/compare-worker'
  | 'backup-worker';

/** V8 sizes a heap by its limits, and with the usual ones each busy thread holds hundreds of megabytes of garbage. */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1024 };

function entryFile(pathInCore: string): string {
  return import.meta.url.endsWith('.ts')
    ? join(PACKAGE_FOLDER, 'core', `${pathInCore}.ts`)
    : join(PACKAGE_FOLDER, 'dist', 'node', `${basename(pathInCore)}.cjs`);
}

export function startWorker(name: WorkerName, workerData: unknown): Worker {
  return new Worker(entryFile(`service/${name}`), { workerData, execArgv: [], resourceLimits: HEAP_LIMITS });
}

/** Detached, so that it outlives a service that is killed for long enough to tell the board. */
export function startPortProcess(): ChildProcess {
  return fork(entryFile('drives/serial/port-process'), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    detached: true,
  });
}
