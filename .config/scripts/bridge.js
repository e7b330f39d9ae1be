// The EtherCAT bridge, which only Linux has. Nothing but its own build, the tests and packaging needs Rust.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fail, inRoot, succeeds } from './steps.js';
import { findOnPath, isFile } from './system-packages.js';

const NAME = 'fairpath-ethercat-bridge';
const CRATE = inRoot('resources', 'ethercat-bridge');
const TARGET = join(CRATE, 'target');
const BRIDGE = inRoot('dist', 'bridge', NAME);

function findCargo() {
  if (process.platform !== 'linux') fail('The EtherCAT bridge is for Linux only.');
  return (
    findOnPath(['cargo']) ??
    [join(homedir(), '.cargo', 'bin', 'cargo')].find(isFile) ??
    fail('The EtherCAT bridge needs Rust 1.88 or newer. Install it with rustup, and try again.')
  );
}

function cargo(...args) {
  const env = { ...process.env, CARGO_TARGET_DIR: TARGET };
  if (!succeeds(findCargo(), args, { cwd: CRATE, env })) fail(`cargo ${args.join(' ')} failed.`);
}

export function cargoOutput(...args) {
  return execFileSync(findCargo(), args, { cwd: CRATE, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

export function buildBridge() {
  cargo('build', '--release', '--locked', '--quiet');
  const built = join(TARGET, 'release', NAME);
  // A new file would lose the capabilities that the old one was given.
  if (existsSync(BRIDGE) && readFileSync(BRIDGE).equals(readFileSync(built))) return;
  mkdirSync(inRoot('dist', 'bridge'), { recursive: true });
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
