// The EtherCAT bridge, which only Linux has. Nothing but its own build, the tests and packaging needs Rust.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cargo, CARGO_TARGET } from './cargo.js';
import { noticesOf } from './licences.js';
import { linkedCrates } from './linked-crates.js';
import { inRoot } from './steps.js';

const NAME = 'fairpath-ethercat-bridge';
const BRIDGE = inRoot('dist', 'bridge', NAME);

export function buildBridge() {
  cargo('build', '--release', '--locked', '--quiet');
  mkdirSync(inRoot('dist', 'bridge'), { recursive: true });
  writeFileSync(inRoot('dist', 'bridge', 'LICENCES.txt'), noticesOf(linkedCrates()));
  const built = join(CARGO_TARGET, 'release', NAME);
  // A new file would lose the capabilities that the old one was given.
  if (existsSync(BRIDGE) && readFileSync(BRIDGE).equals(readFileSync(built))) return;
  // The old one may be running, and then cannot be written to.
  copyFileSync(built, `${BRIDGE}.new`);
  renameSync(`${BRIDGE}.new`, BRIDGE);
  console.error(`Built ${BRIDGE}`);
}

/** In the release profile, whose dependencies the build has compiled already. */
export function testBridge() {
  cargo('test', '--release', '--locked', '--quiet');
}

export function lintBridge() {
  cargo('fmt', '--check');
  cargo('clippy', '--release', '--locked', '--quiet', '--all-targets', '--', '--deny', 'warnings');
}
