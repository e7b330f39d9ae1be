import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

it('the built command takes the bytecode that the build has kept', () => {
  const script = `
    process.argv = ['node', 'fairpath', 'check', 'resources/examples/first-cut.ngc', '--machine', 'simulated-mill'];
    const scripts = require('./core/cli/load-bundle.js').loadBundle(require.resolve('./dist/node/cli.cjs'));
    console.log(JSON.stringify([...scripts.values()].map((script) => script.cachedDataRejected)));`;
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const [firstLine] = execFileSync(process.execPath, ['-'], { cwd, input: script, encoding: 'utf8' }).split('\n');
  expect(new Set(JSON.parse(firstLine))).toEqual(new Set([false]));
});
