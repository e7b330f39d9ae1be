// The planner on seeded hostile paths. Every plan has passed the verifier, or this would throw.
// usage: node test/bench/hostile-paths.js [CASES]
import { readProfile } from '../../core/machine/read-profile.ts';
import { hostileCase } from '../support/hostile-paths.js';
import { planned } from '../support/machines.js';

const cases = Number(process.argv[2] ?? 10_000);
const seconds = { motion: 0, fallback: 0 };
const ratios = { stopping: [], looser: [] };

for (let seed = 0; seed < cases; seed++) {
  const { machine, text } = hostileCase(seed);
  const planWith = (program, pathTolerance) =>
    planned(program, readProfile(JSON.stringify({ ...machine, pathTolerance })));
  const { cycleTime, fallbackTime } = planWith(text, machine.pathTolerance);
  seconds.motion += cycleTime;
  seconds.fallback += fallbackTime;
  // A cycle time is rounded up to a whole period.
  ratios.stopping.push((cycleTime - machine.period) / planWith(`G61.1\n${text}`, machine.pathTolerance).cycleTime);
  ratios.looser.push((planWith(text, 2 * machine.pathTolerance).cycleTime - machine.period) / cycleTime);
}

function describeOver(list, allowed) {
  const worst = Math.max(...list);
  const over = list.filter((ratio) => ratio > allowed).length;
  return `${over} cases; the worst ratio is ${worst.toFixed(3)}, seed ${list.indexOf(worst)}`;
}

console.log(`${cases} cases, ${seconds.motion.toFixed(0)} s of motion`);
console.log(`From the fallback: ${((100 * seconds.fallback) / seconds.motion).toFixed(3)} % of it`);
console.log(`Over 1 % slower than stopping at every block: ${describeOver(ratios.stopping, 1.01)}`);
console.log(`Over 0.5 % slower with twice the tolerance: ${describeOver(ratios.looser, 1.005)}`);
