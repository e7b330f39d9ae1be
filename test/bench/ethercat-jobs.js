// The targets that emulated servo drives receive through the real bridge, against the plan, with stalls of 100 ms.
// usage: node test/bench/ethercat-jobs.js [PROGRAM:MACHINE]...
import { readFileSync } from 'node:fs';
import { onEthercat } from '../support/ethercat-profiles.js';
import { endRigs, EthercatRig, watchTargets } from '../support/ethercat-rig.js';
import { inShared, sharedProgram } from './support/figures.js';

/** A 17-bit encoder on a screw of 5 mm. */
const COUNTS_PER_MM = 2 ** 17 / 5;
const STALL_EVERY_SECONDS = 0.7;

const jobs = process.argv.length > 2 ? process.argv.slice(2) : ['butterfly:delta', 'bowtie:hbot'];
for (const job of jobs) {
  const [program, machine] = job.split(':');
  const written = JSON.parse(readFileSync(inShared(`bench/machines/${machine}.json`), 'utf8'));
  const profile = onEthercat(written, ({ motors }) => {
    for (const motor of motors) motor.countsPerUnit = COUNTS_PER_MM;
  });
  const rig = new EthercatRig(profile).home();
  rig.mdi('G90 G0 X0 Y0 Z0');
  const judge = watchTargets(rig);
  rig.start(sharedProgram(program));
  let stalls = 0;
  for (rig.wait(STALL_EVERY_SECONDS); rig.status.job; rig.wait(STALL_EVERY_SECONDS), stalls++) rig.stall(0.1);
  const { outcome, reason, elapsed } = rig.result ?? { outcome: 'refused', reason: rig.status.notice };
  const { cycles, missed, worstCounts } = judge();
  console.log(
    `${program} on ${machine} at ${1e6 * profile.period} µs: ${outcome}${reason ? ` (${reason})` : ''} after ` +
      `${elapsed?.toFixed(3)} s and ${stalls} stalls; ${cycles} cycles, ${missed} missed, ` +
      `targets within ${worstCounts.toFixed(3)} counts of the plan`,
  );
  if (outcome !== 'finished' || missed > 0 || !(worstCounts <= 1)) process.exitCode = 1;
  await endRigs();
}
