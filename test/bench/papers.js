// npm run bench:papers: recomputes the published figures, and fails where one disagrees without a known cause.
// PAPERS=du,guo chooses some.
import { experimentsOf, faultOf } from './support/paper-figures.js';

const rows = [];
for (const { paper, title, run } of await experimentsOf(process.env.PAPERS?.split(','))) {
  console.log(`\n${paper}: ${title}`);
  for (const row of run()) {
    rows.push(row);
    const verdict = faultOf(row) ?? (row.agrees ? 'agrees' : 'differs');
    const values = `published ${row.published.padEnd(12)} measured ${row.measured.padEnd(12)}`;
    console.log(`  ${row.figure.padEnd(52)} ${values} ${row.rule.padEnd(5)} ${verdict}`);
    if (row.cause) console.log(`      ${row.cause}`);
  }
}
const faults = rows.filter(faultOf).length;
console.log(`\n${rows.filter((row) => row.agrees).length} of ${rows.length} figures agree; ${faults} are unexplained.`);
if (faults > 0) process.exitCode = 1;
