// Plain JavaScript, since this is what runs on a Node too old for the rest.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** @type {readonly NodeJS.Signals[]} */
const PASSED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

/**
 * The executable of the `node` package that is installed with Fairpath.
 * @returns {string | undefined}
 */
export function findBundledNode() {
  const require = createRequire(import.meta.url);
  const folders = require.resolve.paths('node') ?? [];
  const executable = process.platform === 'win32' ? 'node.exe' : 'node';
  return folders.map((folder) => join(folder, 'node', 'bin', executable)).find((file) => existsSync(file));
}

/**
 * Runs a program in this process's stead: it gets the terminal and the signals, and this process ends as it does.
 * @param {string} executable
 * @param {string[]} args
 * @returns {void}
 */
export function handOver(executable, args) {
  const child = spawn(executable, args, { stdio: 'inherit' });
  for (const signal of PASSED_SIGNALS) {
    // Windows has no signals: kill() would end the child before it could stop the machine, and Ctrl+C reaches it anyway.
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  }
  child.on('error', (error) => {
    console.error(`Fairpath cannot run the Node in ${dirname(executable)}: ${error.message}. Run "npm ci" again.`);
    process.exit(1);
  });
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (signal === null) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}
