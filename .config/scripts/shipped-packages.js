// The npm packages that reach a user: those installed with Fairpath, and those whose code is in its bundles.
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from './steps.js';

/** Each bundler's process adds to it, a folder to a line. */
const RECORD = inRoot('dist', 'bundled-packages.txt');
/** Its standard library is compiled into the optimiser's kernel. */
const COMPILED_IN = inRoot('node_modules', 'assemblyscript');

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Undefined for Fairpath's own modules. */
export const packageFolderOf = (moduleId) =>
  /^\0?(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(moduleId.replaceAll('\\', '/'))?.[1];

/** A Vite plugin. */
export const recordBundledPackages = () => ({
  name: 'record-bundled-packages',
  generateBundle(_, bundle) {
    const moduleIds = Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? []);
    const folders = new Set(moduleIds.flatMap((id) => packageFolderOf(id) ?? []));
    appendFileSync(RECORD, [...folders].map((folder) => `${folder}\n`).join(''));
  },
});

/** Runs `bundleAll`, whose builds must use the plugin. */
export function shippedPackages(bundleAll) {
  rmSync(RECORD, { force: true });
  bundleAll();
  const bundled = readFileSync(RECORD, 'utf8').split('\n').filter(Boolean);
  rmSync(RECORD);
  const installed = Object.entries(readJson(inRoot('package-lock.json')).packages)
    .filter(([path, { dev }]) => path !== '' && !dev)
    .map(([path]) => inRoot(path));
  return [...new Set([...installed, ...bundled, COMPILED_IN])].map((folder) => {
    const { name, version, license, author } = readJson(join(folder, 'package.json'));
    return { name, version, license, authors: [author?.name ?? author], folder };
  });
}
