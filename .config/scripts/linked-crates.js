import { dirname } from 'node:path';
import { cargoOutput } from './cargo.js';
import { fail } from './steps.js';

/** The crates in the bridge's binary. Macros and build scripts leave no code of their own in it. */
export function linkedCrates() {
  const tree = cargoOutput('tree', '--locked', '--edges', 'normal,no-proc-macro', '--prefix', 'none');
  const linked = new Set(tree.split('\n').map((line) => line.split(' ', 2).join(' ')));
  const host = /^host: (.*)/m.exec(cargoOutput('-vV'))[1];
  const { packages } = JSON.parse(
    cargoOutput('metadata', '--locked', '--format-version', '1', '--filter-platform', host),
  );
  const crates = packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`));
  if (crates.length === 0) fail("cargo has listed none of the bridge's crates.");
  return crates.map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}
