#!/usr/bin/env node
// The `fairpath` command. better-sqlite3 crashes below Node-API 10 (Node 20), so there the bundled Node takes over.

// Importing these would load all that they can load lazily.
const { existsSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');

const NEEDED_NODE_API = 10;
const root = join(import.meta.dirname, '..', '..');
const entry = join(root, 'dist', 'node', 'cli.cjs');

if (!existsSync(entry)) {
  console.error(`Fairpath is not built yet. Run "npm ci" in ${root}, or "npm run build" if it is already installed.`);
  process.exitCode = 1;
} else if (Number(process.versions.napi) >= NEEDED_NODE_API) {
  const { loadBundle } = await import('./load-bundle.js');
  loadBundle(entry);
} else {
  const { findBundledNode, handOver } = await import('./bundled-node.js');
  const node = findBundledNode();
  if (node === undefined) {
    console.error(`Node ${process.version} is too old for Fairpath, and its own is missing. Run "npm ci" in ${root}.`);
    process.exitCode = 1;
  } else {
    handOver(node, [import.meta.filename, ...process.argv.slice(2)]);
  }
}
