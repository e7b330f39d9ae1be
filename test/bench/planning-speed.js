// Cycle times and planning speed beside the reference planner, and the cost of a long cut with no events.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { planned } from '../support/machines.js';
import { inShared, sharedMachine } from './support/figures.js';

const since = performance.now();
const { cycleTime } = planned('G21 G1 X500 F17\nY500', sharedMachine('mill'));
console.log(
  `A 1 m cut with a corner at F17, ${cycleTime.toFixed(0)} s: planned in ${(performance.now() - since).toFixed(0)} ms`,
);

const bin = fileURLToPath(new URL('../../core/cli/launch.js', import.meta.url));
const race = [inShared('tools/race'), '--speed', '--only', ' mill$', process.execPath, bin];
process.exitCode = spawnSync(process.execPath, race, { stdio: 'inherit' }).status ?? 1;
