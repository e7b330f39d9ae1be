// The licences of the crates that are linked into the bridge. Macros and build scripts leave no code of their own in it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cargoOutput } from './bridge.js';
import { fail } from './steps.js';

const PERMISSIVE = ['MIT', 'Apache-2.0', 'BSD-2-Clause', 'BSD-3-Clause', 'ISC', 'Zlib', 'Unlicense', 'Unicode-3.0'];
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** Of an SPDX expression. One with brackets is left for a person to read. */
export function isPermissive(licence) {
  if (!licence || licence.includes('(')) return false;
  return licence.split(/ OR |\//).some((option) => option.split(' AND ').every((name) => PERMISSIVE.includes(name)));
}

function linkedCrates() {
  const tree = cargoOutput('tree', '--locked', '--edges', 'normal,no-proc-macro', '--prefix', 'none');
  const linked = new Set(tree.split('\n').map((line) => line.split(' ', 2).join(' ')));
  const host = /^host: (.*)/m.exec(cargoOutput('-vV'))[1];
  const { packages } = JSON.parse(
    cargoOutput('metadata', '--locked', '--format-version', '1', '--filter-platform', host),
  );
  const crates = packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`));
  if (crates.length === 0) fail("cargo has listed none of the bridge's crates.");
  return crates;
}

export function checkLicences() {
  const others = linkedCrates().filter(({ license }) => !isPermissive(license));
  const names = others.map(({ name, license }) => `${name} (${license ?? 'no licence'})`);
  if (names.length > 0) fail(`The bridge may link only permissively licensed crates, unlike ${names.join(', ')}.`);
}

/** What their licences ask to go with a binary. */
export function licenceNotices() {
  const notices = linkedCrates().map(({ name, version, license, authors, manifest_path: manifest }) => {
    const files = readdirSync(dirname(manifest), { withFileTypes: true });
    const texts = files
      .filter((file) => file.isFile() && LICENCE_FILE.test(file.name))
      .map((file) => readFileSync(join(dirname(manifest), file.name), 'utf8'));
    return [`== ${name} ${version}: ${license}`, authors.join(', '), ...texts].join('\n\n');
  });
  return notices.join('\n\n');
}
