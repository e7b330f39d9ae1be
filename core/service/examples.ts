import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The example programs' bytes by file name, in order. */
export function readExamples(folder: string): ReadonlyMap<string, Uint8Array> {
  const names = readdirSync(folder).filter((name) => name.endsWith('.ngc'));
  return new Map(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
}
