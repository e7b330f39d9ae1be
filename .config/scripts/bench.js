// npm run bench [-- NAME...]: runs the named scripts of test/bench, or all of them.
import { readdirSync } from 'node:fs';
import { buildIfStale } from './bundles.js';
import { installIfStale } from './dependencies.js';
import { bundledNode, fail, inRoot, succeeds } from './steps.js';

const known = readdirSync(inRoot('test/bench')).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
for (const name of names) if (!known.includes(name)) fail(`There is no benchmark "${name}", only ${known.join(', ')}.`);

installIfStale();
buildIfStale();
for (const name of names) {
  console.log(`\n== ${name}`);
  if (!succeeds(bundledNode(), [`test/bench/${name}.js`], { stdio: 'inherit' })) process.exitCode = 1;
}
