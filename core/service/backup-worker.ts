// Makes one backup, and ends. Its only message says why that failed.
import { parentPort, workerData } from 'node:worker_threads';
import { makeBackup } from '../store/backups.ts';
import { describeDiskFault } from '../store/disk-words.ts';

const dataFolder = workerData as string;
try {
  makeBackup(dataFolder);
} catch (error) {
  parentPort?.postMessage(describeDiskFault(error, dataFolder));
}
