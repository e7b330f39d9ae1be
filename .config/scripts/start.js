// npm start [-- FAIRPATH ARGUMENTS]
import { buildIfStale } from './bundles.js';
import { installIfStale } from './dependencies.js';
import { fetchElectronOnce } from './electron-binary.js';

installIfStale();
buildIfStale();
if (!process.argv.includes('--no-open')) fetchElectronOnce();
// npm runs scripts in the package's folder, but a relative path means the folder it was typed in.
process.chdir(process.env.INIT_CWD ?? '.');
// A SIGTERM for npm ends the shell between it and this process, and gets no further. Treat being orphaned as one.
const parent = process.ppid;
setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGTERM'), 500).unref();
await import('../../core/cli/launch.js');
