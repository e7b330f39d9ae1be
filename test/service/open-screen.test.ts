import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { PACKAGE_FOLDER } from '../../core/service/locations.ts';
import { findElectron, openScreen } from '../../core/service/open-screen.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';

const SCREEN_URL = 'http://127.0.0.1:4000/#token=secret';

afterEach(() => void vi.unstubAllEnvs());

/** A PATH with only stand-in programs on it, which note how they were called. */
function setUp(exitCodes: Record<string, number>) {
  const folder = temporaryFolder();
  const calls = join(folder, 'calls');
  writeFileSync(calls, '');
  for (const [name, code] of Object.entries(exitCodes)) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho "$@" >> '${calls}'\nexit ${code}\n`, { mode: 0o755 });
  }
  vi.stubEnv('PATH', folder);
  const said = vi.spyOn(console, 'error').mockClear().mockReturnValue();
  return {
    electron: join(folder, 'electron'),
    calls: () => readFileSync(calls, 'utf8'),
    said: () => said.mock.calls.join('\n'),
  };
}

test("Electron's binary is found only once it is really there", () => {
  const folder = temporaryFolder();
  const inPackage = (path: string) => join(folder, 'node_modules', 'electron', path);
  mkdirSync(inPackage('dist'), { recursive: true });
  writeFileSync(inPackage('path.txt'), 'electron');
  expect(findElectron(folder)).toBeUndefined();
  writeFileSync(inPackage('dist/electron'), '');
  expect(findElectron(folder)).toBe(inPackage('dist/electron'));
});

test('Electron gets the data folder, not the token', async () => {
  const { electron, calls, said } = setUp({ electron: 0, 'xdg-open': 0, open: 0 });
  await openScreen(SCREEN_URL, '/data', electron);
  expect([calls(), said()]).toEqual([`${PACKAGE_FOLDER} --data=/data\n`, '']);
});

test('an Electron that cannot start gives way to the browser, and says so', async () => {
  const { electron, calls, said } = setUp({ electron: 5, 'xdg-open': 0, open: 0 });
  await openScreen(SCREEN_URL, '/data', electron);
  expect(calls()).toContain(SCREEN_URL);
  expect(said()).toBe('Electron did not start (it ended with code 5), so the screen opens in the browser.');
});

test('with neither, it says what to do', async () => {
  const { said } = setUp({});
  await openScreen(SCREEN_URL, '/data', undefined);
  expect(said()).toMatch(/binary is not installed.*\nNo browser could be opened .* Open the address above/);
});
