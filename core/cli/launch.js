#!/usr/bin/env node
// The `fairpath` command. better-sqlite3 crashes below Node-API 10 (Node 20), so there the bundled Node takes over.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const NEEDED_NODE_API = 10;
const root = fileURLToPath(new URL('../..', import.meta.url));
const entry = new URL('../../dist/node/cli.js', import.meta.url);

if (!existsSync(entry)) {
  console.error(`Fairpath is not built yet. Run "npm ci" in ${root}, or "npm run build" if it is already installed.`);
  process.exitCode = 1;
} else if (Number(process.versions.napi) >= NEEDED_NODE_API) {
  await import(entry.href);
} else {
  const { findBundledNode, handOver } = await import('./bundled-node.js');
  const node = findBundledNode();
  if (node === undefined) {
    console.error(`Node ${process.version} is too old for Fairpath, and its own is missing. Run "npm ci" in ${root}.`);
    process.exitCode = 1;
  } else {
    handOver(node, [fileURLToPath(entry), ...process.argv.slice(2)]);
  }
}
