// Packs the application as for an installer. Node stands in for Electron's binary, which npm does not hold.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { commandService } from '../../core/service/launcher-link.ts';
import { lockDataFolder } from '../../core/service/lock.ts';
import { quickMill } from '../service/quick-mill.ts';
import { Screen, SHORT_PROGRAM, until } from '../service/screen.ts';
import { CHECKOUT, expectNotices, expectSerialPorts, expectWorkingService } from './application.js';

const UNPACKED = 'resources/app.asar.unpacked';
/** Node cannot read the archive, so the shell runs from its unpacked twin. */
const ELECTRON = `#!/bin/sh
[ -n "$ELECTRON_RUN_AS_NODE" ] && exec "${process.execPath}" "$@"
exec "${process.execPath}" --require "${import.meta.dirname}/stand-in-electron.cjs" "$(dirname "$0")/${UNPACKED}/dist/node/electron.cjs" "$@"
`;

const folder = mkdtempSync(join(tmpdir(), 'fairpath-archive-'));
const packed = join(folder, 'release', `linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked`);
afterAll(() => rmSync(folder, { recursive: true }));

beforeAll(async () => {
  mkdirSync(join(folder, 'electron', 'resources'), { recursive: true });
  writeFileSync(join(folder, 'electron', 'electron'), ELECTRON, { mode: 0o755 });
  const builder = join(CHECKOUT, 'node_modules/electron-builder/cli.js');
  const places = [`-c.electronDist=${folder}/electron`, `-c.directories.output=${folder}/release`];
  await promisify(execFile)(process.execPath, [builder, '--dir', ...places], { cwd: CHECKOUT });
});

/** The archive starts with four 32-bit numbers, of which the last is the length of its index in JSON. */
function archiveEntry(path) {
  const archive = readFileSync(join(packed, 'resources/app.asar'));
  const index = JSON.parse(archive.toString('utf8', 16, 16 + archive.readUInt32LE(12)));
  return path.split('/').reduce((entry, name) => entry?.files[name], index);
}

/** Starts the application as a desktop does when a file is opened with it. The service ends with the test. */
async function openWith(executable, dataFolder) {
  const program = join(folder, 'a part.ngc');
  writeFileSync(program, SHORT_PROGRAM);
  const shell = spawn(executable, [`--data=${dataFolder}`, `file://${encodeURI(program)}`], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void shell.kill());
  const [url] = await Promise.race([once(createInterface(shell.stdout), 'line'), once(shell, 'close')]);
  expect(url).toMatch(/^http:/);
  onTestFinished(async () => {
    await commandService(url, { type: 'endWhenUnused' });
    (await until(() => lockDataFolder(dataFolder))).release();
  });
  const screen = await Screen.connect(url);
  await until(() => screen.latest.program?.program?.name === 'a part.ngc');
  await screen.close();
  return { url, shell };
}

/** A data folder whose machine homes in a moment. */
async function quickDataFolder(name) {
  const dataFolder = join(folder, name);
  writeFileSync(join(folder, 'mill.json'), quickMill());
  const cli = join(packed, UNPACKED, 'dist/node/cli.cjs');
  const service = spawn(
    process.execPath,
    [cli, '--no-open', '--data', dataFolder, '--machine', join(folder, 'mill.json')],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  const ended = once(service, 'close');
  await Promise.race([once(service.stdout, 'data'), ended]);
  service.kill();
  expect(await ended).toEqual([0, null]);
  return dataFolder;
}

test('the archive holds every bundle, the native modules and the bridge, each as a real file', async () => {
  const bundles = readdirSync(join(CHECKOUT, 'dist/node')).filter((name) => name.endsWith('.cjs'));
  expect(bundles).toEqual(
    expect.arrayContaining(['motion-thread.cjs', 'planner-worker.cjs', 'analysis-worker.cjs', 'backup-worker.cjs']),
  );
  for (const file of [
    ...bundles.map((name) => `dist/node/${name}`),
    `node_modules/better-sqlite3/prebuilds/linux-${process.arch}.node`,
    'node_modules/@serialport/bindings-cpp/package.json',
    'dist/bridge/fairpath-ethercat-bridge',
    'dist/bridge/LICENCES.txt',
    'resources/icons/icon.png',
  ]) {
    expect([archiveEntry(file)?.unpacked, existsSync(join(packed, UNPACKED, file))], file).toEqual([true, true]);
  }
  expect(archiveEntry('node_modules/node')).toBeUndefined();
  await expectSerialPorts(join(packed, UNPACKED), process.execPath, process.env);
  expectNotices(join(packed, UNPACKED));
});

test('the packed shell starts its service and opens a file, and the service outlives it', async () => {
  const dataFolder = await quickDataFolder('data');
  const { url, shell } = await openWith(join(packed, 'fairpath'), dataFolder);
  shell.kill('SIGKILL');
  await expectWorkingService(url, dataFolder);
});

test("from an AppImage, the service does not depend on the window's mount", async () => {
  const { generateAppRunScript } = await import('app-builder-lib/out/targets/appimage/appImageUtil.js');
  const appRun = generateAppRunScript({
    ExecutableName: 'fairpath',
    ProductName: 'Fairpath',
    ProductFilename: 'Fairpath',
  });
  writeFileSync(join(packed, 'AppRun'), appRun, { mode: 0o755 });
  // Each start gets a copy as its mount. The failing `unshare` makes the launcher ask for no sandbox.
  const image = join(folder, 'Fairpath.AppImage');
  const runtime = `#!/bin/sh
export APPIMAGE="$0" APPDIR="${folder}/mount$ELECTRON_RUN_AS_NODE"
cp -al "${packed}" "$APPDIR" && ln -s /bin/false "$APPDIR/unshare" && exec "$APPDIR/AppRun" "$@"
`;
  writeFileSync(image, runtime, { mode: 0o755 });
  const dataFolder = await quickDataFolder('image-data');
  const { url, shell } = await openWith(image, dataFolder);
  shell.kill('SIGKILL');
  rmSync(join(folder, 'mount'), { recursive: true });
  await expectWorkingService(url, dataFolder);
});
