import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildKernel, GENERATED_KERNEL } from './kernel.js';
import { noticesOf } from './licences.js';
import { shippedPackages } from './shipped-packages.js';
import { filesIn, hashOf } from './source-hash.js';
import { bundledNode, fail, inRoot, succeeds } from './steps.js';

const SOURCE_FOLDERS = ['.config', 'core', 'electron', 'renderer'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json'];
/** The command starts sooner with the functions that these use compiled already. */
const REHEARSALS = [
  'plan resources/examples/bearing-plate.ngc --machine resources/machines/simulated-mill.json --json',
  'plan resources/examples/fluted-dish.ngc --machine simulated-mill',
  'expand resources/examples/first-cut.ngc',
];
const STAMP = inRoot('dist', 'sources.sha256');

function hashSources() {
  // The bridge is built apart, and its folder holds all that cargo leaves.
  const resources = readdirSync(inRoot('resources')).filter((name) => name !== 'ethercat-bridge');
  const folders = [...SOURCE_FOLDERS, ...resources.map((name) => join('resources', name))];
  return hashOf([...SOURCE_FILES, ...folders.flatMap(filesIn)].filter((file) => file !== GENERATED_KERNEL));
}

function bundleAll() {
  for (const part of ['node', 'renderer']) {
    const vite = [inRoot('node_modules/vite/bin/vite.js'), 'build', '-c', `.config/vite.${part}.config.js`];
    const env = { ...process.env, NODE_ENV: 'production' };
    if (!succeeds(bundledNode(), [...vite, '--logLevel', 'warn'], { env })) fail(`The ${part} build failed.`);
  }
}

export function build() {
  console.error('Building Fairpath...');
  const sources = hashSources();
  rmSync(STAMP, { force: true });
  buildKernel();
  mkdirSync(inRoot('dist'), { recursive: true });
  writeFileSync(inRoot('dist', 'LICENCES.txt'), noticesOf(shippedPackages(bundleAll)));
  for (const rehearsal of REHEARSALS) {
    const args = [inRoot('.config/scripts/keep-bytecode.js'), ...rehearsal.split(' ')];
    if (!succeeds(bundledNode(), args, { stdio: ['ignore', 'ignore', 2] })) fail(`fairpath ${rehearsal} failed.`);
  }
  writeFileSync(STAMP, sources);
}

export function buildIfStale() {
  const isBuilt = existsSync(STAMP) && existsSync(inRoot(GENERATED_KERNEL));
  if (!isBuilt || readFileSync(STAMP, 'utf8') !== hashSources()) build();
}
