import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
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
