import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBundledNode } from '../../core/cli/bundled-node.js';
import { temporaryFolder } from '../store/temporary-folder.ts';

const inCli = (name: string): URL => new URL(`../../core/cli/${name}`, import.meta.url);

function handOverTo(script: string) {
  const launcher = `import { handOver } from ${JSON.stringify(inCli('bundled-node.js').href)};
    handOver(process.execPath, ['-e', ${JSON.stringify(script)}]);`;
  return spawn(process.execPath, ['--input-type=module', '-e', launcher]);
}

test('the bundled Node is new enough for SQLite', () => {
  const { stdout } = spawnSync(findBundledNode() ?? '', ['-p', 'process.versions.napi'], { encoding: 'utf8' });
  expect(Number(stdout)).toBeGreaterThanOrEqual(10);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s is passed on, and the exit code comes back', async (signal) => {
  const child = handOverTo(`process.on('${signal}', () => process.exit(7)); process.stdin.resume(); console.log();`);
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([7, null]);
});

test('a death by signal is not mistaken for an exit', async () => {
  expect(await once(handOverTo(`process.kill(process.pid, 'SIGTERM')`), 'exit')).toEqual([null, 'SIGTERM']);
});

test('without a build, the command says what to do', () => {
  const folder = temporaryFolder();
  const bin = join(folder, 'core', 'cli', 'launch.js');
  cpSync(inCli('launch.js'), bin);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^Fairpath is not built yet\. Run "npm ci" in /);
});
