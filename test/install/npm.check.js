// Installs into scratch folders, with Node 20 as the only Node on the PATH and nothing of the checkout within reach.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { quickMill } from '../service/quick-mill.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { CHECKOUT, expectNotices, expectSerialPorts, expectWorkingService } from './application.js';

const { npm_node_execpath: SYSTEM_NODE, npm_execpath: NPM } = process.env;
const QUICKLY = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

/** A user's shell, in an empty folder. Where the system's Node is not 20, the registry's stands in. */
async function shellWithNode20() {
  const cwd = temporaryFolder();
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_(ENV|PATH|COMPILE)|VITEST|INIT_CWD)/.test(name),
  );
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const env = { ...Object.fromEntries(inherited), PATH: [join(cwd, 'bin'), ...path].join(delimiter) };
  const run = async (program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();

  let node = SYSTEM_NODE;
  if (!(await run(node, '--version')).startsWith('v20.')) {
    await run(node, NPM, 'install', '--prefix', 'node-20', 'node@20', ...QUICKLY);
    node = join(cwd, 'node-20/node_modules/node/bin/node');
  }
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(node, join(cwd, 'bin', 'node'));
  expect(await run('node', '--version')).toMatch(/^v20\./);
  return { cwd, env, run, npm: (...args) => run('node', NPM, ...args, ...QUICKLY) };
}

async function expectInstallToWork({ cwd, env, run }, fairpath, packageFolder, dependencies) {
  expect(existsSync(join(dependencies, 'vite'))).toBe(false);

  const example = 'resources/examples/bearing-plate.ngc';
  const plan = ['plan', join(packageFolder, example), '--machine', 'simulated-mill', '--json'];
  const { cycleTime } = JSON.parse(await run(fairpath, ...plan));
  const inCheckout = JSON.parse(await run(process.execPath, join(CHECKOUT, 'core/cli/launch.js'), ...plan));
  expect(cycleTime / inCheckout.cycleTime).toBeCloseTo(1, 1);

  writeFileSync(join(cwd, 'mill.json'), quickMill());
  const stdio = ['ignore', 'pipe', 'inherit'];
  const service = spawn(fairpath, ['--no-open', '--data', 'data', '--machine', 'mill.json'], { cwd, env, stdio });
  onTestFinished(() => void service.kill());
  const ended = once(service, 'close');
  const [url] = await Promise.race([once(createInterface(service.stdout), 'line'), ended]);
  expect(url).toMatch(/^http:/);
  await expectWorkingService(url, join(cwd, 'data'));
  service.kill();
  expect(await ended).toEqual([0, null]);

  await expectSerialPorts(packageFolder, join(dependencies, 'node/bin/node'), env);
  expectNotices(packageFolder);
}

test("from npm pack's tarball, plan and the application work", async () => {
  const shell = await shellWithNode20();
  const tarball = (await shell.npm('pack', CHECKOUT)).split('\n').at(-1);
  const prefix = join(shell.cwd, 'a prefix');
  await shell.npm('install', '--global', '--prefix', prefix, `./${tarball}`);
  const packageFolder = join(prefix, 'lib/node_modules/fairpath');
  await expectInstallToWork(shell, join(prefix, 'bin/fairpath'), packageFolder, join(packageFolder, 'node_modules'));
});

test('from a git URL of the latest commit, plan and the application work', async () => {
  const shell = await shellWithNode20();
  const commit = await shell.run('git', '-C', CHECKOUT, 'rev-parse', 'HEAD');
  writeFileSync(join(shell.cwd, 'package.json'), '{}');
  await shell.npm('install', `git+${pathToFileURL(join(CHECKOUT, '.git'))}#${commit}`);
  const dependencies = join(shell.cwd, 'node_modules');
  await expectInstallToWork(shell, join(dependencies, '.bin/fairpath'), join(dependencies, 'fairpath'), dependencies);
});
