// What every installed Fairpath must be able to do.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { DATABASE_FILE } from '../../core/store/data-folder.ts';
import { Screen, SHORT_PROGRAM, until } from '../service/screen.ts';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

async function expectScreenServed(url) {
  const files = [...(await (await fetch(url)).text()).matchAll(/(?:src|href)="(\.\/assets\/.*?)"/g)];
  expect(files.some(([, file]) => file.endsWith('.js'))).toBe(true);
  for (const [, file] of files) expect((await fetch(new URL(file, url))).status, file).toBe(200);
}

/** The job needs the analysis worker, the motion thread and the planner's worker, and its record needs the store. */
export async function expectWorkingService(url, dataFolder) {
  await expectScreenServed(url);
  const screen = await Screen.connect(url);
  expect(screen.latest.hello.examples.join()).toContain('first-cut');
  await screen.home();
  await screen.open('short.ngc', SHORT_PROGRAM);
  await until(
    () => screen.latest.program?.program?.name === 'short.ngc' && screen.latest.analysis?.analysis.stage === 'done',
  );
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.latest.jobs?.runs[0]?.outcome === 'finished');
  expect(existsSync(join(dataFolder, DATABASE_FILE))).toBe(true);
  await screen.close();
}

/** Only serialport's native module can learn from the system that a port is not there. */
export async function expectSerialPorts(packageFolder, execPath, env) {
  const options = { execPath, env, execArgv: [], serialization: 'advanced' };
  const child = fork(join(packageFolder, 'dist/node/port-process.cjs'), options);
  child.send({ type: 'open', port: join(packageFolder, 'no-port'), baud: 115_200, lastWords: [] });
  const [answer] = await Promise.race([once(child, 'message'), once(child, 'close')]);
  expect(answer).toEqual({ type: 'failed', cause: expect.stringContaining('No such file') });
}

/** Of an installed package's dependency, and of one each from the command, the screen and a worker of the screen. */
export function expectNotices(packageFolder) {
  const notices = readFileSync(join(packageFolder, 'dist/LICENCES.txt'), 'utf8');
  for (const name of ['@serialport/bindings-cpp', 'commander', 'three', 'dxf'])
    expect(notices).toContain(`== ${name} `);
}
