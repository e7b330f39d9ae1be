// Fairpath's own planner against every published method once that is slowed to the machine's limits.
// usage: node test/bench/method-race.js [HOSTILE_CASES] [PROGRAM:MACHINE...]
import { readFileSync } from 'node:fs';
import { PAPER_NAMES } from '../../core/methods/choice.ts';
import { tryMethod } from '../../core/methods/compare/trial.ts';
import { MethodRefusal } from '../../core/methods/stages.ts';
import { hostileJob } from '../support/hostile-machines.js';
import { planned, programOf } from '../support/machines.js';
import { inShared, sharedMachine, sharedProgram } from './support/figures.js';

const KINDS = ['cartesian', 'hbot', 'delta', 'weak drives'];
/** Where a method is already optimal, as on a lone line, ours may be this much slower. */
const ALLOWED_RATIO = 1.01;
/** A method's cost goes with the periods, so longer cases are passed over for the sake of more. */
const MAX_HOSTILE_PERIODS = 2000;
const UNHEARD = { now: () => 0, onPassage() {}, onWait() {} };

const [hostileCases = 200, ...chosen] = process.argv.slice(2);
const targets = readFileSync(inShared('bench/targets.tsv'), 'utf8').trim().split('\n').slice(1);
const rows = chosen.length > 0 ? chosen.map((row) => row.split(':')) : targets.map((row) => row.split('\t'));

/** For each method, its slowed time over ours; or why it has none. */
function race(name, text, profile) {
  const program = programOf(text, profile);
  const ours = planned(text, profile).cycleTime;
  return PAPER_NAMES.map((method) => {
    try {
      const { slowedCycleTime, refusal } = tryMethod(program, profile, { method }, UNHEARD);
      if (refusal) console.log(`  ${name}, line ${refusal.line}: ${refusal.message}`);
      if (ours > ALLOWED_RATIO * slowedCycleTime) {
        console.log(`  ${name}: ${method} takes ${slowedCycleTime.toFixed(3)} s, and ours ${ours.toFixed(3)} s`);
        process.exitCode = 1;
      }
      return refusal ? 'refused' : slowedCycleTime / ours;
    } catch (error) {
      if (error instanceof MethodRefusal) return 'does not apply';
      throw new Error(`${method} failed on ${name}`, { cause: error });
    }
  });
}

function summarise(title, races) {
  console.log(`\n${title}: the slowed time over ours`);
  PAPER_NAMES.forEach((method, i) => {
    const results = races.map((ratios) => ratios[i]);
    const ratios = results.filter(Number.isFinite);
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    const countOf = (outcome) => results.filter((result) => result === outcome).length;
    const figures = `least ${Math.min(...ratios).toFixed(3)}, geometric mean ${mean.toFixed(2)}`;
    console.log(
      `  ${method.padEnd(10)} ${figures}; ${countOf('refused')} refused, ${countOf('does not apply')} not applicable`,
    );
  });
}

const hostile = [];
for (let seed = 0; hostile.length < Number(hostileCases); seed++) {
  const kind = KINDS[seed % KINDS.length];
  const { text, profile } = hostileJob(kind, seed);
  if (planned(text, profile).cycleTime > MAX_HOSTILE_PERIODS * profile.period) continue;
  hostile.push(race(`${kind} ${seed}`, text, profile));
  if (hostile.length % 50 === 0) console.log(`${hostile.length} hostile paths, to seed ${seed}`);
}
if (hostile.length > 0) summarise(`${hostile.length} hostile paths`, hostile);

const real = rows.map(([program, machine]) => {
  const ratios = race(`${program} on ${machine}`, sharedProgram(program), sharedMachine(machine));
  console.log(
    `${`${program} on ${machine}`.padEnd(26)}${ratios.map((ratio) => (ratio.toFixed?.(2) ?? '-').padStart(7)).join('')}`,
  );
  return ratios;
});
summarise(`${real.length} programs and machines`, real);
