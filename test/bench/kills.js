// Kills the real service 200 times at random instants, and checks after each that nothing confirmed is lost.
// KILLS and KILL_SEED change the count and the instants. Four data folders are worked side by side.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { seededRandom } from '../support/hostile-paths.js';
import { KillBench } from '../support/kills.js';
import { describeSpread } from './support/figures.js';

const KILLS = Number(process.env.KILLS ?? 200);
const SEED = Number(process.env.KILL_SEED ?? 1);
const FOLDERS = 4;
const ROUND = [
  'inJob',
  'inWrites',
  'inJob',
  'inRecovery',
  'inMigration',
  'inJob',
  'inWrites',
  'inShutdown',
  'inJob',
  'inFirstStart',
];

const kills = {};
const failures = [];

async function work(index) {
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-kills-'));
  const bench = new KillBench(folder, seededRandom(SEED * FOLDERS + index));
  try {
    await bench.begin();
    for (let kill = 0; kill * FOLDERS + index < KILLS; kill++) {
      const phase = ROUND[kill % ROUND.length];
      kills[phase] = (kills[phase] ?? 0) + 1;
      await bench[phase]();
    }
    await bench.finishJob();
    await bench.end();
    rmSync(folder, { recursive: true });
  } catch (error) {
    failures.push(`${folder}: ${error.stack}`);
    console.error(failures.at(-1));
    await bench.end();
  }
  return bench;
}

const benches = await Promise.all(Array.from({ length: FOLDERS }, (_, index) => work(index)));
const total = (name) => benches.reduce((sum, { counts }) => sum + counts[name], 0);
console.table(kills);
console.log(`${total('killsInOpening')} of the kills in a first start or a migration came before the store was open`);
console.log(`${total('writes')} confirmed offsets, tools and profiles, and ${total('runs')} runs`);
console.log(`${total('resumes')} resumes; ${total('finishedJobs')} jobs ended exactly where they should`);
console.log(`The journal was behind the screen by: ${describeSpread(benches.flatMap(({ lagSeconds }) => lagSeconds))}`);
console.log(`${failures.length} failures`);
if (failures.length > 0) process.exitCode = 1;
