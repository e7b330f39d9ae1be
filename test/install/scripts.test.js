import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isPermissive, noticesOf } from '../../.config/scripts/licences.js';
import { packageFolderOf } from '../../.config/scripts/shipped-packages.js';
import { whyLeftOut } from '../../.config/scripts/test-needs.js';
import { temporaryFolder } from '../store/temporary-folder.ts';

test('a library passes only if it can be had under permissive licences alone', () => {
  const permissive = ['MIT', 'MIT/Apache-2.0', 'GPL-3.0-only OR MIT', 'MIT AND Unicode-3.0', '(MIT OR GPL-2.0)'];
  const others = ['MPL-2.0', 'MIT AND LGPL-2.1-only', '(MIT OR ISC OR Zlib) AND GPL-2.0-only', null];
  const bracketed = '(MIT OR ISC OR Zlib) AND (GPL-2.0-only OR MPL-2.0)';
  expect([...permissive, ...others, bracketed].filter(isPermissive)).toEqual(permissive);
});

test("the notices hold each licence's text, and a copyleft library is refused by name", () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'LICENSE.md'), 'Keep this notice.');
  const free = { name: 'free', version: '1.0.0', license: 'MIT', authors: ['Ann'], folder };
  expect(noticesOf([free])).toBe('== free 1.0.0: MIT\n\nAnn\n\nKeep this notice.');
  expect(() => noticesOf([free, { ...free, name: 'bound', license: 'GPL-3.0' }])).toThrow('unlike bound (GPL-3.0).');
});

test('a bundled module belongs to its innermost package', () => {
  const ids = ['/p/node_modules/a/node_modules/@s/b/lib/x.js', 'C:\\p\\node_modules\\a\\x.js', '/p/core/x.ts'];
  expect(ids.map(packageFolderOf)).toEqual(['/p/node_modules/a/node_modules/@s/b', 'C:/p/node_modules/a', undefined]);
});

test('a test is left out only where the platform lacks what it or its helpers use', () => {
  const folder = join(import.meta.dirname, '..');
  const runsOn = (file) =>
    ['linux', 'darwin', 'win32'].filter((platform) => !whyLeftOut(join(folder, file), folder, platform));
  expect(runsOn('gcode/arcs.test.js')).toEqual(['linux', 'darwin', 'win32']);
  expect(runsOn('service/open-screen.test.ts')).toEqual(['linux', 'darwin']);
  expect(runsOn('conformance/pty.test.js')).toEqual(['linux']);
  expect(runsOn('conformance/ethercat.test.js')).toEqual(['linux']);
});
