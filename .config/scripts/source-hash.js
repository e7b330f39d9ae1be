import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot } from './steps.js';

export function filesIn(folder) {
  const paths = readdirSync(inRoot(folder), { recursive: true }).map((path) => join(folder, path));
  return paths.filter((path) => statSync(inRoot(path)).isFile());
}

/** Goes by content, since a checkout or a copy may give a changed file any date. */
export function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files.toSorted()) hash.update(`\0${file}\0`).update(readFileSync(inRoot(file)));
  return hash.digest('hex');
}
