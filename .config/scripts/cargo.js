// Finds or gets a Rust that is new enough for the bridge, and runs its cargo on the bridge's crate.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fail, inRoot, succeeds } from './steps.js';
import { findOnPath, installWithApt, isFile } from './system-packages.js';

const CRATE = inRoot('resources', 'ethercat-bridge');
export const CARGO_TARGET = join(CRATE, 'target');
const OLDEST_RUST = /^rust-version = "(.*)"/m.exec(readFileSync(join(CRATE, 'Cargo.toml'), 'utf8'))[1];

const findTool = (name) => findOnPath([name]) ?? [join(homedir(), '.cargo', 'bin', name)].find(isFile);

function isNewEnough([program, ...args]) {
  if (program === undefined) return false;
  const version = /^cargo (\S+)/.exec(spawnSync(program, [...args, '--version'], { encoding: 'utf8' }).stdout)?.[1];
  return version !== undefined && version.localeCompare(OLDEST_RUST, 'en', { numeric: true }) >= 0;
}

/** The user's default toolchain is left as it is. */
function installRust() {
  const rustup = findTool('rustup');
  if (rustup) {
    const pinned = [rustup, 'run', OLDEST_RUST, 'cargo'];
    const install = [
      'toolchain',
      'install',
      OLDEST_RUST,
      '--profile=minimal',
      '--component=clippy,rustfmt',
      '--no-self-update',
    ];
    if (!isNewEnough(pinned)) succeeds(rustup, install);
    return pinned;
  }
  // Debian's newer Rust, which would displace an older one.
  if (!findTool('cargo')) installWithApt('cargo-web');
  return [findTool('cargo')];
}

let found;

/** The program, and the arguments that go before cargo's own. */
export function ensureCargo() {
  if (found) return found;
  if (process.platform !== 'linux') fail('The EtherCAT bridge is for Linux only.');
  const usual = [findTool('cargo')];
  found = isNewEnough(usual) ? usual : [installRust()].find(isNewEnough);
  if (!found) {
    fail(
      `The EtherCAT bridge needs Rust ${OLDEST_RUST} or newer, which could not be installed. Install it with rustup (https://rustup.rs), and try again.`,
    );
  }
  if (!findOnPath(['cc'])) installWithApt('gcc', 'libc6-dev');
  if (!findOnPath(['cc'])) fail('Rust needs a C compiler to link the EtherCAT bridge. Install gcc, and try again.');
  return found;
}

export function cargo(...args) {
  const [program, ...first] = ensureCargo();
  const env = { ...process.env, CARGO_TARGET_DIR: CARGO_TARGET };
  if (!succeeds(program, [...first, ...args], { cwd: CRATE, env })) fail(`cargo ${args.join(' ')} failed.`);
}

export function cargoOutput(...args) {
  const [program, ...first] = ensureCargo();
  return execFileSync(program, [...first, ...args], { cwd: CRATE, encoding: 'utf8', maxBuffer: 2 ** 26 });
}
