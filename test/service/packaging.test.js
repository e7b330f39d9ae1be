import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { isPermissive } from '../../.config/scripts/bridge-licences.js';
import { afterPack } from '../../.config/scripts/packaging.js';
import { temporaryFolder } from '../store/temporary-folder.ts';

const BRIDGE = 'dist/bridge/fairpath-ethercat-bridge';

function checkOf(electronPlatformName, modes) {
  const appOutDir = temporaryFolder();
  for (const [file, mode] of Object.entries(modes)) {
    const path = join(appOutDir, 'app.asar.unpacked', file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '', { mode });
  }
  return () => afterPack({ electronPlatformName, appOutDir, packager: { getResourcesDir: (folder) => folder } });
}

test('a package is refused unless it has the bridge on Linux, and only there', () => {
  expect(checkOf('linux', { [BRIDGE]: 0o755 })).not.toThrow();
  expect(checkOf('linux', {})).toThrow('lacks dist/bridge');
  expect(checkOf('linux', { [BRIDGE]: 0o644 })).toThrow('may execute');
  expect(checkOf('linux', { [BRIDGE]: 0o755, 'resources/ethercat-bridge/target/x': 0o644 })).toThrow('cargo leaves');
  expect(checkOf('win32', {})).not.toThrow();
  expect(checkOf('darwin', { [BRIDGE]: 0o755 })).toThrow('which is for Linux');
});

test('a crate passes only if it can be had under permissive licences alone', () => {
  const permissive = ['MIT', 'MIT/Apache-2.0', 'GPL-3.0-only OR MIT', 'MIT AND Unicode-3.0'];
  const others = ['MPL-2.0', 'MIT AND LGPL-2.1-only', '(MIT OR ISC OR Zlib) AND GPL-2.0-only', null];
  expect([...permissive, ...others].filter(isPermissive)).toEqual(permissive);
});
